package io.github.jpadatasets.internal.load.diff;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.RelativeDates;
import org.jspecify.annotations.Nullable;

/**
 * The values that a load is about to write to one hierarchy, without those that it has
 * made up: the defaults of a new row's omitted fields, a timestamp as version, relative
 * dates, and new ids.
 * <p>
 * Where there are new ids, a column that can hold an id counts as the dump has it
 * ({@code f}), along with the stored row that each dumped id was matched to.
 */
final class WrittenValues {

	private static final List<Object> MADE_UP = List.of("made up");

	private final PlannedChanges changes;

	private final BoundSchema layout;

	private final Stage stage;

	/** The stage before a merge took rows and values out of it. */
	private final Stage dumped;

	private final Delta delta;

	private final boolean hasNewIds;

	private final Consumer<Object> facts;

	WrittenValues(PlannedChanges changes, Stage stage, Consumer<Object> facts) {
		this.changes = changes;
		this.layout = stage.layout();
		this.stage = stage;
		this.dumped = changes.dump().asDumped().stage(stage.hierarchy());
		this.delta = changes.of(stage);
		this.hasNewIds = !changes.ids().generated().isEmpty();
		this.facts = facts;
	}

	void read() {
		if (!this.delta.isEmpty()) {
			readRows();
			this.stage.collections()
				.stream()
				.filter((collection) -> this.delta.hasChanges(collection.plan()))
				.forEach(this::readElements);
		}
		KeyMap ids = this.changes.ids().of(this.stage.hierarchy());
		if (this.hasNewIds && ids != null) {
			ids.read(this.layout, this.stage.where(this.delta.isNew()).where("s.seq = x.seq").exist().not().toSql(),
					OptionalLong.empty(), (label, id, stored) -> this.facts.accept(List.of(label, id, stored)));
		}
	}

	private void readRows() {
		List<Column> columns = new ArrayList<>(List.of(new Column("s.t", ColumnType.INT)));
		for (CollectionPlan plan : this.stage.hierarchy().collections()) {
			Condition changed = (this.stage.findCollection(plan) != null) ? this.delta.changes(plan) : Condition.NEVER;
			columns.add(new Column(flag(changed), ColumnType.INT));
		}
		Set<Slot> holdingIds = slotsHoldingIds();
		for (Slot slot : this.layout.writable(this.stage.hierarchy().slots())) {
			if (!isJoinColumnToNewIds(slot)) {
				columns.add(new Column(holdingIds.contains(slot) ? asDumped(slot) : Stage.column(slot),
						this.layout.type(slot), isMadeUp(slot), relativeDates(slot.index())));
			}
		}
		read(this.stage.hierarchy().toString(), columns, this.stage.where(this.delta.any()));
	}

	private void readElements(CollectionStage collection) {
		CollectionPlan plan = collection.plan();
		List<Column> columns = new ArrayList<>();
		this.stage.hierarchy()
			.idSlots()
			.forEach((slot) -> columns.add(new Column(asDumped(slot), this.layout.type(slot))));
		for (Slot slot : collection.valueSlots()) {
			ColumnType type = this.layout.type(slot);
			columns.add(new Column(collection.column(slot), type, Condition.NEVER, RelativeDates.holdsDates(type)
					? relativeDates(this.stage.columns().position(plan)) : new BitSet()));
		}
		CollectionStage asRead = (this.hasNewIds && !plan.associations().isEmpty()) ? this.dumped.findCollection(plan)
				: null;
		TemporaryTable elements = (asRead != null) ? asRead.tableAsRead() : collection.table();
		read(plan.owner() + "." + plan.name(), columns,
				this.stage.where(this.delta.changes(plan)).join(elements + " e", "e.seq = s.seq"));
	}

