package io.github.jpadatasets.internal.load.stage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * How the rows of a stage differ from the stored ones, table by table and collection by
 * collection. Equal rows are not in it, and where every row is new it needs no table.
 * <p>
 * A {@code Card} whose {@code number} changed, and that has one more tag, has two
 * entries: an update of the table {@code card}, and one of the collection {@code tags}.
 */
public final class Delta {

	/** The entries of a stage up to this size need no statistics of their own. */
	private static final int FEW_ROWS = 300;

	private final Stage stage;

	private final Map<Entry, Long> counts = new HashMap<>();

	/**
	 * Has the staged row's {@code seq}, the number of the table or collection as
	 * {@code part}, and the action as {@code act}. Small stages share one, and tell their
	 * entries by {@code stage}.
	 */
	private @Nullable TemporaryTable table;

	private int number;

	public Delta(Stage stage) {
		this.stage = stage;
	}

	public boolean isAllNew() {
		return this.table == null;
	}

	public boolean isEmpty() {
		return this.counts.values().stream().allMatch((count) -> count == 0);
	}

	/** Notes that no row is stored yet. */
	public void setAllNew() {
		for (StagedTable staged : this.stage.tables()) {
			Condition present = staged.isPresent();
			this.counts.put(new Entry(staged.part(), Action.INSERT), present.isAlways() ? this.stage.rows()
					: this.stage.database().number(this.stage.where(present).select("count(*)")));
		}
	}

	/**
	 * Notes that staged rows need an action in a table, which an expression on
	 * {@link Action#code()} gives.
	 */
	public void add(StagedTable staged, String action, Rows rows) {
		insert("", staged.part() + ", " + action, rows);
	}

	/**
	 * Notes that the collections of staged rows differ. The rows need only have
	 * {@code s.seq}, and may repeat.
	 */
	public void addChanged(CollectionPlan collection, Rows owners) {
		insert("distinct ", partOf(collection) + ", " + Action.UPDATE.code(), owners);
	}

	private void insert(String quantifier, String partAndAction, Rows rows) {
		Database database = this.stage.database();
		if (this.table == null) {
			this.table = newTable(database);
		}
		TemporaryTable target = this.table;
		String query = rows.select(quantifier + this.number + ", s.seq, " + partAndAction);
		if (database.update("insert into " + target + " " + query) > 0) {
			recount(target);
		}
	}

	private TemporaryTable newTable(Database database) {
		TemporaryTable.Builder columns = database.temporary()
			.column("stage", ColumnType.INT)
			.column("seq", ColumnType.BIGINT)
			.column("part", ColumnType.INT)
			.column("act", ColumnType.INT);
		if (this.stage.rows() > FEW_ROWS) {
			return columns.index("seq", "part").index("part", "act", "seq").create();
		}
		TemporaryTable.Share share = columns.index("stage", "seq", "part").index("stage", "part", "act", "seq").share();
		this.number = share.number();
		return share.table();
	}

	/** Returns the condition that an entry is one of this stage. */
	private Condition isOwn(String prefix) {
		return (this.number > 0) ? Condition.of(prefix + "stage = " + this.number) : Condition.ALWAYS;
	}

	/** Drops what is noted of the staged rows that meet a condition. */
	public void forget(Condition rows) {
		TemporaryTable target = Objects.requireNonNull(this.table);
		this.stage.database()
			.update("delete from " + target + " where " + isOwn("") + " and seq in ("
					+ this.stage.where(rows).select("s.seq") + ")");
		recount(target);
	}

	private void recount(TemporaryTable target) {
		Database database = this.stage.database();
		this.counts.clear();
		database.stream(
				Sql.of("select part, act, count(*) from " + target + " where " + isOwn("") + " group by part, act"),
				(row) -> this.counts.put(new Entry(row.getInt(1), Action.values()[row.getInt(2)]), row.getLong(3)));
		database.prepare(target, this.counts.values().stream().mapToLong(Long::longValue).sum());
	}

	/** Notes that rows have had their update ahead of the others. */
	public void markDone(StagedTable staged, String seqQuery) {
		long rows = this.stage.database()
			.update("update " + this.table + " set act = " + Action.DONE.code() + " where " + isOwn("") + " and part = "
					+ staged.part() + " and act = " + Action.UPDATE.code() + " and seq in (" + seqQuery + ")");
		this.counts.merge(new Entry(staged.part(), Action.UPDATE), -rows, Long::sum);
		this.counts.merge(new Entry(staged.part(), Action.DONE), rows, Long::sum);
	}

	public long count(StagedTable staged, Action action) {
		return this.counts.getOrDefault(new Entry(staged.part(), action), 0L);
	}

	public boolean hasChanges(CollectionPlan collection) {
		return isAllNew() || this.counts.getOrDefault(new Entry(partOf(collection), Action.UPDATE), 0L) > 0;
	}

	/** Counts the rows that need anything. */
	public long countRows() {
		if (isAllNew()) {
			return this.stage.rows();
		}
		// A row has one entry for each table or collection.
		return (this.counts.keySet().stream().map(Entry::part).distinct().count() <= 1)
				? this.counts.values().stream().mapToLong(Long::longValue).sum()
				: this.stage.database().number("select count(distinct seq) from " + this.table + " where " + isOwn(""));
	}

	private int partOf(CollectionPlan collection) {
		return this.stage.tables().size() + this.stage.columns().position(collection);
	}

	/**
	 * Returns the condition that the staged row needs one of these actions in a table.
	 */
	public Condition needs(StagedTable staged, Action... actions) {
		if (isAllNew()) {
			return List.of(actions).contains(Action.INSERT) ? staged.isPresent() : Condition.NEVER;
		}
		return entries().where(is(staged, actions)).exist();
	}

	/** Returns the staged rows that need one of these actions in a table. */
	public Rows rows(StagedTable staged, Action... actions) {
		return isAllNew() ? this.stage.where(needs(staged, actions))
				: Rows.of(this.table + " d")
					.join(this.stage.from(), "s.seq = d.seq")
					.where(isOwn("d."))
					.where(is(staged, actions));
	}

	private Rows entries() {
		return Rows.of(this.table + " d").where(isOwn("d.")).where("d.seq = s.seq");
	}

	private static String is(StagedTable staged, Action... actions) {
		return "d.part = " + staged.part() + " and d.act in (" + Sql.list(Stream.of(actions).map(Action::code).toList())
				+ ")";
	}

	/** Returns the condition that a row's collection is not the stored one. */
	public Condition changes(CollectionPlan collection) {
		return isAllNew() ? Condition.ALWAYS : entries().where("d.part = " + partOf(collection)).exist();
	}

	public Condition isNew() {
		if (isAllNew()) {
			return Condition.ALWAYS;
		}
		return (this.stage.hierarchy().models().size() > 1) ? Condition.of("s.o is null")
				: needs(this.stage.tables().get(0), Action.INSERT);
	}

	/** Returns the condition that a stored row changes in any way. */
	public Condition isChanged() {
		return isAllNew() ? Condition.NEVER : entries().exist().and(isNew().not());
	}

	/** Returns the condition that a row is new or changes. */
	public Condition any() {
		return isAllNew() ? Condition.ALWAYS : entries().exist();
	}

	/**
	 * What a staged row needs in one table.
	 */
	public enum Action {

		INSERT, UPDATE,

		/** The entity stays, but no longer has a row in this table. */
		LEAVE,

		/** An update that has been written. */
		DONE;

		/** Returns the SQL literal that stands for it. */
		public String code() {
			return String.valueOf(ordinal());
		}

	}

	private record Entry(int part, Action action) {
	}

}
