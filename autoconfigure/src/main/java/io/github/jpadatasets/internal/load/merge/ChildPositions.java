package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * A {@code mappedBy} list, whose positions are a field of its children. They merge as one
 * value, or two children that each side has appended would share a position. The side
 * that wins gives the order, and children that only the other has follow at the end.
 */
final class ChildPositions {

	/** Stands for the position of a child that a side's list lacks. */
	private static final int ABSENT = -2;

	private final Merge merge;

	private final MergedRows children;

	private final CollectionPlan plan;

	private final Slot position;

	private final List<Slot> owner;

	private final Database database;

	private final List<String> ownerColumns;

	private final List<String> idColumns;

	/** The lists whose conflict is settled, by the row that it is noted for. */
	private final RowSet settled;

	private ChildPositions(Merge merge, MergedRows children, CollectionPlan plan, Slot position) {
		this.merge = merge;
		this.children = children;
		this.plan = plan;
		this.position = position;
		this.owner = plan.inChild(plan.ownerColumns());
		this.database = merge.database();
		this.ownerColumns = TemporaryTable.numbered("o", this.owner.size());
		this.idColumns = TemporaryTable.numbered("k", children.hierarchy().idSlots().size());
		this.settled = merge.sets().empty();
	}

	static List<ChildPositions> allOf(Merge merge, MergedRows children) {
		return merge.dump()
			.session()
			.models()
			.inverseListsOf(children.hierarchy())
			.entrySet()
			.stream()
			.map((entry) -> new ChildPositions(merge, children, entry.getValue(), entry.getKey()))
			.toList();
	}

	/**
	 * Returns whether the merged rows have changed.
	 * @param changed the children that the dump has added or changed
	 */
	boolean run(RowSet changed, LostRows lost) {
		TemporaryTable lists = changedLists(changed, lost);
		if (lists == null) {
			return false;
		}
		RowSource stored = new RowSource(this.children.hierarchy().root(), "y");
		String on = Sql.equal(stored.columns(this.owner), Sql.qualify("l", this.ownerColumns));
		this.children.storedCopy().add(Rows.of(lists + " l").join(stored.from(on), on), stored.key());
		TemporaryTable entries = entries(lists, lost);
		return renumber(entries, decide(entries));
	}

	private Condition givesPlace(Side side) {
		return Condition.all(Stream.concat(Stream.of(this.position), this.owner.stream()).map(side::gives).toList());
	}

	private TemporaryTable.Builder byOwner() {
		return this.database.temporary().columns("o", this.merge.dump().layout().types(this.owner));
	}

	/** Returns the owners {@code o0..} whose lists the dump's changes may concern. */
	private @Nullable TemporaryTable changedLists(RowSet changed, LostRows lost) {
		Side dump = this.children.dump();
		Side base = this.children.base();
		List<String> queries = new ArrayList<>();
		BiConsumer<Rows, Side> add = (rows, side) -> queries.add(rows.where(Sql.notNull(side.columns(this.owner)))
			.select(TemporaryTable.aliased(side.columns(this.owner), "o")));
		if (!changed.isEmpty()) {
			Side stored = this.children.stored();
			Rows moved = changed.in(dump)
				.leftJoin(base.from(), base.sameId(dump))
				.leftJoin(stored.from(), stored.sameId(dump))
				.where(givesPlace(dump))
				.where(Condition.any(Stream.concat(Stream.of(this.position), this.owner.stream())
					.map((slot) -> dump.differs(slot, base))
					.toList()));
			Stream.of(dump, base, stored).forEach((side) -> add.accept(moved, side));
		}
		RowSet lostChildren = lost.of(this.children.hierarchy());
		if (!lostChildren.isEmpty()) {
			add.accept(lostChildren.in(base), base);
		}
		String query = String.join(" union ", queries);
		if (queries.isEmpty() || !this.database.any("(" + query + ") q")) {
			return null;
		}
		TemporaryTable lists = byOwner().index(this.ownerColumns).create();
		this.database.prepare(lists,
				this.database.update("insert into " + lists + " select distinct * from (" + query + ") q"));
		return lists;
	}