	private Condition isMadeUp(Slot slot) {
		Hierarchy hierarchy = this.stage.hierarchy();
		Condition omitted = this.stage.isGiven(slot.index()).not();
		if (slot == hierarchy.version() && RelativeDates.holdsDates(this.layout.type(slot))) {
			return omitted.or(this.delta.isChanged());
		}
		return omitted
			.and((hierarchy.models().size() > 1) ? Condition.of("(s.o is null or s.o <> s.t)") : this.delta.isNew());
	}

	private BitSet relativeDates(int position) {
		return this.dumped.origins().relativeDates().getOrDefault(position, new BitSet());
	}

	/** The owner's collection says the same. */
	private boolean isJoinColumnToNewIds(Slot slot) {
		return this.hasNewIds && this.changes.dump()
			.collections()
			.stream()
			.map(CollectionStage::plan)
			.anyMatch((plan) -> plan.child() != null && plan.inChild(plan.ownerColumns()).contains(slot));
	}

	private Set<Slot> slotsHoldingIds() {
		Hierarchy hierarchy = this.stage.hierarchy();
		CombinedSpecs specs = this.changes.dump().specs();
		Set<Slot> slots = new HashSet<>(hierarchy.idSlots());
		this.stage.tables().forEach((table) -> slots.addAll(table.fixedSlots()));
		specs.associations(hierarchy).forEach((held) -> slots.addAll(held.association().slots()));
		specs.references()
			.insideValuesOf(hierarchy)
			.forEach((reference) -> slots.addAll(reference.association().slots()));
		return slots;
	}

	/**
	 * A value that is not the rewritten one {@code g} comes from the stored row, as does
	 * a row that is staged only as a collection's child.
	 */
	private String asDumped(Slot slot) {
		if (!this.hasNewIds) {
			return Stage.column(slot);
		}
		ValueAccess values = this.layout.database().values();
		ColumnType type = this.layout.type(slot);
		String isStored = !this.changes.dump().isMerged() ? "f.seq is null" : "f.seq is null or " + values
			.distinct(values.comparable(Stage.column(slot), type), values.comparable("g." + Stage.name(slot), type));
		return "case when " + isStored + " then " + Stage.column(slot) + " else f." + Stage.name(slot) + " end";
	}

	private Rows withDumpedRows(Rows rows) {
		if (!this.hasNewIds) {
			return rows;
		}
		Rows joined = rows.leftJoin(this.dumped.tableAsRead() + " f", "f.seq = s.seq");
		return this.changes.dump().isMerged() ? joined.leftJoin(this.dumped.table() + " g", "g.seq = s.seq") : joined;
	}

	private void read(String name, List<Column> columns, Rows rows) {
		List<ColumnType> types = columns.stream().map(Column::type).toList();
		SelectList select = new SelectList();
		int first = select.add(columns.stream().map(Column::value).toList());
		int[] madeUp = columns.stream()
			.mapToInt((column) -> column.isMadeUp().isNever() ? 0 : select.add(flag(column.isMadeUp())))
			.toArray();
		int seq = select.add("s.seq");
		List<ColumnType> selected = new ArrayList<>(types);
		IntStream.of(madeUp).filter((index) -> index > 0).forEach((index) -> selected.add(ColumnType.INT));
		selected.add(ColumnType.BIGINT);
		Database database = this.layout.database();
		database.streamValues(Sql.of(withDumpedRows(rows).select(select.text())), selected, (row) -> {
			@Nullable Object[] values = database.read(row, first, types);
			for (int i = 0; i < values.length; i++) {
				BitSet relative = columns.get(i).relativeDates();
				if ((madeUp[i] > 0 && row.getInt(madeUp[i]) == 1)
						|| (!relative.isEmpty() && relative.get(row.getInt(seq)))) {
					values[i] = MADE_UP;
				}
			}
			this.facts.accept(List.of(name, values));
		});
	}

	private static String flag(Condition condition) {
		return "case when " + condition + " then 1 else 0 end";
	}

	private record Column(String value, ColumnType type, Condition isMadeUp, BitSet relativeDates) {

		Column(String value, ColumnType type) {
			this(value, type, Condition.NEVER, new BitSet());
		}

	}

}
