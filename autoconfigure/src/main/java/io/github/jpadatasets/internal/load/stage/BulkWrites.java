package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.IndexSwitch;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Fills empty tables without their foreign keys and plain indexes, if the options ask for
 * that, and warns of each table that keeps them. One check of a whole table is far
 * quicker than one for each row.
 */
public final class BulkWrites {

	private final Database database;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final WriteChecks checks;

	private final @Nullable IndexSwitch indexes;

	/** The names of the tables that keep them, by the reason. */
	private final Map<String, List<String>> objections = new LinkedHashMap<>();

	private boolean anyFilled;

	public BulkWrites(Database database, LoadOptions options, LoadRecorder recorder, WriteChecks checks) {
		this.database = database;
		this.options = options;
		this.recorder = recorder;
		this.checks = checks;
		this.indexes = (options.isBulk() && !options.isDryRun())
				? database.loadDialect().writeCatalogue().indexSwitch(database).orElse(null) : null;
	}

	/**
	 * Called before the staged rows are written, whose references are checked by then.
	 */
	public void beforeFilling(PlannedChanges changes) {
		if (this.indexes == null) {
			return;
		}
		Stream<StoredTable> entities = changes.dump()
			.tables()
			.stream()
			.filter((staged) -> changes.count(staged, Delta.Action.INSERT) > 0)
			.map(StagedTable::table);
		Stream<StoredTable> collections = changes.dump()
			.collections()
			.stream()
			.filter((collection) -> collection.plan().child() == null
					&& changes.of(collection.owner()).hasChanges(collection.plan())
					&& this.database.any(collection.table().name()))
			.map(CollectionStage::stored);
		beforeFilling(Stream.concat(entities, collections).distinct().toList());
	}

	/** Called before some tables get their first rows. */
	public void beforeFilling(List<StoredTable> tables) {
		if (this.indexes == null) {
			return;
		}
		this.anyFilled |= !tables.isEmpty();
		List<StoredTable> suitable = new ArrayList<>();
		for (StoredTable table : tables) {
			String objection = this.database.any(table.sql()) ? "it has rows already" : this.checks.canSkipRows(table)
					? "it has triggers, rules or policies" : this.indexes.objectionTo(table);
			if (objection != null) {
				note(objection, table);
			}
			else {
				suitable.add(table);
			}
		}
		// The load goes on working with the keys as they were.
		suitable.forEach(this.database::keys);
		String objection = suitable.isEmpty() ? null : this.indexes.drop(suitable);
		if (objection != null) {
			suitable.forEach((table) -> note(objection, table));
		}
	}

	private void note(String objection, StoredTable table) {
		this.objections.computeIfAbsent(objection, (key) -> new ArrayList<>()).add(table.display());
	}

	/** Called once all rows are inserted, and before any is deleted. */
	public void afterFilling() {
		if (!this.options.isBulk()) {
			return;
		}
		String bulk = Advice.option("LoadOptions.bulk") + " does not apply";
		int restored = (this.indexes != null) ? this.indexes.restore() : 0;
		this.objections.forEach((objection, tables) -> this.recorder.warn(bulk + " to "
				+ ((tables.size() > 1) ? "any of " : "") + Texts.list(tables) + ", as " + objection + "."));
		if (restored > 0) {
			this.recorder.done("Dropped and made again: " + restored + " of the foreign keys and indexes");
		}
		else if (this.objections.isEmpty()) {
			this.recorder.warn(bulk + ", as " + whyNothingWasDropped() + ".");
		}
	}

	private String whyNothingWasDropped() {
		if (this.indexes == null) {
			return this.options.isDryRun() ? "this is only a dry run" : "it works on PostgreSQL only";
		}
		return this.anyFilled
				? "the tables that the load fills have no plain index, and no foreign key to each other that it can drop"
				: "the load inserts no rows";
	}

}
