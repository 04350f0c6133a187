package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StageColumns;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.SoftDelete;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * The four sides of one hierarchy, and the ways to change the merged one.
 * <p>
 * The merged side has only the rows to write, under their {@code seq} in the dump. A new
 * row is <i>whole</i>, as the dump has it. One that is stored is <i>partial</i>: it has
 * all merged values, and gives only those that it takes from the dump.
 */
final class MergedRows {

	private static final int PARTIAL = 4096;

	/** PostgreSQL's functions take a hundred arguments at most. */
	private static final int MOST_ARGUMENTS = 50;

	private final StagedDump staged;

	private final Hierarchy hierarchy;

	private final Database database;

	private final List<MergeField> fields;

	private final Side dump;

	private final Side base;

	private final Side merged;

	private final Map<CollectionPlan, Long> lastElement = new HashMap<>();

	private final RowSets sets;

	private final RowSet leftOut;

	private @Nullable StoredCopy stored;

	private long count;

	MergedRows(StagedDump staged, Stage dump, Stage base, RowSets sets) {
		this.staged = staged;
		this.hierarchy = dump.hierarchy();
		this.database = staged.database();
		this.fields = MergeField.allOf(this.hierarchy, staged.session());
		this.dump = new Side(dump, "w");
		this.base = new Side(base, "b");
		this.merged = new Side(dump.newSelection(), "s");
		this.sets = sets;
		this.leftOut = sets.empty();
	}

	Hierarchy hierarchy() {
		return this.hierarchy;
	}

	List<MergeField> fields() {
		return this.fields;
	}

	Side dump() {
		return this.dump;
	}

	Side base() {
		return this.base;
	}

	Side merged() {
		return this.merged;
	}

	Side stored() {
		return storedCopy().side();
	}

	StoredCopy storedCopy() {
		if (this.stored == null) {
			this.stored = new StoredCopy(this.staged.session(), this.hierarchy,
					Stream.of(this.dump, this.base)
						.flatMap((side) -> side.stage().collections().stream())
						.map(CollectionStage::plan)
						.distinct()
						.toList());
		}
		return this.stored;
	}

	boolean isEmpty() {
		return this.count == 0;
	}

	/** Returns the dumped rows that an answer keeps from being inserted. */
	RowSet leftOut() {
		return this.leftOut;
	}

	Condition isPartial(Side side) {
		return side.hasFlag(PARTIAL);
	}

	/** Returns the condition that the dumped row with a {@code seq} is to be written. */
	Condition writes(String seq) {
		return isEmpty() ? Condition.NEVER : this.merged.as("sw").all().where("sw.seq = " + seq).exist();
	}

	/**
	 * Returns the condition that a dumped object says whether its row is soft-deleted.
	 */
	Condition speaksOfSoftDeletion(Side dumped) {
		return this.staged.specs().bringsSoftDeleted(this.hierarchy)
				? Condition.all(softDeleteSlots().map(dumped::gives).toList()) : Condition.NEVER;
	}

	/** Returns the condition that the database has the row of a dumped object. */
	Condition isStored(Side dumped) {
		RowSource row = new RowSource(this.hierarchy.root(), "r");
		Side old = this.base.as("gb");
		return Condition
			.of(row.exists(Sql.equal(row.key(), dumped.key()) + " and "
					+ Condition.of(Sql.and(row.visibility())).or(speaksOfSoftDeletion(dumped))))
			.and(old.all().where(old.sameId(dumped)).where(old.hasFlag(Stage.GONE)).exist().not());
	}

	private Stream<Slot> softDeleteSlots() {
		return Stream.concat(Stream.ofNullable(this.hierarchy.softDelete()).map(SoftDelete::slot),
				this.hierarchy.marks().stream());
	}

	/** Returns the first field that has one of these columns. */
	@Nullable MergeField fieldOf(List<Slot> slots) {
		return this.fields.stream()
			.filter((field) -> !Collections.disjoint(field.slots(), slots))
			.findFirst()
			.orElse(null);
	}

