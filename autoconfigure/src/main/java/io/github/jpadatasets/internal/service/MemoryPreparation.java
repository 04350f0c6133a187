package io.github.jpadatasets.internal.service;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.memory.MemoryArchive;
import io.github.jpadatasets.internal.load.memory.MemorySchema;
import io.github.jpadatasets.internal.support.Advice;

/**
 * Readies the memory of merges for the dumps of one request.
 */
final class MemoryPreparation {

	private final LoadOptions options;

	private final MemorySchema schema;

	private final Set<UnitTransactions> forgotten = new HashSet<>();

	MemoryPreparation(LoadOptions options, MemorySchema schema) {
		if (options.isForget() && options.getMerge() == null) {
			throw new DatasetUsageException(Advice.option("LoadOptions.forget") + " clears what a merge remembers. Add "
					+ Advice.option("LoadOptions.merge", "NAME") + ".");
		}
		this.options = options;
		this.schema = schema;
	}

	/** Returns whether the name must be cleared now, which is once for each unit. */
	boolean forgets(UnitTransactions unit) {
		return this.options.isForget() && this.forgotten.add(unit);
	}

	/**
	 * Creates the table if the dumps need it. That would commit the load's transaction on
	 * most databases, so it takes one of its own.
	 */
	void provideTable(UnitTransactions unit, List<DumpRouter.Routed> dumps) {
		boolean merges = this.options.getMerge() != null;
		if (merges && dumps.stream().anyMatch((each) -> each.dump() instanceof MemoryArchive.Source)) {
			throw new DatasetUsageException(
					"A restore brings back what merges remembered, and so cannot be a merge. Leave out "
							+ Advice.option("LoadOptions.merge") + ".");
		}
		if (merges || dumps.stream()
			.anyMatch((each) -> each.dump() instanceof MemoryArchive.Source source && source.hasMemory())) {
			try {
				provideTable(unit, merges);
			}
			catch (DatasetException ex) {
				if (ex.getReason() != Reason.DATABASE) {
					throw ex;
				}
				// Another instance may have created it at the same moment.
				provideTable(unit, merges);
			}
		}
	}

	private void provideTable(UnitTransactions unit, boolean required) {
		unit.write(LoadOptions.defaults(), (session, joined) -> {
			Database database = session.database();
			if (database.findTable(Database.MERGE_TABLE) != null) {
				return true;
			}
			boolean creates = this.schema.creates(database);
			if (required && !creates) {
				throw MemorySchema.missing(database);
			}
			if (!creates || this.options.isDryRun()) {
				return false;
			}
			return joined
					? session.unit()
						.withOwnConnection(session.entityManager(), (connection) -> create(database.on(connection)))
					: create(database);
		});
	}

	private static boolean create(Database database) {
		MemorySchema.create(database);
		return true;
	}

}
