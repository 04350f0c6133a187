package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.TableHooks.Operation;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;

/**
 * Passes unique values that others refer to from missing rows to dumped ones. Say the
 * missing country 1 and the dumped country 2 both have the code {@code CH}. A dumped city
 * that refers to {@code CH} means country 2, so its reference is cleared while country 1
 * is deleted, and comes back once country 2 is written.
 */
final class UniqueValueHandover {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final Database database;

	private final StagedTable parent;

	/** For each edge, the values {@code v0..} that pass. */
	private final Map<DeletionEdge, TemporaryTable> passed = new LinkedHashMap<>();

	private final WriteChecks checks;

	private final DeletionChanges report;

	private final List<Runnable> restores = new ArrayList<>();

	/**
	 * Clears the dump's references.
	 * @param missingIds the query for the ids of the missing rows
	 */
	UniqueValueHandover(PlannedChanges changes, StagedTable parent, List<DeletionEdge> edges, String missingIds,
			WriteChecks checks, DeletionChanges report) {
		this.checks = checks;
		this.report = report;
		this.changes = changes;
		this.dump = changes.dump();
		this.database = this.dump.database();
		this.parent = parent;
		for (DeletionEdge edge : edges) {
			parent.slotsOf(edge.parent().columns())
				.filter((slots) -> edge.via() == null && !slots.containsAll(parent.stage().hierarchy().idSlots()))
				.ifPresent((slots) -> findValues(edge, slots, missingIds));
		}
		for (DeletionEdge edge : this.passed.keySet()) {
			DeletionEdge.End end = edge.child();
			this.dump.tablesFor(end.table())
				.forEach((child) -> child.slotsOf(end.columns())
					.filter((slots) -> !child.stage().hierarchy().idSlots().containsAll(slots))
					.ifPresent((slots) -> detach(edge, child, slots)));
			StagedRows.collectionsIn(this.dump, end.table())
				.forEach((collection) -> collection.slotsOf(end.columns())
					.ifPresent((slots) -> detach(edge, collection, slots)));
		}
	}

	private void findValues(DeletionEdge edge, List<Slot> slots, String missingIds) {
		TemporaryTable values = this.database.temporary()
			.columns("v", this.dump.layout().types(slots))
			.index(TemporaryTable.numbered("v", slots.size()))
			.create();
		Rows takers = this.parent.stage()
			.where(this.parent.isPresent())
			.join(Alias.parent(this.parent.table()),
					Sql.equal(edge.parent().columns(Alias.PARENT), Stage.columns(slots)))
			.where(Sql.tuple(Alias.parent(this.parent.keyColumns())) + " in (" + missingIds + ")");
		long rows = this.database
			.update("insert into " + values + " " + takers.select("distinct " + Sql.list(Stage.columns(slots))));
		if (rows > 0) {
			this.database.prepare(values, rows);
			this.passed.put(edge, values);
		}
	}

	/** Returns the condition that values along an edge pass to a dumped row. */
	Condition isPassed(DeletionEdge edge, List<String> values) {
		TemporaryTable table = this.passed.get(edge);
		return (table == null) ? Condition.NEVER
				: Rows.of(table + " hv")
					.where(Sql.equal(TemporaryTable.numbered("hv.v", values.size()), values))
					.exist();
	}

	private void detach(DeletionEdge edge, StagedTable child, List<Slot> slots) {
		Rows referring = StagedRows.giving(child, slots).where(isPassed(edge, Stage.columns(slots)));
		Rows referringAlready = referring.where(StagedRows.stored(child)
			.where(isPassed(edge, edge.child().columns(Alias.AFFECTED)))
			.where(edge.child().applies(Alias.AFFECTED))
			.exist());
		Stage.Found found = child.stage().find(referringAlready).orElse(null);
		if (found == null) {
			return;
		}
		List<Slot> nullable = slots.stream()
			.filter((slot) -> child.slots().contains(slot) && child.takesTemporaryNull(slot.column()))
			.toList();
		if (nullable.isEmpty()) {
			throw refusal(edge, child.stage(), slots, found);
		}
		this.report.reportRetargeted(child.stage());
		StagedRows.update(child, child.setNull(referringAlready, nullable), referringAlready, this.checks);
		// Rows that change anyway get the reference back with their update.
		Rows cleared = referring.where(this.changes.needs(child, Delta.Action.INSERT, Delta.Action.UPDATE).not())
			.where(StagedRows.stored(child).where(child.differs(Alias.AFFECTED, nullable)).exist());
		this.restores
			.add(() -> StagedRows.update(child, child.update(cleared, nullable, Stage::column), cleared, this.checks));
	}

	private DatasetException refusal(DeletionEdge edge, Stage child, List<Slot> slots, Stage.Found found) {
		Stage target = this.parent.stage();
		return child.name(found.seq())
			.failure(Reason.CONSTRAINT, child.fieldNames(slots), "refers to " + child.show(found.seq(), slots)
					+ ", which passes from a " + target.hierarchy() + " that the load deletes to another."
					+ " The association is required, or other rows refer to its column, so it cannot be cleared in between."
					+ found.others() + " If both are the same row under different ids, give " + target.hierarchy()
					+ " a match_by on " + target.fieldNames(this.parent.slotsOf(edge.parent().columns()).orElseThrow())
					+ ".");
	}

	/** The collection counts as changed from here on, and so is written again. */
	private void detach(DeletionEdge edge, CollectionStage collection, List<Slot> slots) {
		CollectionPlan plan = collection.plan();
		Delta delta = this.changes.of(collection.owner());
		if (delta.isAllNew()) {
			return;
		}
		delta.addChanged(plan,
				Rows.of(collection.from())
					.where(isPassed(edge, collection.columns(slots)))
					.where(delta.changes(plan).not()));
		if (!plan.ownerColumns().containsAll(slots)) {
			List<String> columns = Stream.concat(plan.ownerColumns().stream(), slots.stream())
				.distinct()
				.map(Slot::column)
				.toList();
			Rows joinRows = collection.stored(Alias.JOIN_ROW)
				.where(collection.isGiven())
				.where(isPassed(edge, edge.child().columns(Alias.JOIN_ROW)));
			if (collection.owner().find(joinRows).isPresent()) {
				this.report.reportRetargeted(collection.owner());
			}
			this.checks.prepare(collection.stored());
			this.database.update(this.dump.dialect()
				.delete(new Target(plan.table(), columns, Sql.qualify(Alias.JOIN_ROW, columns), joinRows)));
			this.checks.verify(collection.stored(), Operation.DELETE,
					() -> collection.owner().find(joinRows).map((found) -> collection.owner().name(found.seq())));
		}
	}

	/** Restores the references of unchanged rows, once their new targets are written. */
	void finish() {
		this.restores.forEach(Runnable::run);
	}

}
