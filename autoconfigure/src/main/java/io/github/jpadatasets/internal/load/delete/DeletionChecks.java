package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.rows.DuplicateIds;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * What must hold before a plan may be carried out: it removes nothing that the dump has,
 * and no row that stays refers to a deleted one. Each failure names the rows.
 */
final class DeletionChecks {

	private final StagedDump dump;

	private final LoadRecorder recorder;

	private final DeletionPlan plan;

	private final List<UniqueValueHandover> handovers;

	/**
	 * Prepares the checks.
	 * @param handovers tell the dumped references that mean another row than a deleted
	 * one
	 */
	DeletionChecks(StagedDump dump, LoadRecorder recorder, DeletionPlan plan, List<UniqueValueHandover> handovers) {
		this.dump = dump;
		this.recorder = recorder;
		this.plan = plan;
		this.handovers = handovers;
	}

	/**
	 * Fails if the plan would remove a dumped row, reference or join row. Returns the
	 * lists that lose elements under {@code ignore_missing_m2m}.
	 */
	List<CollectionStage> protectDump() {
		List<CollectionStage> shortened = new ArrayList<>();
		for (Dependents dependents : this.plan.dependents()) {
			DeletionEdge edge = dependents.edge();
			if (edge.via() == null
					&& (edge.is(Action.CASCADE) || edge.is(Action.SET_NULL) || edge.is(Action.RESTRICT))) {
				this.dump.tablesFor(dependents.table()).forEach((staged) -> protectReferences(dependents, staged));
				StagedRows.collectionsIn(this.dump, dependents.table())
					.forEach((collection) -> collection.slotsOf(edge.child().columns())
						.ifPresent((slots) -> protectJoinRows(dependents, collection, slots, shortened)));
			}
		}
		for (RowsToDelete set : this.plan.sets()) {
			refuseDuplicateIds(set);
			Stream.of(this.dump, this.dump.asDumped())
				.distinct()
				.forEach((rows) -> rows.tablesFor(set.table()).forEach((staged) -> protectRows(set, staged)));
		}
		return shortened;
	}

	/** Rows are deleted by id, which would also hit another row that has the same. */
	private void refuseDuplicateIds(RowsToDelete set) {
		ModelPlan model = set.role().model();
		if (set.role().plan() != null && model != null
				&& !DuplicateIds.areRuledOut(set.table(), set.idColumns(), this.dump.database())) {
			DuplicateIds.refuseAmong(model.hierarchy(), set.id(), set.listed().from(), this.dump.layout());
		}
	}

	private void protectRows(RowsToDelete set, StagedTable staged) {
		Stage stage = staged.stage();
		Rows dumped = set.listed()
			.join(stage.from(), Sql.equal(stage.key(), set.id()))
			.where(staged.isPresent())
			.where(stage.isObject().or(stage.hasFlag(Stage.LISTED)));
		stage.find(dumped).ifPresent((found) -> {
			Rows row = StagedRows.counterpart(staged, Alias.AFFECTED).where("s.seq = " + found.seq());
			throw stage.name(found.seq())
				.failure(Reason.CONSTRAINT, null,
						"the row is in the dump, and deleting "
								+ cause(staged.table(), row.exist()).orElse("the missing rows")
								+ " would cascade to it." + found.others());
		});
	}

	private void protectReferences(Dependents dependents, StagedTable staged) {
		Stage stage = staged.stage();
		DeletionEdge edge = dependents.edge();
		List<Slot> slots = staged.slotsOf(edge.child().columns()).orElse(null);
		if (slots == null || stage.hierarchy().idSlots().containsAll(slots)) {
			return;
		}
		Rows referring = StagedRows.giving(staged, slots)
			.where(edge.child().coversAllRows() ? Condition.ALWAYS
					: StagedRows.stored(staged).where(edge.child().applies(Alias.AFFECTED)).exist())
			.where(meanDeletedRow(dependents, Stage.columns(slots)));
		stage.find(referring).ifPresent((found) -> {
			Rows row = stage.all()
				.where(Sql.equal(edge.parent().columns(Alias.AFFECTED), Stage.columns(slots)))
				.where("s.seq = " + found.seq());
			throw stage.name(found.seq())
				.failure(Reason.CONSTRAINT, stage.fieldNames(slots),
						refersToDeleted(dependents, stage.show(found.seq(), slots), found)
								+ cause(edge.parent().table(), row.exist())
									.map((name) -> " It is deleted by cascade from " + name + ".")
									.orElse(""));
		});
	}

