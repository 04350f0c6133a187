package io.github.jpadatasets.internal.load.diff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The values that a load is about to write, without those that it has made up: the
 * defaults of a new row's omitted fields, a timestamp as version, and new ids.
 * <p>
 * Where there are new ids, a column that can hold an id counts as the dump has it, along
 * with the stored row that each dumped id was matched to.
 */
final class WrittenValues {

	private static final List<Object> MADE_UP = List.of("made up");

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final Consumer<Object> facts;

	private final boolean hasNewIds;

	WrittenValues(PlannedChanges changes, Consumer<Object> facts) {
		this.changes = changes;
		this.dump = changes.dump();
		this.facts = facts;
		this.hasNewIds = !changes.ids().generated().isEmpty();
	}

	void read() {
		for (Stage stage : this.dump.stages()) {
			Delta delta = this.changes.of(stage);
			if (!delta.isEmpty()) {
				readRows(stage, delta);
				stage.collections()
					.stream()
					.filter((collection) -> delta.hasChanges(collection.plan()))
					.forEach((collection) -> readElements(collection, delta));
			}
			KeyMap ids = this.changes.ids().of(stage.hierarchy());
			if (this.hasNewIds && ids != null) {
				ids.read(this.dump.layout(), stage.where(delta.isNew().not()).where("s.seq = x.seq").exist().toSql(),
						OptionalLong.empty(),
						(label, dumped, stored) -> this.facts.accept(List.of(label, dumped, stored)));
			}
		}
	}

	private void readRows(Stage stage, Delta delta) {
		Hierarchy hierarchy = stage.hierarchy();
		List<Slot> slots = this.dump.layout()
			.writable(hierarchy.slots())
			.stream()
			.filter((slot) -> !isJoinColumnToNewIds(slot))
			.toList();
		List<String> flags = new ArrayList<>(List.of("s.t"));
		stage.collections()
			.stream()
			.sorted(Comparator.comparing((collection) -> stage.columns().position(collection.plan())))
			.forEach((collection) -> flags.add("case when " + delta.changes(collection.plan()) + " then "
					+ stage.columns().position(collection.plan()) + " end"));
		List<Column> columns = new ArrayList<>();
		flags.forEach((flag) -> columns.add(new Column(flag, ColumnType.INT, Condition.NEVER)));
		Set<Slot> holdingIds = this.hasNewIds ? slotsHoldingIds(stage) : Set.of();
		for (Slot slot : slots) {
			columns.add(new Column(holdingIds.contains(slot) ? asDumped(stage, slot) : Stage.column(slot),
					this.dump.layout().type(slot), isMadeUp(stage, delta, slot)));
		}
		read(hierarchy.toString(), columns, withDumpedRows(stage, stage.where(delta.any())));
	}

	private Condition isMadeUp(Stage stage, Delta delta, Slot slot) {
		Condition omitted = stage.isGiven(slot.index()).not();
		ColumnType.Kind kind = this.dump.layout().type(slot).kind();
		if (slot == stage.hierarchy().version() && kind != ColumnType.Kind.INTEGER && kind != ColumnType.Kind.DECIMAL) {
			return omitted.or(delta.isChanged());
		}
		return omitted
			.and((stage.hierarchy().models().size() > 1) ? Condition.of("(s.o is null or s.o <> s.t)") : delta.isNew());
	}

	/** The owner's collection says the same. */
	private boolean isJoinColumnToNewIds(Slot slot) {
		return this.hasNewIds && this.dump.collections()
			.stream()
			.map(CollectionStage::plan)
			.anyMatch((plan) -> plan.child() != null && plan.inChild(plan.ownerColumns()).contains(slot));
	}

	private Set<Slot> slotsHoldingIds(Stage stage) {
		Set<Slot> slots = new HashSet<>(stage.hierarchy().idSlots());
		stage.tables().forEach((table) -> slots.addAll(table.fixedSlots()));
		this.dump.specs().associations(stage.hierarchy()).forEach((held) -> slots.addAll(held.association().slots()));
		this.dump.specs()
			.references()
			.insideValuesOf(stage.hierarchy())
			.forEach((reference) -> slots.addAll(reference.association().slots()));
		return slots;
	}

	/** A row that is staged only as a collection's child has its id, and was not read. */
	private String asDumped(Stage stage, Slot slot) {
		if (!this.hasNewIds) {
			return Stage.column(slot);
		}
		String dumped = "f." + Stage.name(slot);
		return stage.hierarchy().idSlots().contains(slot) ? "coalesce(" + dumped + ", " + Stage.column(slot) + ")"
				: dumped;
	}

	private Rows withDumpedRows(Stage stage, Rows rows) {
		return this.hasNewIds ? rows.leftJoin(stage.tableAsRead() + " f", "f.seq = s.seq") : rows;
	}

	private void readElements(CollectionStage collection, Delta delta) {
		Stage stage = collection.owner();
		List<Column> columns = new ArrayList<>();
		stage.hierarchy()
			.idSlots()
			.forEach((slot) -> columns
				.add(new Column(asDumped(stage, slot), this.dump.layout().type(slot), Condition.NEVER)));
		collection.valueSlots()
			.forEach((slot) -> columns
				.add(new Column(collection.column(slot), this.dump.layout().type(slot), Condition.NEVER)));
		TemporaryTable elements = this.hasNewIds ? collection.tableAsRead() : collection.table();
		read(collection.plan().owner() + "." + collection.plan().name(), columns, withDumpedRows(stage,
				stage.where(delta.changes(collection.plan())).join(elements + " e", "e.seq = s.seq")));
	}

	private void read(String name, List<Column> columns, Rows rows) {
		List<ColumnType> types = columns.stream().map(Column::type).toList();
		SelectList select = new SelectList();
		int first = select.add(columns.stream().map(Column::value).toList());
		int[] madeUp = columns.stream()
			.mapToInt((column) -> column.isMadeUp().isNever() ? 0
					: select.add("case when " + column.isMadeUp() + " then 1 else 0 end"))
			.toArray();
		Database database = this.dump.database();
		List<ColumnType> selected = new ArrayList<>(types);
		IntStream.of(madeUp).filter((index) -> index > 0).forEach((index) -> selected.add(ColumnType.INT));
		database.streamValues(Sql.of(rows.select(select.text())), selected, (row) -> {
			@Nullable Object[] values = database.read(row, first, types);
			for (int i = 0; i < values.length; i++) {
				if (madeUp[i] > 0 && row.getInt(madeUp[i]) == 1) {
					values[i] = MADE_UP;
				}
			}
			this.facts.accept(List.of(name, values));
		});
	}

	private record Column(String value, ColumnType type, Condition isMadeUp) {

	}

}
