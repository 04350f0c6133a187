package io.github.jpadatasets.internal.load.compare;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.KeySpellings;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.FieldDefaults;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;

/**
 * Finds out what each staged row needs, and counts it, before anything is written. The
 * result is a {@link Delta}.
 * <p>
 * It compares without locks first. The rows that differ are then locked, completed and
 * compared again, so that a change which another transaction commits meanwhile is never
 * undone.
 */
final class Comparison {

	private final UnitSession session;

	private final FieldDefaults defaults;

	private final AssignedIds ids;

	private final LoadRecorder recorder;

	private final Stage stage;

	private final Delta delta;

	Comparison(UnitSession session, FieldDefaults defaults, AssignedIds ids, LoadRecorder recorder, Stage stage) {
		this.session = session;
		this.defaults = defaults;
		this.ids = ids;
		this.recorder = recorder;
		this.stage = stage;
		this.delta = new Delta(stage);
	}

	Delta run() {
		if (this.stage.tables()
			.stream()
			.filter(StagedTable::isRoot)
			.noneMatch((write) -> this.session.database().any(write.table().sql()))) {
			this.delta.setAllNew();
		}
		else {
			compare(Condition.ALWAYS);
			lockChangedRows().ifPresent((locked) -> {
				new OmittedFields(this.session, this.defaults, this.stage, locked).runAgain();
				this.delta.forget(locked);
				compare(locked);
			});
			Versions.newerThanDumped(this.stage, this.delta)
				.ifPresent((rows) -> this.recorder.warnOfOverwriting("The load overwrites " + rows
						+ " whose stored version is above the dumped one, so edits that were made here may be lost."
						+ " To keep such edits, use " + Advice.option("LoadOptions.merge", "NAME") + " or "
						+ Advice.option("LoadOptions.base", "FILE") + "."));
			Versions.raise(this.session, this.stage, this.delta);
		}
		count();
		return this.delta;
	}

	/**
	 * Stored values that are written back, and versions that are raised, must not change
	 * between reading and writing. A row that is equal is not written, and needs no lock.
	 * @return the condition that a staged row is locked, if any is
	 */
	private Optional<Condition> lockChangedRows() {
		Database database = this.session.database();
		boolean keepsValues = OmittedFields.keepsStoredValues(this.stage);
		if (this.delta.isEmpty() || !(keepsValues || this.stage.hierarchy().version() != null)
				|| !database.loadDialect().locksRows()) {
			return Optional.empty();
		}
		TemporaryTable changed = database.temporary().column("seq", ColumnType.BIGINT).index("seq").create();
		long rows = database
			.update("insert into " + changed + " " + this.stage.where(this.delta.isChanged()).select("s.seq"));
		if (rows == 0) {
			return Optional.empty();
		}
		database.prepare(changed, rows);
		Sql ids = Sql.of(Rows.of(changed + " k").join(this.stage.from(), "s.seq = k.seq").select(this.stage.key()));
		for (StagedTable table : this.stage.tables()) {
			if (keepsValues || table.isRoot()) {
				database.loadDialect().lockRowsToUpdate(database, table.table().sql(), table.keyColumns(), ids);
			}
		}
		return Optional.of(Rows.of(changed + " k").where("k.seq = s.seq").exist());
	}

	private void compare(Condition scope) {
		this.stage.tables().forEach((table) -> compare(table, scope));
		this.stage.collections().forEach((collection) -> compare(collection, scope.and(this.stage.isKept().not())));
	}

	private void compare(StagedTable write, Condition scope) {
		String absent = "w." + write.keyColumns().get(0) + " is null";
		Condition present = write.isPresent();
		String action = "case when " + absent + " then " + Delta.Action.INSERT.code() + " when " + present + " then "
				+ Delta.Action.UPDATE.code() + " else " + Delta.Action.LEAVE.code() + " end";
		Condition differs = Condition.any(List.of(this.stage.isOf(write::holds).not(),
				Condition.of(write.differs("w", write.slots())), new KeySpellings(this.stage).differ(write, "w")));
		this.delta.add(write, action,
				this.stage.where(scope)
					.leftJoin(write.table().sql() + " w", write.sameId("w"))
					.where("case when " + absent + " then (" + present + ") else " + differs + " end"));
		this.ids.requireGeneratedToBeFree(write);
		write.fixedSlots().forEach((slot) -> requireUnchanged(write, slot));
	}

