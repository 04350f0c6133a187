package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.LargeObjects;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Step 5: deletes missing rows, last spec first. Rows that others still refer to wait for
 * the specs that follow, as those may delete the referring rows; only one that stays
 * fails the load.
 * <p>
 * Takes the {@link PlannedChanges} and the {@link WrittenRows}, and gives its counts to
 * the report. Each deletion is a {@link DeletionPlan}, which passes the
 * {@link DeletionChecks} and the {@link EffectAccounting} before its {@link Removal}.
 */
public final class DeleteStep {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final Database database;

	private final DeletionGraph graph;

	private final LargeObjects largeObjects;

	private final WriteChecks checks;

	private final WrittenRows written;

	private final List<MissingRows> specs;

	private final EffectAccounting accounting;

	private final HiddenCascades hidden;

	private final UpdateCascades updates;

	private final ListGaps gaps;

	private final DeletedOriginals originals;

	private final List<UniqueValueHandover> handovers = new ArrayList<>();

	public DeleteStep(PlannedChanges changes, LoadOptions options, LoadRecorder recorder, LargeObjects largeObjects,
			WriteChecks checks, WrittenRows written, TouchedRows touched) {
		this.checks = checks;
		this.changes = changes;
		this.dump = changes.dump();
		this.options = options;
		this.recorder = recorder;
		this.database = this.dump.database();
		this.graph = new DeletionGraph(changes);
		this.largeObjects = largeObjects;
		this.written = written;
		this.originals = new DeletedOriginals(changes);

		this.specs = options.isNoDelete() ? List.of()
				: this.dump.specs()
					.deleting()
					.stream()
					.map((spec) -> new MissingRows(this.dump, changes.ids(), spec, written.realValues()))
					.toList();
		this.accounting = new EffectAccounting(this.dump, options, recorder, this.specs, touched);
		this.gaps = new ListGaps(changes, options, recorder, this.accounting, checks);
		this.hidden = new HiddenCascades(changes, this.graph, this.accounting);
		this.updates = new UpdateCascades(changes, this.graph, this.accounting, this.hidden, checks);
	}

	/**
	 * Accounts for the cascades that the writes will set off, and notes the list
	 * positions that they will empty.
	 */
	public void beforeWrites() {
		this.updates.beforeWrites();
		this.gaps.noteMoves();
	}

	/**
	 * Called once all values are written: closes up the ordered lists that lost elements,
	 * and undoes what cascades did to dumped references.
	 */
	public void afterWrites() {
		this.updates.afterWrites();
		this.gaps.close();
	}

	public void run() {
		DeletionPlan plan = removeUnlessReferredTo(leavingRows());
		long total = 0;
		for (int i = this.specs.size() - 1; i >= 0; i--) {
			this.recorder.progress("Deleting", total, 1 - (i + 1.0) / this.specs.size());
			MissingRows missing = this.specs.get(i);
			long rows = add(plan, missing);
			plan = removeUnlessReferredTo(plan);
			this.recorder.done(missing.spec().model() + ": deleted " + Texts.count(rows, "missing row"));
			total += rows;
		}
		for (CollectionStage collection : this.dump.collections()) {
			addOrphans(plan, collection);
		}
		remove(plan);
		this.accounting.finish();
		this.originals.warn(this.recorder);
	}

	/** Plans to delete the rows that dumped entities no longer have in a table. */
	private DeletionPlan leavingRows() {
		DeletionPlan plan = DeletionPlan.empty(this.dump, this.graph);
		for (StagedTable staged : this.dump.tables()) {
			if (this.changes.count(staged, Delta.Action.LEAVE) > 0) {
				String ids = this.changes.rows(staged, Delta.Action.LEAVE)
					.select(TemporaryTable.aliased(staged.stage().key(), "k"));
				plan.add(staged.table(), Sql.of(ids), Origin.PART, false);
			}
		}
		return plan;
	}

	private void addOrphans(DeletionPlan plan, CollectionStage collection) {
		ModelPlan child = collection.plan().child();
		if (child != null) {
			new Orphans(this.dump, this.changes.ids(), this.options, this.recorder, collection)
				.find(this.written.realValues())
				.ifPresent((ids) -> add(plan, child, Sql.of(ids), Origin.ORPHAN,
						this.dump.specs().listsSoftDeleted(collection.plan())));
		}
	}

