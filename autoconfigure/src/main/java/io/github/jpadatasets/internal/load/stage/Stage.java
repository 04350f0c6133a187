package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * The staging table of one entity hierarchy: a temporary table with a row for each dumped
 * object, which all queries call {@code s}. {@link StageColumns} describes its columns.
 * <p>
 * A {@code Card} and a {@code Transfer}, both subclasses of {@code Payment}, are two rows
 * of one stage, however many tables Hibernate keeps them in. Each of those tables is a
 * {@link StagedTable}.
 */
public final class Stage {

	/** The object says that the row is of its very class. */
	public static final int EXACT = 1;

	/** An object has spoken for the root class's part of the row. */
	public static final int ROOTED = 2;

	/**
	 * The row is no object of the dump; it is here because a dumped collection sets its
	 * join column.
	 */
	public static final int STUB = 4;

	/** A dumped collection lists the row. */
	public static final int LISTED = 8;

	/** The object must not change a stored row. */
	public static final int INSERT_ONLY = 16;

	/** The object is insert-only and its row is stored, so it gives only its id. */
	public static final int KEPT = 32;

	/** The object has no id, and the row placeholders until the id step. */
	public static final int WITHOUT_ID = 128;

	/**
	 * The dumped id holds a placeholder: the row's own, or that of a row it is derived
	 * from.
	 */
	public static final int PROVISIONAL = 256;

	private final RowOrigins origins = new RowOrigins();

	private final RivalRows rivals = new RivalRows();

	private RowsWithoutId withoutId = RowsWithoutId.NONE;

	/**
	 * In a merge's base: the row was deleted here, and a stored row with its id is
	 * another.
	 */
	public static final int GONE = 64;

	private final Hierarchy hierarchy;

	private final BoundSchema layout;

	private final StageColumns columns;

	private final List<StagedTable> writes = new ArrayList<>();

	private final Map<CollectionPlan, CollectionStage> collections = new LinkedHashMap<>();

	private final Map<List<Slot>, TemporaryTable> lookups = new HashMap<>();

	private final Set<ModelPlan> labels = new LinkedHashSet<>();

	private final BitSet leftOut = new BitSet();

	/** Whether the column {@code given} and the flag {@link #STUB} can be in use. */
	private boolean mayBePartial;

	private boolean keepsRows;

	private TemporaryTable table;

	private final TemporaryTable tableAsRead;

	private long rows;

	private long lastSeq;

	private @Nullable KeyMap keyMap;

	private @Nullable Long highestId;

	public Stage(Hierarchy hierarchy, BoundSchema layout) {
		this.hierarchy = hierarchy;
		this.layout = layout;
		this.columns = new StageColumns(hierarchy, layout);
		for (TablePlan plan : hierarchy.tables()) {
			this.writes.add(new StagedTable(this, plan, this.writes.size()));
		}
		this.table = this.columns.newTable();
		this.tableAsRead = this.table;
	}

	/** Called once by the read step, before any other step sees the stage. */
	public void filled(Contents contents) {
		this.rows = contents.rows();
		this.lastSeq = contents.rows();
		this.labels.addAll(contents.labels());
		this.leftOut.or(contents.leftOut());
		this.highestId = contents.highestId();
		this.mayBePartial = !contents.leftOut().isEmpty() || contents.takesListedChildren();
		prepare();
	}

	/** Notes that the read step has made one row of objects with the same id. */
	public void removedDuplicates(long count) {
		this.rows -= count;
	}

	/**
	 * Replaces the table by the copy in which the id step has rewritten ids and
	 * references.
	 */
	public void renumbered(TemporaryTable copy, @Nullable KeyMap ids) {
		this.table = copy;
		this.keyMap = ids;
		this.highestId = null;
		prepare();
	}

