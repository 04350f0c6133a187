package io.github.jpadatasets.internal.load.write;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiConsumer;

import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;

/**
 * Finds placeholders for a rule that is more than plain columns. An unused value need not
 * help there, so it tries one kind after another, and keeps each for the rows that then
 * clash with nothing.
 * <table>
 * <tr>
 * <td>{@code unique (owner) where main}
 * <td>a constant that takes the row out of the rule: {@code main = false}
 * <tr>
 * <td>{@code unique (lower(email))}
 * <td>an unused value
 * <tr>
 * <td>{@code exclude (tsrange(starts, ends) with &&)}
 * <td>both times, moved far away by the same amount
 * </table>
 */
final class PlaceholderSearch {

	/** In days, these keep the day of the week. Numbers move by the same amounts. */
	private static final List<String> SHIFTS = List.of("+146097", "+10227", "-10227", "+3640");

	private final Database database;

	private final TableWriter writer;

	private final Stage stage;

	private final TablePlaceholders placeholders;

	private final List<UniqueRule> rules;

	private final int style;

	/** The rows that try the present kind of placeholder. */
	private final TemporaryTable trying;

	/**
	 * Prepares a search.
	 * @param rules all rules of the table, none of which a placeholder may break
	 */
	PlaceholderSearch(TableWriter writer, List<UniqueRule> rules, int style) {
		this.writer = writer;
		this.stage = writer.staged().stage();
		this.database = this.stage.database();
		this.placeholders = writer.placeholders();
		this.rules = rules;
		this.style = style;
		this.trying = this.database.temporary().column("seq", ColumnType.BIGINT).index("seq").create();
	}

	/**
	 * The first style prefers what looks harmless. Later ones follow a refusal, and start
	 * elsewhere.
	 */
	void resolve(UniqueRule rule) {
		List<PlaceholderColumn> columns = rule.slots()
			.stream()
			.map(this.placeholders::column)
			.filter(PlaceholderColumn::isUsable)
			.toList();
		if (this.style == 0) {
			columns.stream()
				.filter((column) -> !column.isReference() && column.values(0, 1).isFinite())
				.forEach((column) -> tryConstants(rule, column));
			columns.stream()
				.filter(PlaceholderColumn::takesNull)
				.forEach((column) -> tryExemption(rule, column.slot(),
						"case when " + Condition.NEVER + " then " + Stage.column(column.slot()) + " end"));
		}
		List<Slot> values = columns.stream()
			.filter((column) -> !column.isReference())
			.map(PlaceholderColumn::slot)
			.toList();
		List<Slot> overlapping = rule.slots((term) -> !term.isEquality());
		List<Slot> compared = rule.slots((term) -> true);
		tryShifts(rule, values.stream().filter(compared::contains).filter(this::isPointInTime).toList());
		tryShifts(rule, values.stream().filter(overlapping::contains).filter(this::isNumber).toList());
		values.stream().filter((slot) -> !overlapping.contains(slot)).forEach((slot) -> tryUnusedValues(rule, slot));
		values.forEach((slot) -> tryConstants(rule, this.placeholders.column(slot)));
	}

	/**
	 * Each style starts with another constant, as a check constraint may have refused the
	 * first.
	 */
	private void tryConstants(UniqueRule rule, PlaceholderColumn column) {
		List<Object> constants = new ArrayList<>(column.values(0, 1).constants());
		Collections.rotate(constants, -this.style);
		for (Object constant : constants) {
			if (this.stage.find(rule.blocked()).isEmpty()) {
				return;
			}
			TemporaryTable table = this.database.temporary().column("v", type(column.slot())).create();
			RowWriter rows = this.database.writer(table);
			rows.add(new Object[] { constant });
			rows.flush();
			tryExemption(rule, column.slot(), "(select v from " + table + ")");
		}
	}

	private void tryExemption(UniqueRule rule, Slot slot, String value) {
		attempt(rule, List.of(slot), rule.exempts((other) -> (other == slot) ? value : this.placeholders.value(other)),
				(each, rows) -> this.placeholders.in(each).add(rows, value));
	}

	/** Rows that move by the same amount stay as far apart as the dump has them. */
	private void tryShifts(UniqueRule rule, List<Slot> slots) {
		for (String shift : SHIFTS.subList(slots.isEmpty() ? SHIFTS.size() : this.style, SHIFTS.size())) {
			String sign = " " + shift.charAt(0) + " ";
			String amount = shift.substring(1);
			attempt(rule, slots, Condition.ALWAYS, (slot, rows) -> this.placeholders.in(slot)
				.add(rows, Stage.column(slot) + sign + (isNumber(slot) ? amount : "interval '" + amount + "' day")));
		}
	}

	private void tryUnusedValues(UniqueRule rule, Slot slot) {
		PlaceholderColumn column = this.placeholders.column(slot);
		if (!column.values(0, 1).isFinite()) {
			attempt(rule, List.of(slot), Condition.of(Stage.column(slot) + " is not null"), (each, rows) -> {
				this.placeholders.in(slot).addOpen(rows, List.of());
				// Null has had its turn.
				this.placeholders.in(slot).choose(column.takesNull() ? this.style + 1 : this.style);
			});
		}
	}

	/**
	 * Gives the blocked rows that meet a condition placeholders, and takes back those
	 * that do not help.
	 */
	private void attempt(UniqueRule rule, List<Slot> slots, Condition suits, BiConsumer<Slot, Rows> add) {
		Rows blocked = rule.blocked().where("not " + this.placeholders.cover(slots));
		if (this.stage.find(blocked).isEmpty()) {
			return;
		}
		slots.forEach(this.placeholders::in);
		this.database.update("delete from " + this.trying);
		Rows rows = Rows.of(this.trying + " t").join(this.stage.from(), "s.seq = t.seq");
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			this.database.prepare(this.trying,
					this.database.update("insert into " + this.trying + " " + blocked.where(suits).select("s.seq")));
			slots.forEach((slot) -> add.accept(slot, rows));
			Rows helped = this.writer.rows(Delta.Action.INSERT, Delta.Action.UPDATE)
				.where(this.placeholders.cover(slots))
				.where(clashes(slots).not());
			this.database.update("delete from " + this.trying + " where seq in (" + helped.select("s.seq") + ")");
			slots.forEach((slot) -> this.placeholders.in(slot).remove(rows));
			checkpoint.release();
		}
		catch (SqlFailure ex) {
			// The column or the rule's expression does not take such values.
			if (!ex.isAboutData()) {
				throw ex;
			}
			checkpoint.rollback();
			// In a cluster, the rollback has left them.
			slots.forEach((slot) -> this.placeholders.in(slot).remove(rows));
		}
	}

	private Condition clashes(List<Slot> changed) {
		return Condition.any(this.rules.stream()
			.filter((rule) -> !Collections.disjoint(rule.slots(), changed))
			.map((rule) -> rule.stored().where(rule.clashesWith("h", this.placeholders::value)).exist())
			.toList());
	}

	private boolean isPointInTime(Slot slot) {
		return EnumSet.of(ColumnType.Kind.DATE, ColumnType.Kind.TIMESTAMP, ColumnType.Kind.INSTANT)
			.contains(type(slot).kind());
	}

	private boolean isNumber(Slot slot) {
		return type(slot).kind() == ColumnType.Kind.INTEGER || type(slot).kind() == ColumnType.Kind.DECIMAL;
	}

	private ColumnType type(Slot slot) {
		return this.stage.layout().type(slot);
	}

}