	/** Returns each child {@code k0..} of these lists with its position on each side. */
	private TemporaryTable entries(TemporaryTable lists, LostRows lost) {
		Side dump = this.children.dump();
		Side base = this.children.base();
		Side stored = this.children.stored();
		Side merged = this.children.merged();
		Condition visible = this.merge.dump().specs().bringsSoftDeleted(this.children.hierarchy()) ? Condition.ALWAYS
				: stored.hasFlag(StoredCopy.SOFT_DELETED).not();
		Condition asInBase = dump.all()
			.where(dump.sameId(base))
			.where(givesPlace(dump))
			.exist()
			.not()
			.and(lost.of(this.children.hierarchy()).has(base.seq()).not());
		Condition stays = merged.all()
			.where(merged.sameId(stored))
			.exist()
			.not()
			.and(lost.deletes(this.children.hierarchy(), stored.key()).not());
		List<String> parts = List.of(positions(lists, base, givesPlace(base), 0),
				positions(lists, dump, givesPlace(dump), 1), positions(lists, base, givesPlace(base).and(asInBase), 1),
				positions(lists, stored, visible, 2), positions(lists, merged, Condition.ALWAYS, 3),
				positions(lists, stored, visible.and(stays), 3));
		TemporaryTable entries = byOwner()
			.columns("k", this.merge.dump().layout().types(this.children.hierarchy().idSlots()))
			.column("in_base", ColumnType.BIGINT)
			.column("in_dump", ColumnType.BIGINT)
			.column("in_stored", ColumnType.BIGINT)
			.column("in_merged", ColumnType.BIGINT)
			.index(this.ownerColumns, this.idColumns.toArray(String[]::new))
			.create();
		String groups = Sql.list(this.ownerColumns) + ", " + Sql.list(this.idColumns);
		this.database.prepare(entries,
				this.database.update(
						"insert into " + entries + " select " + groups + ", max(p0), max(p1), max(p2), max(p3) from ("
								+ String.join(" union all ", parts) + ") u group by " + groups));
		return entries;
	}

	private String positions(TemporaryTable lists, Side side, Condition condition, int column) {
		List<String> positions = new ArrayList<>(Collections.nCopies(4, String.valueOf(ABSENT)));
		positions.set(column, "coalesce(" + side.column(this.position) + ", -1)");
		return side.all()
			.where(condition)
			.where(Rows.of(lists + " l")
				.where(Sql.equal(Sql.qualify("l", this.ownerColumns), side.columns(this.owner)))
				.exist())
			.select(TemporaryTable.aliased(side.columns(this.owner), "o") + ", "
					+ TemporaryTable.aliased(side.key(), "k") + ", " + TemporaryTable.aliased(positions, "p"));
	}

	/**
	 * Notes the conflicts, for the owner or, where the dump has none, for its first
	 * child. Returns each list {@code o0..} with whether the dump {@code wins} it.
	 */
	private TemporaryTable decide(TemporaryTable entries) {
		MergedRows owners = this.merge.all().get(this.plan.owner().hierarchy());
		boolean byOwner = owners != null && owners.dump().stage().rows() > 0;
		MergedRows named = byOwner ? Objects.requireNonNull(owners) : this.children;
		Side dump = named.dump();
		String groups = Sql.list(Sql.qualify("e", this.ownerColumns));
		Rows rows = Rows.of(entries + " e")
			.leftJoin(dump.from(),
					byOwner ? Sql.equal(dump.columns(this.plan.ownerSlots()), Sql.qualify("e", this.ownerColumns))
							: Sql.equal(dump.key(), Sql.qualify("e", this.idColumns)) + " and e.in_dump > " + ABSENT);
		TemporaryTable lists = byOwner().column("seq", ColumnType.BIGINT)
			.column("wins", ColumnType.INT)
			.column("contested", ColumnType.INT)
			.column("lowest", ColumnType.BIGINT)
			.index(this.ownerColumns)
			.create();
		BiFunction<String, String, String> differ = (one, other) -> "max(case when e.in_" + one + " <> e.in_" + other
				+ " then 1 else 0 end)";
		this.database
			.prepare(lists,
					this.database.update("insert into " + lists + " " + rows.select(groups + ", min(" + dump.seq()
							+ "), 1 - " + differ.apply("stored", "base") + ", " + differ.apply("dump", "base") + " * "
							+ differ.apply("stored", "base") + " * " + differ.apply("dump", "stored") + ", min("
							+ Stream.of("base", "dump", "stored")
								.map((side) -> "case when e.in_" + side + " < 0 then 1 else e.in_" + side + " end")
								.collect(Collectors.joining(", ", "least(", ")"))
							+ ")") + " group by " + groups));
		Subject subject = new Subject(Kind.CHANGED, named,
				new MergeField(byOwner ? this.plan.name() : this.plan.toString(), List.of(), List.of(),
						MergeField.Rule.WHOLE),
				"both sides changed it")
			.showing((seq) -> Stream.of("base", "dump", "stored")
				.<Object>map((side) -> order(entries, lists, seq, side))
				.toList());
		Rows contested = Rows.of(lists + " l").where("l.contested = 1 and l.seq is not null");
		Conflicts.Decision decision = this.merge.conflicts()
			.decide(subject, this.merge.sets().of(contested.where(this.settled.has("l.seq").not()), "l.seq"));
		this.settled.addAll(decision.dump());
		this.settled.addAll(decision.stored());
		this.database.update(this.merge.dump()
			.dialect()
			.update(new Target(lists.name(), this.ownerColumns, Sql.qualify("l", this.ownerColumns),
					contested.join(dump.from(), dump.seq() + " = l.seq")
						.where(this.merge.conflicts().answers().is(dump, Kind.CHANGED, Answer.DUMP))),
					List.of("wins"), List.of("1")));
		return lists;
	}