	/**
	 * Notes that the compare step has added {@link #STUB} rows, which give only their id.
	 */
	public void addedListedChildren(ModelPlan model, long count) {
		this.rows += count;
		this.lastSeq += count;
		this.highestId = null;
		this.labels.add(model);
		this.leftOut.set(this.hierarchy.idSlots().size(), this.columns.positions());
		prepare();
	}

	/**
	 * Returns an empty stage for some of these rows, which keep their {@code seq} and
	 * their names there, and may give fewer fields.
	 */
	public Stage newSelection() {
		Stage selection = new Stage(this.hierarchy, this.layout);
		selection.mayBePartial = true;
		selection.lastSeq = this.lastSeq;
		selection.keyMap = this.keyMap;
		return selection;
	}

	/** Says what a {@linkplain #newSelection() selection} holds by now. */
	public void selected(long count, Set<ModelPlan> models, BitSet positionsLeftOut) {
		this.rows = count;
		this.labels.addAll(models);
		this.leftOut.or(positionsLeftOut);
		prepare();
	}

	/** Returns the dumped ids, if any row has another one by now. */
	public @Nullable KeyMap keyMap() {
		return this.keyMap;
	}

	/** Notes that the compare step has made some rows {@link #KEPT} ones of the root. */
	public void keptRows() {
		this.keepsRows = true;
		this.mayBePartial = true;
		this.labels.add(this.hierarchy.root());
	}

	/** Returns the condition that the stored row stays as it is. */
	public Condition isKept() {
		return this.keepsRows ? hasFlag(KEPT) : Condition.NEVER;
	}

	/** Called by the read step. */
	public void hasRowsWithoutId(RowsWithoutId rows) {
		this.withoutId = rows;
	}

	public RowsWithoutId withoutId() {
		return this.withoutId;
	}

	public Condition isWithoutId() {
		return this.withoutId.exist() ? hasFlag(WITHOUT_ID) : Condition.NEVER;
	}

	/** Returns the condition that the dumped id is none that the file gives. */
	public Condition isProvisional() {
		return this.origins.allHaveIds() ? Condition.NEVER : hasFlag(PROVISIONAL);
	}

	/** Returns whether the table has the ids that the id step gave. */
	public boolean isRenumbered() {
		return this.keyMap != null;
	}

	public RowOrigins origins() {
		return this.origins;
	}

	public RivalRows rivals() {
		return this.rivals;
	}

	/**
	 * Replaces the tables by copies. A merge may start over from those that were read,
	 * and needs them as they were.
	 */
	public void continueOnCopies() {
		TemporaryTable copy = this.columns.newTable();
		database().update("insert into " + copy + " select * from " + this.table);
		renumbered(copy, this.keyMap);
		for (CollectionStage collection : collections()) {
			TemporaryTable elements = collection.newTable();
			database().update("insert into " + elements + " select * from " + collection.table());
			collection.renumbered(elements);
		}
	}

	/** Notes that rows no longer give a slot or collection. */
	public void leftOut(int position) {
		this.leftOut.set(position);
		this.mayBePartial = true;
	}

	public StageColumns columns() {
		return this.columns;
	}

	/** Returns the models that objects were labelled with. */
	public Set<ModelPlan> labels() {
		return Collections.unmodifiableSet(this.labels);
	}

	/** Returns whether any row leaves out a column that its model has. */
	public boolean isLeftOut(Slot slot) {
		return this.leftOut.get(slot.index());
	}

	public Hierarchy hierarchy() {
		return this.hierarchy;
	}

	public BoundSchema layout() {
		return this.layout;
	}

	public Database database() {
		return this.layout.database();
	}

	public TemporaryTable table() {
		return this.table;
	}

	/** Returns the table that has the dumped ids, also once they are rewritten. */
	public TemporaryTable tableAsRead() {
		return this.tableAsRead;
	}

	/** Readies the table for joins, once it is filled. */
	private void prepare() {
		database().prepare(this.table, this.rows);
	}

	public String from() {
		return this.table + " s";
	}

