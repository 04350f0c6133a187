package io.github.jpadatasets.internal.load.merge;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * One version of a hierarchy's rows under its alias: the dump's, the base's, the stored
 * or the merged ones. All are staging tables with the same columns.
 *
 * @param stage the rows
 * @param alias what queries call them
 * @param table the stage's table, or a copy of some of its rows
 */
record Side(Stage stage, String alias, TemporaryTable table) {

	/** In a smaller table, a pass costs less than another table does. */
	private static final int MANY_ROWS = 1000;

	Side(Stage stage, String alias) {
		this(stage, alias, stage.table());
	}

	Side as(String other) {
		return new Side(this.stage, other, this.table);
	}

	/**
	 * Returns a side that has at least some of these rows, and that many queries can join
	 * without each reading all the others.
	 */
	Side narrowedTo(Rows rows) {
		if (this.stage.rows() < MANY_ROWS) {
			return this;
		}
		Database database = this.stage.database();
		TemporaryTable copy = this.stage.columns().newTable();
		database.prepare(copy,
				database.update("insert into " + copy + " " + rows.select(Sql.qualify(this.alias, copy.columns()))));
		return new Side(this.stage, this.alias, copy);
	}

	/**
	 * Returns the same for a set of these rows, unless it is empty or has most of them.
	 */
	Side narrowedTo(RowSets.RowSet rows) {
		return (rows.isEmpty() || rows.count() > this.stage.rows() / 4) ? this : narrowedTo(rows.in(this));
	}

	String from() {
		return this.table + " " + this.alias;
	}

	Rows all() {
		return Rows.of(from());
	}

	String seq() {
		return this.alias + ".seq";
	}

	/** Returns the number of the row's model. */
	String model() {
		return this.alias + ".m";
	}

	String column(Slot slot) {
		return this.alias + "." + Stage.name(slot);
	}

	List<String> columns(List<Slot> slots) {
		return slots.stream().map(this::column).toList();
	}

	List<String> key() {
		return columns(this.stage.hierarchy().idSlots());
	}

	/**
	 * Returns the id that a row has in its file, or else here, for {@link #withDumpedKey}
	 * rows.
	 */
	List<String> dumpedKey() {
		KeyMap map = this.stage.keyMap();
		return (map == null) ? key()
				: IntStream.range(0, key().size())
					.mapToObj((i) -> "coalesce(" + map.dumped("km").get(i) + ", " + key().get(i) + ")")
					.toList();
	}

	Rows withDumpedKey(Rows rows) {
		KeyMap map = this.stage.keyMap();
		return (map == null) ? rows : rows.leftJoin(map.table() + " km", "km.seq = " + seq()
				+ (this.stage.isProvisional().isNever() ? "" : " and " + hasFlag(Stage.PROVISIONAL).not()));
	}

	String sameId(Side other) {
		return Sql.equal(key(), other.key());
	}

	/** Returns the condition that an outer join has found no row. */
	Condition isAbsent() {
		return Condition.of(seq() + " is null");
	}

	Condition isOf(Predicate<ModelPlan> wanted) {
		return this.stage.isOneOf(model(), wanted);
	}

	Condition hasFlag(int flag) {
		return this.stage.hasFlag(this.alias, flag);
	}

	Condition gives(Slot slot) {
		return this.stage.isGiven(this.alias, slot.index());
	}

	Condition gives(CollectionPlan plan) {
		return (this.stage.findCollection(plan) == null) ? Condition.NEVER
				: this.stage.isGiven(this.alias, this.stage.columns().position(plan));
	}

	/** Joins some of these rows to the elements of a collection, which are {@code e}. */
	Rows withElements(Rows owners, CollectionPlan plan) {
		return owners.join(Objects.requireNonNull(this.stage.findCollection(plan)).table() + " e", "e.seq = " + seq());
	}

	/** Returns the condition that a column has another value on another side. */
	Condition differs(Slot slot, Side other) {
		ValueAccess values = this.stage.database().values();
		ColumnType type = this.stage.layout().type(slot);
		return Condition
			.of(values.distinct(values.comparable(column(slot), type), values.comparable(other.column(slot), type)));
	}

}