	/** Returns some columns with all others of their fields, and without the id's. */
	private List<Slot> withTheirFields(List<Slot> slots) {
		return this.fields.stream()
			.filter((field) -> !Collections.disjoint(field.slots(), slots))
			.flatMap((field) -> field.slots().stream())
			.toList();
	}

	/** Adds dumped rows as they are. */
	void addWhole(RowSet rows) {
		if (!rows.isEmpty()) {
			Stage stage = this.dump.stage();
			added(this.database.update("insert into " + this.merged.stage().table() + " "
					+ rows.in(this.dump).select(Sql.qualify(this.dump.alias(), stage.table().columns()))));
			stage.collections()
				.forEach((each) -> addElements(each.plan(), this.dump.withElements(rows.in(this.dump), each.plan())));
		}
	}

	/**
	 * Adds stored rows with some fields from the dump.
	 * @param pairs joins the dumped and the stored rows
	 * @param takes gives the condition that a row takes a field, or its class, from the
	 * dump
	 * @param mergesMembers gives the condition that the caller adds a field's elements
	 */
	void addPartial(Rows pairs, Function<MergeField, Condition> takes, Function<MergeField, Condition> mergesMembers) {
		Side own = stored();
		String model = choose(takes.apply(MergeField.CLASS), this.dump.model(), own.model());
		StageColumns layout = this.merged.stage().columns();
		List<Condition> given = new ArrayList<>(Collections.nCopies(layout.positions(), Condition.NEVER));
		Map<String, String> values = new LinkedHashMap<>();
		for (Slot slot : this.staged.layout().writable(this.hierarchy.slots())) {
			MergeField field = fieldOf(List.of(slot));
			Condition has = this.merged.stage().isOneOf(model, (each) -> layout.positionsOf(each).get(slot.index()));
			Condition taken = this.dump.gives(slot)
				.and((field != null) ? takes.apply(field)
						: (slot == this.hierarchy.version()) ? Condition.ALWAYS : takes.apply(MergeField.CLASS));
			values.put(Stage.name(slot), choose(has, choose(taken, this.dump.column(slot), own.column(slot)), "null"));
			given.set(slot.index(), has.and(isAlwaysGiven(slot) ? this.dump.gives(slot) : taken));
		}
		for (Slot slot : this.hierarchy.idSlots()) {
			values.put(Stage.name(slot), own.column(slot));
			given.set(slot.index(), Condition.ALWAYS);
		}
		for (MergeField field : this.fields) {
			for (CollectionPlan plan : field.collections()) {
				Condition has = this.dump.gives(plan)
					.and(this.merged.stage().isOneOf(model, (each) -> each.isA(plan.owner())));
				given.set(layout.position(plan), has.and(takes.apply(field).or(mergesMembers.apply(field))));
				if (!has.and(takes.apply(field)).isNever()) {
					addElements(plan, this.dump.withElements(pairs.where(has).where(takes.apply(field)), plan));
				}
			}
		}
		values.putAll(Map.of("seq", this.dump.seq(), "m", model, "t", model, "flags",
				String.valueOf(Stage.EXACT | Stage.ROOTED | PARTIAL), "given", mask(given)));
		values.values().removeIf("null"::equals);
		added(this.database.update("insert into " + this.merged.stage().table() + " ("
				+ Sql.list(List.copyOf(values.keySet())) + ") " + pairs.select(List.copyOf(values.values()))));
	}

	/**
	 * The later steps take a row without its soft-delete column for a visible one, and
	 * need the columns that collections refer to.
	 */
	private boolean isAlwaysGiven(Slot slot) {
		return slot == this.hierarchy.discriminator() || softDeleteSlots().anyMatch(slot::equals)
				|| this.hierarchy.collections().stream().anyMatch((plan) -> plan.ownerSlots().contains(slot));
	}