	private void protectJoinRows(Dependents dependents, CollectionStage collection, List<Slot> slots,
			List<CollectionStage> shortened) {
		CollectionPlan field = collection.plan();
		List<Condition> binding = field.associations()
			.stream()
			.filter((association) -> association.slots().equals(slots)
					&& association.target().hierarchy() == dependents.parents().role().hierarchy())
			.map((association) -> this.plan.graph().mayDangle(field, association) ? Condition.NEVER
					: association.applies(collection::column))
			.toList();
		Condition lost = meanDeletedRow(dependents, collection.columns(slots))
			.and(binding.isEmpty() ? Condition.ALWAYS : Condition.any(binding));
		if (!this.dump.specs().isLenient(field)) {
			collection.find(lost).ifPresent((found) -> {
				throw collection.ownerOf(found.seq())
					.failure(Reason.CONSTRAINT, field.name(),
							refersToDeleted(dependents, collection.show(found.seq(), slots), found));
			});
		}
		else if (new MissingTargets(this.dump, this.recorder).skip(collection, lost.text()) > 0
				&& field.kind() == CollectionPlan.Kind.LIST) {
			shortened.add(collection);
		}
	}

	private Condition meanDeletedRow(Dependents dependents, List<String> dumpedValues) {
		return dependents.haveValues(dumpedValues)
			.and(Condition
				.any(this.handovers.stream().map((each) -> each.isPassed(dependents.edge(), dumpedValues)).toList())
				.not());
	}

	private static String refersToDeleted(Dependents dependents, String id, Stage.Found found) {
		return "refers to " + dependents.parents().role().name() + " " + id + ", which the load would delete."
				+ found.others() + " Add that row to the dump, or narrow the spec that deletes it.";
	}

	/**
	 * Names the row whose deletion cascades to an affected row that meets a condition.
	 */
	private Optional<String> cause(StoredTable table, Condition condition) {
		return this.plan.dependents()
			.stream()
			.filter((dependents) -> dependents.edge().is(Action.CASCADE) && dependents.table().equals(table))
			.flatMap((dependents) -> dependents.parents()
				.role()
				.names(Alias.PARENT, Sql.of(dependents.rows().where(condition).toString()), 1)
				.stream())
			.findFirst()
			.map(RowName::toString);
	}

	/** Returns whether a row that stays refers to one to be deleted. */
	boolean hasObstacle() {
		return this.plan.dependents().stream().anyMatch((dependents) -> firstReferredTo(dependents) > 0);
	}

	/** Returns the failure for such rows, if there are any. */
	Optional<DatasetException> findObstacle() {
		List<Problem> obstacles = new ArrayList<>();
		RowName first = null;
		for (Dependents dependents : this.plan.dependents()) {
			long number = firstReferredTo(dependents);
			if (number > 0) {
				RowName row = dependents.parents().name(number);
				AffectedRows referrers = new AffectedRows(dependents.role(),
						staying(dependents).where(RowsToDelete.NUMBER + " = " + number));
				obstacles.add(new Problem(row + " cannot be deleted: it is still referred to by " + referrers.list()
						+ " through " + dependents.role().fieldsOf(dependents.edge().child().columns()) + "."
						+ dependents.role().advice(), row.model(), row.key(), null));
				first = (first != null) ? first : row;
			}
		}
		return Optional.ofNullable(first)
			.map((row) -> new StillReferredTo(obstacles.get(0).message()
					+ " Delete those rows with a delete_missing spec, or keep " + row + " in the dump.", obstacles));
	}

	/** Returns the number of the first row that such rows refer to, or 0. */
	private long firstReferredTo(Dependents dependents) {
		return dependents.edge().blocks()
				? this.dump.database().number(staying(dependents).select("min(" + RowsToDelete.NUMBER + ")")) : 0;
	}

	private Rows staying(Dependents dependents) {
		return dependents.rows().where(isNoObstacle(dependents).not());
	}

	/** A referring row may be deleted too, lose the reference, or be free to dangle. */
	private Condition isNoObstacle(Dependents referring) {
		DeletionEdge edge = referring.edge();
		List<Condition> conditions = new ArrayList<>(List.of(this.plan.removes(referring.table(), Alias.AFFECTED)));
		this.plan.dependents()
			.stream()
			.filter((other) -> other.edge().is(Action.SET_NULL) && other.edge().child().hasColumnsOf(edge.child()))
			.forEach((other) -> conditions.add(other.contain(Alias.AFFECTED)));
		if (edge.is(Action.RESTRICT_UNLESS_DUMPED)) {
			conditions.add(StagedRows.contain(this.dump.asDumped(), referring.table()));
		}
		return Condition.any(conditions);
	}

}