	public Rows all() {
		return Rows.of(from());
	}

	public Rows where(Condition condition) {
		return all().where(condition);
	}

	public List<StagedTable> tables() {
		return Collections.unmodifiableList(this.writes);
	}

	public long rows() {
		return this.rows;
	}

	public long lastSeq() {
		return this.lastSeq;
	}

	/**
	 * Returns the highest value of the first id column, if that is known without a
	 * search.
	 */
	public @Nullable Long highestId() {
		return this.highestId;
	}

	public List<CollectionStage> collections() {
		return List.copyOf(this.collections.values());
	}

	public @Nullable CollectionStage findCollection(@Nullable CollectionPlan plan) {
		return this.collections.get(plan);
	}

	/** Called by the read step, at the first object that gives the collection. */
	public CollectionStage addCollection(CollectionPlan plan) {
		return this.collections.computeIfAbsent(plan, (key) -> new CollectionStage(this, plan));
	}

	public static String name(Slot slot) {
		return "c" + slot.index();
	}

	public static List<String> names(List<Slot> slots) {
		return slots.stream().map(Stage::name).toList();
	}

	public static String column(Slot slot) {
		return "s." + name(slot);
	}

	public static List<String> columns(List<Slot> slots) {
		return Sql.qualify("s", names(slots));
	}

	public List<String> key() {
		return columns(this.hierarchy.idSlots());
	}

	/** Returns the condition that the row will be of one of these models. */
	public Condition isOf(Predicate<ModelPlan> wanted) {
		return isOneOf("s.t", wanted);
	}

	/**
	 * Returns the condition that the stored row is of one of these models. It holds for
	 * new rows too if all models are wanted.
	 */
	public Condition wasOf(Predicate<ModelPlan> wanted) {
		return isOneOf("s.o", wanted);
	}

	/**
	 * Returns the condition that an expression for a model's number names one of these
	 * models.
	 */
	public Condition isOneOf(String id, Predicate<ModelPlan> wanted) {
		List<String> ids = this.hierarchy.models()
			.stream()
			.filter(wanted)
			.map((model) -> String.valueOf(model.id()))
			.toList();
		return ids.isEmpty() ? Condition.NEVER : (ids.size() == this.hierarchy.models().size()) ? Condition.ALWAYS
				: Condition.of(id + " in (" + Sql.list(ids) + ")");
	}

	/** Returns the condition that the object gave a slot or collection. */
	public Condition isGiven(int position) {
		return isGiven("s", position);
	}

	/** Returns the same where the table has another alias. */
	public Condition isGiven(String alias, int position) {
		Condition whole = isOneOf(alias + ".m", (model) -> this.columns.positionsOf(model).get(position));
		String given = alias + ".given";
		return !this.mayBePartial ? whole : Condition.of(given + " is null")
			.and(whole)
			.or(Condition
				.of(given + " is not null and " + database().loadDialect().characterAt(given, position) + " = '1'"));
	}

	public Condition hasFlag(int flag) {
		return hasFlag("s", flag);
	}

	public Condition hasFlag(String alias, int flag) {
		return Condition.of(database().loadDialect().remainder(alias + ".flags", 2L * flag) + " >= " + flag);
	}

	/** Returns the condition that the row is an object of the dump. */
	public Condition isObject() {
		return this.mayBePartial ? hasFlag(STUB).not() : Condition.ALWAYS;
	}

	/** Returns a table that has {@code seq} and these slots, and an index on them. */
	public TemporaryTable lookup(List<Slot> slots) {
		if (Set.copyOf(slots).equals(Set.copyOf(this.hierarchy.idSlots()))) {
			return this.table;
		}
		return this.lookups.computeIfAbsent(slots, this::newLookup);
	}