	static String choose(Condition condition, String then, String otherwise) {
		return condition.isAlways() ? then : condition.isNever() ? otherwise
				: "case when " + condition + " then " + then + " else " + otherwise + " end";
	}

	private static String mask(List<Condition> given) {
		return concat(given.stream().map((each) -> choose(each, "'1'", "'0'")).toList());
	}

	private static String concat(List<String> texts) {
		return (texts.size() <= MOST_ARGUMENTS) ? "concat(" + Sql.list(texts) + ", '')" : concat(
				List.of(concat(texts.subList(0, MOST_ARGUMENTS)), concat(texts.subList(MOST_ARGUMENTS, texts.size()))));
	}

	/** Returns the merged row's column {@code given} with some positions changed. */
	private String maskWith(Map<Integer, Condition> changed) {
		return mask(IntStream.range(0, this.merged.stage().columns().positions())
			.mapToObj((i) -> changed.getOrDefault(i, this.merged.stage().isGiven(i)))
			.toList());
	}

	/** Adds the elements {@code e} to the merged rows of their dumped owners. */
	long addElements(CollectionPlan plan, Rows elements) {
		return addElements(plan, elements, (slot) -> "e." + Stage.name(slot));
	}

	long addElements(CollectionPlan plan, Rows elements, Function<Slot, String> value) {
		CollectionStage target = this.merged.stage().addCollection(plan);
		long last = this.lastElement.getOrDefault(plan, 0L);
		long added = this.database
			.update("insert into " + target.table() + " (" + Sql.list(Stage.names(target.valueSlots())) + ", seq, n) "
					+ elements.select(Sql.list(target.valueSlots().stream().map(value).toList()) + ", "
							+ this.dump.seq() + ", " + last + " + row_number() over (order by e.n)"));
		this.lastElement.put(plan, last + added);
		target.filled(last + added);
		return added;
	}

	/** Lets stored rows take the fields with some columns from the dump after all. */
	void takeDump(List<Slot> slots, RowSet rows) {
		if (!rows.isEmpty()) {
			ensurePartial(rows);
			List<Slot> all = withTheirFields(slots);
			set(all, rows.in(this.merged).join(this.dump.from(), this.dump.seq() + " = s.seq"),
					(slot) -> choose(this.dump.gives(slot), this.dump.column(slot), this.merged.column(slot)),
					(slot) -> this.dump.gives(slot).and(this.merged.isOf((model) -> model.slots().contains(slot))));
		}
	}

	/** Adds those of some dumped and stored rows that are not to be written so far. */
	private void ensurePartial(RowSet rows) {
		if (rows.isEmpty()) {
			return;
		}
		storedCopy().add(rows.in(this.dump), this.dump.key());
		addPartial(rows.in(this.dump)
			.join(stored().from(), stored().sameId(this.dump))
			.where(writes(this.dump.seq()).not()), (field) -> Condition.NEVER, (field) -> Condition.NEVER);
	}

	/** Does the same for copied stored rows by their ids, also if the dump lacks them. */
	void ensureStored(Rows rows, List<String> id) {
		Side own = stored();
		Rows unwritten = rows.join(own.from(), Sql.equal(own.key(), id))
			.where(this.merged.all().where(this.merged.sameId(own)).exist().not());
		ensurePartial(this.sets.of(unwritten.join(this.dump.from(), this.dump.sameId(own)), this.dump.seq()));
		Stage stage = this.merged.stage();
		BitSet given = new BitSet();
		given.set(0, id.size());
		List<Slot> slots = this.hierarchy.slots();
		long stubs = this.database.update("insert into " + stage.table() + " (" + Sql.list(Stage.names(slots))
				+ ", seq, m, t, flags, given) "
				+ unwritten.select(Sql.list(own.columns(slots)) + ", " + stage.lastSeq()
						+ " + row_number() over (), x.m, x.m, " + (Stage.STUB | Stage.EXACT | Stage.ROOTED | PARTIAL)
						+ ", '" + stage.columns().mask(given) + "'"));
		if (stubs > 0) {
			stage.addedListedChildren(this.hierarchy.root(), stubs);
			added(stubs);
		}
	}