	private long add(DeletionPlan plan, MissingRows missing) {
		return missing.withIdsToLock((ids) -> add(plan, missing.spec().model(), ids, Origin.MISSING,
				missing.spec().source().isIncludeHidden()));
	}

	private long add(DeletionPlan plan, ModelPlan model, Sql ids, Origin origin, boolean forGood) {
		long rows = 0;
		Hierarchy hierarchy = model.hierarchy();
		for (TablePlan root : hierarchy.rootTables()) {
			if (model.family().stream().anyMatch((member) -> member.tables().contains(root))) {
				StoredTable table = this.database.table(root.name());
				if (table.view()) {
					throw new DatasetException(Reason.UNSUPPORTED,
							model + " is mapped to the view " + table.display() + ", which cannot be loaded.",
							model.label(), null, null, null);
				}
				rows += plan.add(table,
						hierarchy.isUnion() ? DeletionPlan.only(ids, this.graph.role(table), Condition.ALWAYS) : ids,
						origin, forGood);
			}
		}
		return rows;
	}

	/** Works out what all specs would delete now, and deletes nothing. */
	public DeletionPlan rehearse() {
		DeletionPlan rehearsal = DeletionPlan.beforeWrites(this.dump, this.graph);
		this.specs.forEach((missing) -> add(rehearsal, missing));
		return rehearsal;
	}

	/**
	 * Deletes missing rows ahead of their turn, as they have a unique value that cannot
	 * wait.
	 * @param ids selects their ids as {@code k0..}
	 * @param missing what {@link #rehearse()} gave
	 */
	public void removeEarly(StagedTable staged, String ids, DeletionPlan missing) {
		Consumer<DeletionPlan> addRows = (plan) -> add(plan, staged.stage().hierarchy().root(), Sql.of(ids),
				Origin.MISSING, false);
		detachReferrers(missing, addRows);
		this.handovers.add(new UniqueValueHandover(this.changes, staged, this.graph.from(staged.table()), ids,
				this.checks, this.accounting.changes()));
		removePart(missing, addRows);
	}

	/** Called once the rows are written that the early deletions made way for. */
	public void finishHandovers() {
		this.handovers.forEach(UniqueValueHandover::finish);
		this.handovers.clear();
	}

	/**
	 * Deletes ahead of their turn the rows that dumped entities no longer have in a
	 * table.
	 */
	public void leaveEarly(StagedTable staged, String ids) {
		Consumer<DeletionPlan> addRows = (plan) -> plan.add(staged.table(), Sql.of(ids), Origin.PART, false);
		DeletionPlan leaving = leavingRows();
		detachReferrers(leaving, addRows);
		removePart(leaving, addRows);
	}

	private void detachReferrers(DeletionPlan whole, Consumer<DeletionPlan> addRows) {
		DeletionPlan reached = whole.earlyPartBeforeWrites();
		addRows.accept(reached);
		new DumpedReferrers(this.changes, this.checks).detachFrom(reached);
	}

	private void removePart(DeletionPlan whole, Consumer<DeletionPlan> addRows) {
		DeletionPlan early = whole.earlyPart();
		addRows.accept(early);
		new DumpedReferrers(this.changes, this.checks).forgetReferencesTo(early);
		remove(early);
	}

	/** Returns the plan to go on with: a new one, or this one if it has to wait. */
	private DeletionPlan removeUnlessReferredTo(DeletionPlan plan) {
		if (plan.isEmpty() || checksOf(plan).hasObstacle()) {
			return plan;
		}
		remove(plan);
		plan.release();
		return DeletionPlan.empty(this.dump, this.graph);
	}

	private DeletionChecks checksOf(DeletionPlan plan) {
		return new DeletionChecks(this.dump, this.recorder, plan, this.handovers);
	}

	private void remove(DeletionPlan plan) {
		if (plan.isEmpty()) {
			return;
		}
		List<CollectionStage> shortened = checksOf(plan).protectDump();
		checksOf(plan).findObstacle().ifPresent((failure) -> {
			throw failure;
		});
		this.accounting.add(plan);
		this.updates.beforeRemoval(plan);
		this.originals.note(plan);
		this.gaps.note(plan);
		new Removal(this.dump, plan, this.largeObjects, this.checks).run(this.hidden);
		this.accounting.afterRemoval(plan);
		shortened.forEach(this.written::rewrite);
	}

}