	/** Returns such a table of the rows as they are now. */
	public TemporaryTable newLookup(List<Slot> slots) {
		TemporaryTable.Builder builder = database().temporary().column("seq", ColumnType.BIGINT);
		slots.forEach((slot) -> builder.column(name(slot), this.layout.type(slot)));
		TemporaryTable copy = builder.index(names(slots), "seq").create();
		database().prepare(copy, database()
			.update("insert into " + copy + " select s.seq, " + Sql.list(columns(slots)) + " from " + from()));
		return copy;
	}

	/**
	 * Sets columns of staged rows to expressions.
	 */
	public long update(List<String> columns, List<String> values, Rows rows) {
		return database().update(database().loadDialect()
			.update(new Target(this.table.name(), List.of("seq"), List.of("s.seq"), rows), columns, values));
	}

	/**
	 * Finds the first row of {@code from ... where ...}, and counts them all. A limit
	 * would tempt the planner into nested scans.
	 */
	public Optional<Found> find(Sql fromAndWhere) {
		return database()
			.first(fromAndWhere.wrap("select min(s.seq), count(*) from ", ""),
					(row) -> new Found(row.getLong(1), row.getLong(2)))
			.filter((found) -> found.count() > 0);
	}

	public Optional<Found> find(Rows rows) {
		return rows.condition().isNever() ? Optional.empty() : find(rows.toString());
	}

	public Optional<Found> find(String fromAndWhere) {
		return find(Sql.of(fromAndWhere));
	}

	/** Names a row as the dump has it. */
	public RowName name(long seq) {
		List<ColumnType> types = this.layout.types(this.hierarchy.idSlots());
		String key = Sql.list(key());
		String from = from();
		if (this.keyMap != null && this.origins.hasId(seq)) {
			key = Sql.list(
					IntStream.range(0, types.size()).mapToObj((i) -> "coalesce(x.o" + i + ", s.c" + i + ")").toList());
			from += " left join " + this.keyMap.table() + " x on x.seq = s.seq";
		}
		return database()
			.first(Sql.of("select s.t, " + key + " from " + from + " where s.seq = " + seq),
					(row) -> new RowName(this.hierarchy.models().get(row.getInt(1)).label(),
							this.layout.plainId(this.hierarchy, database().read(row, 2, types)), this.origins.of(seq),
							this.origins.hasId(seq)))
			.orElseThrow();
	}

	/** Shows some of a row's values in a message. */
	public String show(long seq, List<Slot> slots) {
		return show(this.layout, slots, Sql.list(columns(slots)) + " from " + from() + " where s.seq = " + seq);
	}

	public static String show(BoundSchema layout, List<Slot> slots, String columnsAndFrom) {
		@Nullable Object[] values = layout.database()
			.first(Sql.of("select " + columnsAndFrom), (row) -> layout.database().read(row, 1, layout.types(slots)))
			.orElseThrow();
		return Sql.tuple(IntStream.range(0, values.length).mapToObj((i) -> {
			Object value = values[i];
			return Json.show((value != null) ? layout.codec(slots.get(i)).write(value) : null);
		}).toList());
	}

	public String fieldNames(List<Slot> slots) {
		return slots.stream().map(this.hierarchy.root()::fieldName).distinct().collect(Collectors.joining(", "));
	}

	/**
	 * Rows that a search found.
	 *
	 * @param seq the first one's place in the dump
	 * @param count how many there are
	 */
	public record Found(long seq, long count) {

		public String others() {
			return (this.count > 1) ? " The same holds for " + (this.count - 1) + " more." : "";
		}

	}

	/**
	 * What the read step has put into a staging table.
	 *
	 * @param rows how many objects
	 * @param labels their models
	 * @param leftOut the positions that some object's model has and the object leaves out
	 * @param highestId the highest id, if ids are numbers that only rose
	 * @param takesListedChildren whether a dumped collection keeps its join column in
	 * these rows
	 */
	public record Contents(long rows, Set<ModelPlan> labels, BitSet leftOut, @Nullable Long highestId,
			boolean takesListedChildren) {
	}

}
