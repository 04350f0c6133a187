package io.github.jpadatasets.internal.load.stage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * The dumped elements of one collection, in a temporary table that queries call
 * {@code e}. Its columns are {@code c0..} for the slots, {@code seq} for the owner, and
 * {@code n}, which numbers the rows. The owner's columns stay empty: they come from its
 * stage, where they may yet change.
 */
public final class CollectionStage {

	private final Stage owner;

	private final CollectionPlan plan;

	private final StoredTable stored;

	private final List<Slot> valueSlots;

	private TemporaryTable table;

	private final TemporaryTable tableAsRead;

	private long rows;

	private @Nullable String overlooked;

	CollectionStage(Stage owner, CollectionPlan plan) {
		this.owner = owner;
		this.plan = plan;
		this.stored = owner.database().table(plan.table());
		this.valueSlots = owner.layout()
			.writable(plan.slots())
			.stream()
			.filter((slot) -> !plan.ownerColumns().contains(slot))
			.toList();
		this.table = newTable();
		this.tableAsRead = this.table;
	}

	public TemporaryTable newTable() {
		List<String> linked = (this.plan.elementAssociation() != null) ? Stage.names(this.plan.element().slots())
				: List.of();
		return this.owner.database()
			.temporary()
			.columns("c", this.owner.layout().types(this.plan.slots()))
			.column("seq", ColumnType.BIGINT)
			.column("n", ColumnType.BIGINT)
			.index("n")
			.index(Stream.concat(Stream.of("seq"), linked.stream()).toList(), "n")
			.create();
	}

	public Stage owner() {
		return this.owner;
	}

	public CollectionPlan plan() {
		return this.plan;
	}

	public StoredTable stored() {
		return this.stored;
	}

	/** Returns the columns of index and element. */
	public List<Slot> valueSlots() {
		return this.valueSlots;
	}

	public TemporaryTable table() {
		return this.table;
	}

	/** Returns the table that has the dumped ids, also once they are rewritten. */
	public TemporaryTable tableAsRead() {
		return this.tableAsRead;
	}

	/** Returns an element as a row of the table. */
	public @Nullable Object[] toRow(Row element, long ownerSeq, long number) {
		int slots = this.plan.slots().size();
		@Nullable Object[] values = Arrays.copyOf(element.values(), slots + 2);
		values[slots] = ownerSeq;
		values[slots + 1] = number;
		return values;
	}

	/** Called once by the read step. */
	public void filled(long count) {
		this.rows = count;
		this.owner.database().prepare(this.table, count);
	}

	/**
	 * Replaces the table by the copy in which the id step has rewritten the references.
	 */
	public void renumbered(TemporaryTable copy) {
		this.table = copy;
		this.owner.database().prepare(copy, this.rows);
	}

	/** Returns the elements joined to their owners. */
	public String from() {
		return this.table + " e join " + this.owner.from() + " on s.seq = e.seq";
	}

	public String column(Slot slot) {
		int index = this.plan.ownerColumns().indexOf(slot);
		return (index >= 0) ? Stage.column(this.plan.ownerSlots().get(index)) : "e." + Stage.name(slot);
	}

	public List<String> columns(List<Slot> slots) {
		return slots.stream().map(this::column).toList();
	}

	/** Returns the condition that the owner gave this collection. */
	public Condition isGiven() {
		return this.owner.isGiven(this.owner.columns().position(this.plan));
	}

	/** Returns the condition that a stored row is one of the staged owner's. */
	public Condition belongsToOwner(String alias) {
		Condition owned = Condition
			.of(Sql.equal(Sql.qualify(alias, Slot.columns(this.plan.ownerColumns())),
					Stage.columns(this.plan.ownerSlots())))
			.and(this.plan.condition(alias));
		return (this.overlooked != null) ? owned.and(Condition.of(Names.render(this.overlooked, alias)).not()) : owned;
	}

	/**
	 * Leaves the stored rows that meet an SQL template out of their owners' collections.
	 */
	public void overlook(String template) {
		this.overlooked = template;
	}

	/** Returns the slots for the catalogue's column names, unless one is not mapped. */
	public Optional<List<Slot>> slotsOf(List<String> columns) {
		List<String> mapped = this.stored.sqlNames(Slot.columns(this.plan.slots()));
		return mapped.containsAll(columns)
				? Optional.of(columns.stream().map((column) -> this.plan.slots().get(mapped.indexOf(column))).toList())
				: Optional.empty();
	}

	/** Returns whether the table keeps an owner from having an element twice. */
	public boolean isDistinct() {
		return this.plan.index() == null && (this.plan.child() != null || this.owner.database()
			.keys(this.stored)
			.unique()
			.stream()
			.anyMatch((unique) -> slotsOf(unique.columns()).isPresent()));
	}

	/** Finds the first element that meets a condition. */
	public Optional<Stage.Found> find(Condition condition) {
		return condition.isNever() ? Optional.empty() : find(condition.text());
	}

	public Optional<Stage.Found> find(String condition) {
		return this.owner.database()
			.first(Sql.of("select min(e.n), count(*) from " + from() + " where " + condition),
					(row) -> new Stage.Found(row.getLong(1), row.getLong(2)))
			.filter((found) -> found.count() > 0);
	}

	public RowName ownerOf(long number) {
		return this.owner.name(this.owner.database().number("select seq from " + this.table + " where n = " + number));
	}

	public String show(long number, List<Slot> slots) {
		return Stage.show(this.owner.layout(), slots,
				Sql.list(columns(slots)) + " from " + from() + " where e.n = " + number);
	}

	/** Returns the condition that the staged owner lists a stored child. */
	public String lists(String alias) {
		List<Slot> element = this.plan.element().slots();
		return Sql.exists(this.table + " e",
				"e.seq = s.seq and " + Sql.equal(columns(element), Sql.qualify(alias, Slot.columns(element))));
	}

	/** Returns the stored children {@code x} that their dumped owner does not list. */
	public Rows unlistedChildren() {
		return stored("x").where(isGiven()).where("not " + lists("x"));
	}

	/**
	 * Returns the query for the elements that are not dumped as often as they are stored.
	 * It selects the owner's {@code seq}, and as {@code surplus} how much more often the
	 * dump has the element.
	 * @param owners the staged owners to look at
	 */
	public String surplus(Condition owners) {
		BoundSchema layout = this.owner.layout();
		ValueAccess values = layout.database().values();
		List<String> dumped = this.valueSlots.stream()
			.map((slot) -> values.comparable(column(slot), layout.type(slot)))
			.toList();
		List<String> present = this.valueSlots.stream()
			.map((slot) -> values.comparable(layout.content("x." + slot.column(), slot), layout.type(slot)))
			.toList();
		Rows elements = owners.isAlways() ? Rows.of(this.table + " e") : Rows.of(from()).where(owners);
		return "select u.seq, sum(u.d) as surplus from ("
				+ elements.select("e.seq, 1 as d, " + TemporaryTable.aliased(dumped, "v")) + " union all "
				+ stored("x").where(isGiven()).where(owners).select("s.seq, -1, " + Sql.list(present))
				+ ") u group by u.seq, " + Sql.list(TemporaryTable.numbered("u.v", dumped.size()))
				+ " having sum(u.d) <> 0";
	}

	/** Returns the staged owners joined to their stored elements. */
	public Rows stored(String alias) {
		return this.owner.all().join(this.plan.table() + " " + alias, belongsToOwner(alias).text());
	}

}