	private void requireUnchanged(StagedTable table, Slot slot) {
		Rows changed = this.delta.rows(table, Delta.Action.UPDATE)
			.join(table.table().sql() + " w", table.sameId("w"))
			.where(table.differs("w", List.of(slot)));
		this.stage.find(changed).ifPresent((found) -> {
			throw this.stage.name(found.seq())
				.failure(Reason.CONSTRAINT, this.stage.fieldNames(List.of(slot)),
						"the stored row has another value, and the column is GENERATED ALWAYS, so no update can change it."
								+ found.others()
								+ " Leave the field out of the dump, or make the column GENERATED BY DEFAULT.");
		});
	}

	/** Two collections are equal if each element is in both equally often. */
	private void compare(CollectionStage collection, Condition scope) {
		this.delta.addChanged(collection.plan(), Rows.of("(" + collection.surplus(scope) + ") s"));
	}

	private void count() {
		Map<Integer, Long> objects = countByModel(this.stage.isObject());
		Map<Integer, Long> inserted;
		Map<Integer, Long> updated;
		if (this.delta.isAllNew() || this.delta.isEmpty()) {
			inserted = this.delta.isAllNew() ? objects : Map.of();
			updated = Map.of();
		}
		else if (this.stage.hierarchy().models().size() == 1) {
			long added = this.delta.count(this.stage.tables().get(0), Delta.Action.INSERT);
			inserted = Map.of(0, added);
			updated = Map.of(0, this.delta.countRows() - added);
		}
		else {
			inserted = countByModel(this.delta.isNew());
			updated = countByModel(this.delta.isChanged());
		}
		Map<Integer, Long> updatedObjects = (updated.isEmpty() || this.stage.isObject().isAlways()) ? updated
				: countByModel(this.delta.isChanged().and(this.stage.isObject()));
		for (ModelPlan model : this.stage.hierarchy().models()) {
			long added = inserted.getOrDefault(model.id(), 0L);
			long changed = updated.getOrDefault(model.id(), 0L);
			this.recorder.tally().add(model, RowChange.Kind.INSERTED, added);
			this.recorder.tally().add(model, RowChange.Kind.UPDATED, changed);
			if (objects.containsKey(model.id())) {
				long unchanged = objects.getOrDefault(model.id(), 0L) - added
						- updatedObjects.getOrDefault(model.id(), 0L);
				this.recorder.tally().addUnchanged(model, unchanged);
				this.recorder
					.done(model + ": " + added + " to insert, " + changed + " to update, " + unchanged + " unchanged");
			}
		}
		requireOldClassesAllowed();
	}

	private void requireOldClassesAllowed() {
		if (this.stage.hierarchy().models().size() > 1 && !this.delta.isAllNew() && !this.delta.isEmpty()) {
			this.session.database()
				.stream(Sql.of("select s.o, count(*) from " + this.stage.from()
						+ " where s.o <> s.t and s.o >= 0 group by s.o"), (row) -> {
							ModelPlan model = this.stage.hierarchy().models().get(row.getInt(1));
							this.recorder.tally()
								.requireAllowed(model.label(), model, RowChange.Kind.UPDATED, row.getLong(2));
						});
		}
	}

	private Map<Integer, Long> countByModel(Condition condition) {
		if (condition.isAlways() && this.stage.hierarchy().models().size() == 1) {
			return (this.stage.rows() > 0) ? Map.of(0, this.stage.rows()) : Map.of();
		}
		Map<Integer, Long> counts = new HashMap<>();
		this.session.database()
			.stream(Sql.of("select s.t, count(*) from " + this.stage.from() + " where " + condition + " group by s.t"),
					(row) -> counts.put(row.getInt(1), row.getLong(2)));
		return counts;
	}

}