	private List<Object> order(TemporaryTable entries, TemporaryTable lists, long seq, String side) {
		BoundSchema layout = this.merge.dump().layout();
		Hierarchy hierarchy = this.children.hierarchy();
		return this.database.list(
				Sql.of(withLists(entries, lists).where("l.seq = " + seq + " and e.in_" + side + " > " + ABSENT)
					.select(Sql.qualify("e", this.idColumns)) + " order by e.in_" + side),
				(row) -> layout.plainId(hierarchy, this.database.read(row, 1, layout.types(hierarchy.idSlots()))));
	}

	private Rows withLists(TemporaryTable entries, TemporaryTable lists) {
		return Rows.of(lists + " l")
			.join(entries + " e", Sql.equal(Sql.qualify("e", this.ownerColumns), Sql.qualify("l", this.ownerColumns)));
	}

	/** A list that has just the winner's children keeps its positions, gaps too. */
	private boolean renumber(TemporaryTable entries, TemporaryTable lists) {
		String won = "case when l.wins = 1 then e.in_dump else e.in_stored end";
		String list = "partition by " + Sql.list(Sql.qualify("e", this.ownerColumns));
		String id = Sql.list(Sql.qualify("e", this.idColumns));
		String wanted = withLists(entries, lists).where("e.in_merged <> -1")
			.select(id + ", e.in_merged, case when max(case when (" + won + " = " + ABSENT + ") = (e.in_merged = "
					+ ABSENT + ") then 0 else 1 end) over (" + list + ") = 0 then " + won
					+ " else l.lowest - 1 + row_number() over (" + list
					+ " order by case when e.in_merged < 0 then 2 when " + won + " < 0 then 1 else 0 end, " + won
					+ ", greatest(e.in_dump, e.in_stored), " + id + ") end as pos");
		TemporaryTable moves = this.database.temporary()
			.columns("k", this.merge.dump().layout().types(this.children.hierarchy().idSlots()))
			.column("pos", this.merge.dump().layout().type(this.position))
			.index(this.idColumns)
			.create();
		long count = this.database.update("insert into " + moves + " select " + Sql.list(this.idColumns)
				+ ", pos from (" + wanted + ") q where q.in_merged >= 0 and q.pos >= 0 and q.pos <> q.in_merged");
		if (count > 0) {
			this.database.prepare(moves, count);
			Side merged = this.children.merged();
			List<String> moved = Sql.qualify("m", this.idColumns);
			this.children.ensureStored(Rows.of(moves + " m"), moved);
			this.children.set(List.of(this.position),
					Rows.of(moves + " m").join(merged.from(), Sql.equal(merged.key(), moved)), (slot) -> "m.pos",
					(slot) -> Condition.ALWAYS);
		}
		return count > 0;
	}

}