	/** Lets partial rows keep the stored values of the fields with some columns. */
	void keepStored(List<Slot> slots, RowSet rows) {
		if (!rows.isEmpty()) {
			set(withTheirFields(slots), rows.in(this.merged).join(stored().from(), stored().sameId(this.merged)),
					stored()::column, (slot) -> isAlwaysGiven(slot) ? this.merged.gives(slot) : Condition.NEVER);
		}
	}

	/** Lets partial rows keep a stored collection. */
	void keepStored(CollectionPlan plan, RowSet rows) {
		if (!rows.isEmpty()) {
			this.merged.stage()
				.update(List.of("given"),
						List.of(maskWith(Map.of(this.merged.stage().columns().position(plan), Condition.NEVER))),
						rows.in(this.merged));
			delete(Objects.requireNonNull(this.merged.stage().findCollection(plan)).table(), rows);
		}
	}

	/** Lets stored rows give a collection: as it is stored, unless it is merged. */
	void giveCollection(CollectionPlan plan, RowSet rows) {
		if (!rows.isEmpty()) {
			ensurePartial(rows);
			Side own = stored();
			Rows owners = rows.in(this.merged).where(this.merged.gives(plan).not());
			addElements(plan, own.withElements(owners.join(this.dump.from(), this.dump.seq() + " = s.seq")
				.join(own.from(), own.sameId(this.merged)), plan));
			this.merged.stage()
				.update(List.of("given"),
						List.of(maskWith(Map.of(this.merged.stage().columns().position(plan), Condition.ALWAYS))),
						rows.in(this.merged));
		}
	}

	/** Sets columns of merged rows, and whether they give them. */
	void set(List<Slot> slots, Rows rows, Function<Slot, String> value, Function<Slot, Condition> given) {
		this.merged.stage()
			.update(Stream.concat(Stage.names(slots).stream(), Stream.of("given")).toList(),
					Stream
						.concat(slots.stream().map(value),
								Stream.of(maskWith(slots.stream().collect(Collectors.toMap(Slot::index, given)))))
						.toList(),
					rows);
	}

	/** Keeps whole rows from being inserted. */
	void leaveOut(RowSet rows) {
		this.leftOut.addAll(rows);
		remove(rows);
	}

	void remove(RowSet rows) {
		if (!rows.isEmpty()) {
			this.merged.stage().collections().forEach((collection) -> delete(collection.table(), rows));
			added(-delete(this.merged.stage().table(), rows));
		}
	}

	private long delete(TemporaryTable table, RowSet rows) {
		return this.database.update(this.staged.dialect()
			.delete(new Target(table.name(), List.of("seq"), List.of("zs.seq"), Rows.of(rows.table() + " zs"))));
	}

	private void added(long rows) {
		this.count += rows;
		this.merged.stage().selected(this.count, Set.of(), new BitSet());
	}

	/** Returns the merged stage, ready for the steps that follow. */
	Stage finish() {
		Stage stage = this.merged.stage();
		Set<ModelPlan> labels = new LinkedHashSet<>();
		BitSet omitted = new BitSet();
		if (!isEmpty()) {
			this.database.list(Sql.of(stage.all().select("distinct s.m") + " order by 1"), (row) -> row.getInt(1))
				.forEach((id) -> labels.add(this.hierarchy.models().get(id)));
			boolean partial = this.database.any(stage.where(isPartial(this.merged)).toString());
			this.hierarchy.slots()
				.stream()
				.filter((slot) -> !this.hierarchy.idSlots().contains(slot))
				.filter((slot) -> this.dump.stage().isLeftOut(slot)
						|| (partial && (!isAlwaysGiven(slot) || !this.dump.stage().labels().containsAll(labels))))
				.forEach((slot) -> omitted.set(slot.index()));
		}
		stage.selected(this.count, labels, omitted);
		return stage;
	}

}
