package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.database.RecursiveQueries;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * All that a deletion reaches, worked out before any row is deleted. Adding the author 1
 * follows the edges from {@code author} and lists that author's books, then follows those
 * from {@code book}, and so on until a round finds no new row.
 */
public final class DeletionPlan {

	private final StagedDump dump;

	private final DeletionGraph graph;

	private final Map<SetKey, RowsToDelete> sets = new LinkedHashMap<>();

	private final Deque<Batch> open = new ArrayDeque<>();

	private final boolean sparesDumpedRows;

	private final @Nullable DeletionPlan whole;

	private long batches;

	private DeletionPlan(StagedDump dump, DeletionGraph graph, boolean sparesDumpedRows, @Nullable DeletionPlan whole) {
		this.dump = dump;
		this.graph = graph;
		this.sparesDumpedRows = sparesDumpedRows;
		this.whole = whole;
	}

	static DeletionPlan empty(StagedDump dump, DeletionGraph graph) {
		return new DeletionPlan(dump, graph, false, null);
	}

	/**
	 * Returns an empty plan whose cascades stop at dumped rows, which have not moved to
	 * their new parents yet.
	 */
	static DeletionPlan beforeWrites(StagedDump dump, DeletionGraph graph) {
		return new DeletionPlan(dump, graph, true, null);
	}

	/**
	 * Returns an empty plan for some of this plan's rows that cannot wait. Other rows of
	 * this plan that refer to them are deleted with them, rather than standing in the
	 * way.
	 */
	DeletionPlan earlyPart() {
		return new DeletionPlan(this.dump, this.graph, false, this);
	}

	/** Returns such a plan whose cascades stop at dumped rows. */
	DeletionPlan earlyPartBeforeWrites() {
		return new DeletionPlan(this.dump, this.graph, true, this);
	}

	DeletionGraph graph() {
		return this.graph;
	}

	List<RowsToDelete> sets() {
		return this.sets.values().stream().filter((set) -> set.count() > 0).toList();
	}

	/** Gives the plan's tables back, once it is carried out. */
	void release() {
		this.dump.database().release(this.sets.values().stream().map(RowsToDelete::list).toList());
		this.sets.clear();
	}

	boolean isEmpty() {
		return sets().isEmpty();
	}

	/**
	 * Adds rows and all that cascades from them, and returns how many of them were new.
	 * @param ids selects their ids as {@code k0..}
	 * @param forGood whether rows that could be soft-deleted are removed
	 */
	long add(StoredTable table, Sql ids, Origin origin, boolean forGood) {
		TableRole role = this.graph.role(table);
		Condition soft = switch (origin) {
			case PART -> Condition.NEVER;
			// The rows of an early part are known to be removed for good.
			case MISSING -> (this.whole == null && !forGood) ? SoftDeletes.applyTo(role) : Condition.NEVER;
			case ORPHAN, CASCADED -> isSoftDeletedByCascade(role, forGood);
		};
		long added = add(role, true, soft, ids, origin) + add(role, false, soft.not(), ids, origin);
		for (Batch batch = this.open.poll(); batch != null; batch = this.open.poll()) {
			for (Dependents dependents : dependentsOf(batch.set())) {
				Condition softDeleted = areSoftDeleted(dependents, forGood);
				follow(batch, dependents, true, softDeleted);
				follow(batch, dependents, false, softDeleted.not());
			}
		}
		return added;
	}

	private long add(TableRole role, boolean soft, Condition which, Sql ids, Origin origin) {
		return which.isNever() ? 0 : add(set(role, soft), which.isAlways() ? ids : only(ids, role, which), origin);
	}

	private long add(RowsToDelete set, Sql ids, Origin origin) {
		// A row that another transaction is moving out of reach must not be deleted by
		// its id.
		if (!this.dump.dialect().lockRows(this.dump.database(), set.table().sql(), set.idColumns(), ids)) {
			return 0;
		}
		long added = set.add(ids, origin, ++this.batches);
		if (added > 0) {
			this.open.add(new Batch(set, this.batches, origin));
		}
		return added;
	}

	/** Narrows a query for ids to the affected rows of a table that meet a condition. */
	static Sql only(Sql ids, TableRole role, Condition condition) {
		List<String> id = Alias.affected(role.identity());
		Rows stored = Rows.of(Alias.affected(role.table()))
			.where(Sql.equal(id, TemporaryTable.numbered("m.k", id.size())))
			.where(condition);
		return ids.wrap("select m.* from (", ") m where " + stored.exist());
	}

	private RowsToDelete set(TableRole role, boolean soft) {
		return this.sets.computeIfAbsent(new SetKey(role.table(), soft), (key) -> new RowsToDelete(role, soft));
	}

	private Condition isSoftDeletedByCascade(TableRole role, boolean forGood) {
		Hierarchy hierarchy = role.hierarchy();
		return (forGood || hierarchy == null || this.dump.specs().removesSoftDeleted(hierarchy)) ? Condition.NEVER
				: SoftDeletes.applyTo(role);
	}

