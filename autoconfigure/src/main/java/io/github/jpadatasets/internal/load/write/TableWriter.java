package io.github.jpadatasets.internal.load.write;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.TableHooks.Operation;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * The inserts and updates of one entity table, each checked for rows that it left out.
 */
final class TableWriter {

	private final PlannedChanges changes;

	private final StagedTable staged;

	private final Stage stage;

	private final Database database;

	private final WriteChecks checks;

	private final TablePlaceholders placeholders;

	TableWriter(PlannedChanges changes, StagedTable staged, WriteChecks checks) {
		this.changes = changes;
		this.staged = staged;
		this.stage = staged.stage();
		this.database = this.stage.database();
		this.checks = checks;
		this.placeholders = new TablePlaceholders(changes.dump(), staged);
	}

	StagedTable staged() {
		return this.staged;
	}

	TablePlaceholders placeholders() {
		return this.placeholders;
	}

	long count(Delta.Action action) {
		return this.changes.count(this.staged, action);
	}

	Rows rows(Delta.Action... actions) {
		return this.changes.rows(this.staged, actions);
	}

	/**
	 * Returns the statement that inserts some of the new rows, with their placeholders.
	 */
	String insertStatement(Rows rows) {
		return this.staged.insert(rows, this.placeholders::value);
	}

	/**
	 * Returns the statement that updates some of the changed rows, with their
	 * placeholders.
	 */
	String updateStatement(Rows rows) {
		return this.staged.update(rows, this.staged.slots(), this.placeholders::value);
	}

	void insert() {
		verifyInsert(this.database.update(insertStatement(rows(Delta.Action.INSERT))));
	}

	void update(Rows rows, long expected) {
		verifyUpdate(rows, expected, this.database.update(updateStatement(rows)));
	}

	/** Fails unless each new row is there, under its own id. */
	void verifyInsert(long counted) {
		requireInserted(counted);
		requireOwnIds();
	}

	void requireInserted(long counted) {
		this.checks.verify(this.staged.table(), Operation.INSERT, count(Delta.Action.INSERT), counted,
				() -> first(notInserted()));
	}

	Rows notInserted() {
		return rows(Delta.Action.INSERT).where(stored().exist().not());
	}

	void requireOwnIds() {
		if (this.checks.hasTriggersOrRules(this.staged.table())) {
			firstRenumbered(rows(Delta.Action.INSERT)).ifPresent((row) -> {
				throw this.checks.skipped(row, null, this.staged.table(), Operation.INSERT);
			});
		}
	}

	/**
	 * Where the count is right, values that a trigger changed are left to
	 * {@link StoredRowCheck}, which only warns.
	 */
	void verifyUpdate(Rows rows, long expected, long counted) {
		if (counted != expected) {
			this.checks.verify(this.staged.table(), Operation.UPDATE, expected, counted, () -> first(rows
				.where(stored().where(hasValues(this.staged.slots(), this.placeholders::value)).exist().not())));
		}
	}

	/**
	 * Replaces values that rows were first written with, such as placeholders, and
	 * returns the number of rows. None of those may stay, even where a trigger says so.
	 */
	long replace(Rows rows, List<Slot> slots, Function<Slot, String> first, Function<Slot, String> last) {
		long expected = this.database.number(rows.select("count(*)"));
		long counted = this.database.update(this.staged.update(rows, slots, last));
		Condition stayed = Condition.any(slots.stream()
			.map((slot) -> hasValues(List.of(slot), first).and(hasValues(List.of(slot), last).not()))
			.toList());
		this.checks.verify(this.staged.table(), Operation.UPDATE, expected, counted, () -> first(rows
			.where(stored().where((counted == expected) ? stayed.not() : hasValues(slots, last)).exist().not())));
		return expected;
	}

	/**
	 * A trigger that numbers rows itself can use all the dumped ids, each for another
	 * row: Ann 2 and Bob 1 become Ann 1 and Bob 2. That shows in rows that differ from
	 * the dump one by one, but not as a whole. Columns that the trigger gives other
	 * values, such as a time stamp, are left out of the comparison.
	 */
	private Optional<RowName> firstRenumbered(Rows inserted) {
		Rows pairs = inserted.join(this.staged.table().sql() + " w", this.staged.sameId("w"));
		Function<List<Slot>, Rows> differing = (slots) -> pairs.where(hasValues(slots, this.placeholders::value).not());
		if (this.stage.find(differing.apply(this.staged.slots())).isEmpty()) {
			return Optional.empty();
		}
		List<Slot> kept = this.staged.slots()
			.stream()
			.filter((slot) -> this.stage.find(differing.apply(List.of(slot))).isEmpty()
					|| agreeAsAWhole(pairs, List.of(slot)))
			.toList();
		return first(differing.apply(kept)).filter((row) -> agreeAsAWhole(pairs, kept));
	}

	/** Returns whether each combination of values is staged as often as it is stored. */
	private boolean agreeAsAWhole(Rows pairs, List<Slot> slots) {
		List<String> written = slots.stream().map((slot) -> comparable(this.placeholders.value(slot), slot)).toList();
		List<String> stored = slots.stream().map(this::storedValue).toList();
		return !this.database
			.any("(select 1 as one from (" + pairs.select("1 as d, " + TemporaryTable.aliased(written, "v"))
					+ " union all " + pairs.select("-1, " + Sql.list(stored)) + ") u group by "
					+ Sql.list(TemporaryTable.numbered("u.v", slots.size())) + " having sum(u.d) <> 0) g");
	}

	/** Returns the stored row {@code w} that has the staged row's id. */
	private Rows stored() {
		return Rows.of(this.staged.table().sql() + " w").where(this.staged.sameId("w"));
	}

	private Condition hasValues(List<Slot> slots, Function<Slot, String> value) {
		return Condition
			.any(slots.stream()
				.map((slot) -> Condition
					.of(this.database.values().distinct(storedValue(slot), comparable(value.apply(slot), slot))))
				.toList())
			.not();
	}

	private String storedValue(Slot slot) {
		return comparable(this.stage.layout().content("w." + this.staged.columnOf(slot), slot), slot);
	}

	private String comparable(String value, Slot slot) {
		return this.database.values().comparable(value, this.stage.layout().type(slot));
	}

	private Optional<RowName> first(Rows rows) {
		return this.stage.find(rows).map((found) -> this.stage.name(found.seq()));
	}

}
