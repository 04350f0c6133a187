package io.github.jpadatasets.internal.load.keys;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;

/**
 * Reserves new ids in the counters that give them out. No rollback returns them.
 */
final class Reservations {

	private final StagedDump dump;

	private final LoadOptions options;

	private final Counters counters;

	private final UsedIds used;

	private final Map<List<String>, Long> highest;

	/**
	 * Prepares reservations.
	 * @param highest keeps the highest id of each counter. Finding it reads the tables of
	 * all entities that share the counter, so it is done once for them all
	 */
	Reservations(StagedDump dump, AssignedIds ids, LoadOptions options, Map<List<String>, Long> highest) {
		this.highest = highest;
		this.dump = dump;
		this.options = options;
		this.counters = new Counters(dump);
		this.used = new UsedIds(dump, ids);
	}

	/** Returns whether a column's new values come from counting. */
	boolean isCounted(Hierarchy hierarchy, Slot slot) {
		KeyGenerator generator = hierarchy.generators().get(slot);
		return generator instanceof KeyGenerator.Counter || generator instanceof KeyGenerator.Increment
				|| (generator == null && this.counters.ofColumn(slot) != null);
	}

	/** Returns ids above every stored one, for a column that is counted. */
	Keys take(Hierarchy hierarchy, Slot slot, long count) {
		Request request = new Request(hierarchy, slot, count);

		KeyGenerator.Counter counter = (hierarchy.generators().get(slot) instanceof KeyGenerator.Counter found) ? found
				: null;
		long highest = (counter != null)
				? this.highest.computeIfAbsent(counter.source(), (key) -> this.used.highest(hierarchy, slot).orElse(0))
				: this.used.highest(hierarchy, slot).orElse(0);
		requireRoom(request, highest, highest, count);
		Sequence sequence = (counter != null) ? this.counters.of(counter) : this.counters.ofColumn(slot);
		if (sequence == null || this.options.isDryRun()) {

			return new Range(highest + 1);
		}
		return reserve(request, highest, sequence, (counter != null) ? counter.blocks() : Counters.SINGLE);
	}

	private Keys reserve(Request request, long highest, Sequence sequence, KeyGenerator.Blocks blocks) {
		Database database = this.dump.database();
		OptionalLong free = sequence.descends()
				? this.used.firstFree(request.hierarchy(), request.slot(), sequence, blocks)
				: OptionalLong.of(blocks.valueAbove(highest));
		free.ifPresent((next) -> {
			sequence.requireRights(next);
			sequence.advanceTo(next);
		});
		TemporaryTable taken = database.temporary().column("v", ColumnType.BIGINT).create();
		long values = database.update(
				"insert into " + taken + " " + sequence.reserve((request.count() + blocks.size() - 1) / blocks.size()));
		Starts starts = database
			.first(Sql.of("select min(v), max(v) from " + taken),
					(row) -> new Starts(blocks.firstKey(row.getLong(1)), blocks.firstKey(row.getLong(2))))
			.orElseThrow();
		requireRoom(request, highest, starts.last(), (request.count() - 1) % blocks.size());
		boolean adjoining = starts.last() - starts.first() == (values - 1) * blocks.size();
		return adjoining ? new Range(starts.first()) : new Scattered(taken, values, blocks);
	}

	/**
	 * Fails unless the field holds the last new id, {@code from + distance}. Its column
	 * may take ids that the application could not read.
	 */
	private void requireRoom(Request request, long highest, long from, long distance) {
		ColumnType.Kind kind = this.dump.layout().type(request.slot()).kind();
		try {
			if (kind == ColumnType.Kind.INTEGER || kind == ColumnType.Kind.DECIMAL) {
				this.dump.layout()
					.codec(request.slot())
					.read(BigDecimal.valueOf(from).add(BigDecimal.valueOf(distance)));
			}
		}
		catch (BadValue ex) {
			String label = request.hierarchy().root().label();
			throw new DatasetException(Reason.CONSTRAINT, label + " needs " + Texts.count(request.count(), "new id")
					+ " above " + highest + ", and " + ex.getMessage() + ". Give its id a wider type.", label, null,
					"pk", null);
		}
	}

	/**
	 * Reserved ids.
	 */
	sealed interface Keys {

	}

	/**
	 * Ids without a gap.
	 *
	 * @param first the lowest
	 */
	record Range(long first) implements Keys {
	}

	/**
	 * Ids of a counter that skips values, or from which others took some meanwhile.
	 *
	 * @param table has the counter's values in {@code v}
	 * @param values how many it has
	 * @param blocks how they become ids
	 */
	record Scattered(TemporaryTable table, long values, KeyGenerator.Blocks blocks) implements Keys {
	}

	private record Request(Hierarchy hierarchy, Slot slot, long count) {
	}

	/** The first ids of the lowest and of the highest block. */
	private record Starts(long first, long last) {
	}

}
