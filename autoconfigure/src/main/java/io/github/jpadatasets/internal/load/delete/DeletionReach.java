package io.github.jpadatasets.internal.load.delete;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * What deleting some rows would reach, for a merge to judge before anything is written.
 * Cascades stop at dumped rows, which may yet move.
 */
public final class DeletionReach {

	private final StagedDump dump;

	private final DeletionPlan plan;

	public DeletionReach(StagedDump dump, AssignedIds ids) {
		this.dump = dump;
		Map<Stage, Delta> none = dump.stages().stream().collect(Collectors.toMap((stage) -> stage, Delta::new));
		this.plan = DeletionPlan.beforeWrites(dump, new DeletionGraph(new PlannedChanges(dump, ids, none)));
	}

	/** Adds the entities whose ids a query selects as {@code k0..}. */
	public void add(Hierarchy hierarchy, String ids) {
		for (TablePlan root : hierarchy.rootTables()) {
			StoredTable table = this.dump.database().table(root.name());
			this.plan.add(table, DeletionPlan.only(Sql.of(ids), this.plan.graph().role(table), Condition.ALWAYS),
					Origin.MISSING, this.dump.specs().removesSoftDeleted(hierarchy));
		}
	}

	/** Returns the rows of other entities that the deletion affects, or that block it. */
	public List<Referrers> referrers() {
		return this.plan.dependents().stream().filter(DeletionReach::leavesEntity).map(Referrers::new).toList();
	}

	private static boolean leavesEntity(Dependents dependents) {
		return !dependents.edge().staysInEntity() && !dependents.edge().is(Action.OWNED);
	}

	/**
	 * Finds the rows whose deletion leads to some referring rows.
	 * @param wanted gives the condition that a referring row is among those
	 * @param passes gives the condition that a row which is deleted itself hands on what
	 * was found below it
	 */
	public Causes causesOf(Function<Referrers, Condition> wanted, Function<Referrers, Condition> passes) {
		Causes causes = new Causes(wanted, passes);
		referrers().forEach((each) -> causes.add(each.dependents, wanted.apply(each)));
		boolean grown = !causes.found.isEmpty();
		while (grown) {
			grown = false;
			for (Dependents dependents : this.plan.dependents()) {
				grown |= causes.add(dependents, causes.leadsOn(dependents));
			}
		}
		return causes;
	}

	/**
	 * The rows {@code c} of one table that refer to rows to be deleted in one way.
	 */
	public static final class Referrers {

		/** What queries call the rows. */
		public static final String ALIAS = Alias.AFFECTED;

		private final Dependents dependents;

		private Referrers(Dependents dependents) {
			this.dependents = dependents;
		}

		public TableRole role() {
			return this.dependents.role();
		}

		public Rows rows() {
			return this.dependents.rows();
		}

		/** Returns the referring columns, as the catalogue names them. */
		public List<String> columns() {
			return this.dependents.edge().child().columns();
		}

		/** Returns whether such a row keeps its target from being deleted. */
		public boolean block() {
			return this.dependents.edge().blocks();
		}

		/** Returns whether the entity stays, and loses only a reference or an element. */
		public boolean survive() {
			TableRole role = role();
			return !block() && (this.dependents.edge().is(Action.SET_NULL) || role.collection() != null
					|| (role.plan() != null && role.plan().optional()));
		}

		/** Returns the condition that values of these columns refer to a deleted row. */
		public Condition areDeleted(List<String> values) {
			return this.dependents.haveValues(values);
		}

	}

	/**
	 * Those of the rows to be deleted from which certain others are reached.
	 */
	public final class Causes {

		private final Function<Referrers, Condition> wanted;

		private final Function<Referrers, Condition> passes;

		private final Map<StoredTable, RowsToDelete> found = new HashMap<>();

		private Causes(Function<Referrers, Condition> wanted, Function<Referrers, Condition> passes) {
			this.wanted = wanted;
			this.passes = passes;
		}

		private boolean add(Dependents dependents, Condition children) {
			RowsToDelete parents = dependents.parents();
			if (children.isNever()) {
				return false;
			}
			Rows rows = dependents.rows().where(children).where(containId(parents.table(), parents.id()).not());
			if (!DeletionReach.this.dump.database().any(rows.toString())) {
				return false;
			}
			return this.found.computeIfAbsent(parents.table(), (table) -> new RowsToDelete(parents.role(), false))
				.add(Sql.of(rows.select(TemporaryTable.aliased(parents.id(), "k"))), Origin.MISSING, 0) > 0;
		}

		private Condition containId(StoredTable table, List<String> id) {
			RowsToDelete rows = this.found.get(table);
			return (rows != null) ? rows.containId(id) : Condition.NEVER;
		}

		private Condition leadsOn(Dependents dependents) {
			RowsToDelete children = this.found.get(dependents.table());
			if (children == null || dependents.edge().is(Action.SET_NULL) || dependents.edge().is(Action.WHOLE)) {
				return Condition.NEVER;
			}
			return children.contain(Alias.AFFECTED)
				.and(leavesEntity(dependents) ? this.passes.apply(new Referrers(dependents)) : Condition.ALWAYS);
		}

		/** Returns the condition that the entity with an id is among them. */
		public Condition contain(Hierarchy hierarchy, List<String> id) {
			return Condition.any(hierarchy.rootTables()
				.stream()
				.map((root) -> containId(DeletionReach.this.dump.database().table(root.name()), id))
				.toList());
		}

		/** Names a row through which an entity's deletion gets there. */
		public Optional<RowName> firstReferrer(Hierarchy hierarchy, Function<List<String>, Condition> hasId) {
			return referrers().stream()
				.filter((each) -> each.dependents.parents().role().hierarchy() == hierarchy
						&& each.dependents.parents().role().plan() != null)
				.flatMap((each) -> new AffectedRows(each.role(),
						each.rows()
							.where(hasId.apply(each.dependents.parents().id()))
							.where(this.wanted.apply(each).or(leadsOn(each.dependents))))
					.first()
					.stream())
				.findFirst();
		}

	}

}