	/** Returns the dependents of all rows to be deleted. */
	List<Dependents> dependents() {
		return sets().stream().flatMap((set) -> dependentsOf(set).stream()).toList();
	}

	private List<Dependents> dependentsOf(RowsToDelete set) {
		return this.graph.from(set.table())
			.stream()
			.map((edge) -> new Dependents(set, edge, this.graph.role(edge.child().table())))
			.filter((dependents) -> !set.areSoftDeleted() || followSoftDelete(dependents))
			.toList();
	}

	/**
	 * A soft-deleted row stays to be referred to, so only the mapping cascades from it.
	 */
	private static boolean followSoftDelete(Dependents dependents) {
		DeletionEdge edge = dependents.edge();
		TableRole child = dependents.role();
		if (edge.is(Action.OWNED)) {
			return child.collection() == null || !child.collection().staysWithSoftDeletedOwner();
		}
		return !edge.byDatabase() && edge.deletesChild() && child.plan() != null
				&& !(edge.is(Action.CASCADE) && child.plan().optional());
	}

	private void follow(Batch batch, Dependents dependents, boolean soft, Condition which) {
		DeletionEdge edge = dependents.edge();
		TableRole child = dependents.role();
		if (which.isNever() || child.identity().isEmpty() || (!edge.deletesChild() && this.whole == null)
				|| (edge.is(Action.WHOLE) && batch.origin() == Origin.PART)) {
			return;
		}
		Condition wanted = which.and(isToBeDeleted(dependents, soft));
		if (wanted.isNever()) {
			return;
		}
		RowsToDelete target = set(child, soft);
		String id = TemporaryTable.aliased(Alias.affected(target.idColumns()), "k");
		String query = dependents.rows().where(wanted).where(RowsToDelete.BATCH + " = ?").select(id);
		RecursiveQueries recursion = this.dump.dialect().recursiveQueries().orElse(null);
		if (target == batch.set() && edge.via() == null && recursion != null) {
			query = recursion.closure(query, "r", childrenInSameTable(dependents, "r").where(wanted).select(id));
		}
		add(target, Sql.of(query, Sql.number(batch.number())),
				edge.is(Action.PART) ? Origin.PART : edge.is(Action.WHOLE) ? batch.origin() : Origin.CASCADED);
	}

	private Condition areSoftDeleted(Dependents dependents, boolean forGood) {
		DeletionEdge edge = dependents.edge();
		boolean softParents = dependents.parents().areSoftDeleted();
		if (edge.staysInEntity()) {
			return softParents ? Condition.ALWAYS : Condition.NEVER;
		}
		if (edge.byDatabase() || !edge.deletesChild()) {
			return Condition.NEVER;
		}
		return softParents ? SoftDeletes.applyTo(dependents.role())
				: isSoftDeletedByCascade(dependents.role(), forGood);
	}

	private Condition isToBeDeleted(Dependents dependents, boolean soft) {
		List<Condition> conditions = new ArrayList<>();
		if (!dependents.edge().deletesChild() && this.whole != null) {
			conditions.add(this.whole.removes(dependents.table(), Alias.AFFECTED));
		}
		if (this.sparesDumpedRows) {
			conditions.add(StagedRows.contain(this.dump, dependents.table())
				.or(this.dump.isMerged() ? StagedRows.contain(this.dump.asDumped(), dependents.table())
						: Condition.NEVER)
				.not());
		}
		if (soft && !dependents.edge().staysInEntity()) {
			conditions.add(SoftDeletes.isAlive(dependents.role()));
		}
		return Condition.all(conditions);
	}

	/** Returns the rows that refer to the one whose id a query has as {@code k0..}. */
	private static Rows childrenInSameTable(Dependents dependents, String query) {
		DeletionEdge edge = dependents.edge();
		RowsToDelete parents = dependents.parents();
		return Rows.of(Alias.parent(parents.table()))
			.join(Alias.affected(parents.table()),
					Sql.equal(edge.child().columns(Alias.AFFECTED), edge.parent().columns(Alias.PARENT)))
			.where(Sql.equal(Alias.parent(parents.idColumns()), parents.id(query)))
			.where(edge.parent().applies(Alias.PARENT))
			.where(edge.child().applies(Alias.AFFECTED));
	}

	/** Returns the condition that a row of a table is removed, and not soft-deleted. */
	public Condition removes(StoredTable table, String alias) {
		if (this.graph.role(table).identity().isEmpty()) {
			return Condition.any(dependents().stream()
				.filter((dependents) -> dependents.table().equals(table) && dependents.areDeletedUnlisted())
				.map((dependents) -> dependents.contain(alias))
				.toList());
		}
		RowsToDelete set = this.sets.get(new SetKey(table, false));
		return (set != null && set.count() > 0) ? set.contain(alias) : Condition.NEVER;
	}

	private record SetKey(StoredTable table, boolean soft) {
	}

	/** The rows that one query added to a set. */
	private record Batch(RowsToDelete set, long number, Origin origin) {
	}

}
