package io.github.jpadatasets.internal.load;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.format.JoinedDump;
import io.github.jpadatasets.internal.load.compare.CompareStep;
import io.github.jpadatasets.internal.load.compare.OutsideFilter;
import io.github.jpadatasets.internal.load.delete.DeleteStep;
import io.github.jpadatasets.internal.load.direct.DirectLoad;
import io.github.jpadatasets.internal.load.keys.Generators;
import io.github.jpadatasets.internal.load.keys.KeyStep;
import io.github.jpadatasets.internal.load.keys.PooledIds;
import io.github.jpadatasets.internal.load.memory.MemoryArchive;
import io.github.jpadatasets.internal.load.memory.MemoryTable;
import io.github.jpadatasets.internal.load.memory.MemoryUndo;
import io.github.jpadatasets.internal.load.merge.MergeChecks;
import io.github.jpadatasets.internal.load.merge.MergeStep;
import io.github.jpadatasets.internal.load.read.ReadStep;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.BulkWrites;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.LargeObjects;
import io.github.jpadatasets.internal.load.stage.MergeBase;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.load.undo.UndoInput;
import io.github.jpadatasets.internal.load.write.WriteStep;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Loads one dump in the running transaction. The caller commits or rolls back.
 */
public final class Loader {

	private final UnitSession session;

	private final LoadOptions options;

	private final List<List<String>> allowedModels;

	private final ChangeWatch watch;

	/**
	 * Prepares a load.
	 * @param options the options, with the application's defaults filled in
	 * @param allowedModels lists of patterns, each of which a changed model must match
	 */
	public Loader(UnitSession session, LoadOptions options, List<List<String>> allowedModels, ChangeWatch watch) {
		this.session = session;
		this.options = options;
		this.allowedModels = allowedModels;
		this.watch = watch;
	}

	public LoadReport load(Resource dump, String source) {
		try {
			WriteChecks checks = new WriteChecks(this.session.database(), this.options);
			LoadRecorder recorder = newRecorder();
			if (!this.options.getConflictAnswers().isEmpty() || this.watch.isWatching()
					|| this.options.getBase() != null || this.options.getMerge() != null
					|| !new DirectLoad(this.session, this.options, recorder, checks).attempt(dump)) {
				recorder = newRecorder();
				try (UndoInput undo = new UndoInput(this.session, this.options, recorder)) {
					loadInSteps(dump, undo, recorder, checks);
				}
			}
			else {
				warnOfChangedIds(
						recorder.toReport(source).models().keySet().stream().map(this.session.models()::require),
						recorder);
			}
			return recorder.toReport(source);
		}
		finally {
			this.session.database().settle();
		}
	}

	/** Clears what is remembered under the name of the merge. */
	public void forget() {
		MemoryTable.find(this.session.database(), this.watch.journal())
			.ifPresent((memory) -> memory.forget(Objects.requireNonNull(this.options.getMerge())));
	}

	private void warnOfChangedIds(Stream<ModelPlan> loadedById, LoadRecorder recorder) {
		MemoryTable.warnOfChangedIds(this.session.database(), loadedById.map(ModelPlan::hierarchy).distinct().toList(),
				recorder);
	}

	private LoadRecorder newRecorder() {
		return new LoadRecorder(this.options, this.allowedModels, this.session.database().cancellation());
	}

	/** The steps have the numbers of the manual's page on loading. */
	private void loadInSteps(Resource file, UndoInput undo, LoadRecorder recorder, WriteChecks checks) {
		// 1. Read
		StagedDump base = readBase(recorder);
		StagedDump dump = new ReadStep(this.session, this.options, recorder).run(undo.objectsOf(file));
		MergeChecks.checkOptions(this.options, undo.isUndoFile());
		if (base != null) {
			MergeChecks.checkDump(dump);
			MergeChecks.checkBase(base, dump);
		}
		checks.disableTriggers(dump);
		if (JoinedDump.isSeed(file)) {
			dump.requireIdentities("A seed");
			dump.stages().forEach((stage) -> stage.origins().makeRelativeDatesInsertOnly());
		}
		// 2. Assign ids
		PooledIds pooled = dump.specs().replacesKeys() ? new PooledIds(dump).read() : new PooledIds(dump);
		KeyStep keyStep = new KeyStep(dump, this.options, recorder);
		NamedMerge named = (this.options.getMerge() != null)
				? NamedMerge.of(dump, base, pooled, this.options, recorder, this.watch.journal()) : null;
		AssignedIds ids = (named != null) ? named.ids() : keyStep.run();
		if (file instanceof MemoryArchive.Source snapshot) {
			recorder.overwritesKnowingly();
			MemoryArchive.restore(snapshot, dump, ids, this.options, recorder, this.watch.journal());
		}
		if (named != null) {
			dump = named.rows();
		}
		else if (base != null) {
			new KeyStep(base.asBaseOf(dump), this.options, recorder.silent()).run();
			dump = new MergeStep(dump, ids, new MergeBase(base, MergeBase.Kind.FILE), this.options, recorder).run();
		}
		if (undo.isUndoFile()) {
			MemoryTable.find(this.session.database(), this.watch.journal())
				.ifPresent((memory) -> MemoryUndo.revert(memory, undo::readMemory));
			StagedDump loaded = new ReadStep(this.session, this.options, recorder.silent()).run(undo.base(dump));
			dump = new MergeStep(dump, ids, new MergeBase(loaded, MergeBase.Kind.UNDO), this.options, recorder).run();
		}
		// 3. Compare
		PlannedChanges changes = new CompareStep(dump, ids, this.options, recorder).run();
		OutsideFilter outside = new OutsideFilter(changes, this.options, recorder);
		outside.checkBeforeWriting();
		// An undo inserts only ids that rows of this database have had.
		if (!undo.isUndoFile() && (named == null || this.options.isKeepIds())) {
			pooled.warn(changes, recorder);
		}
		if (named == null) {
			CombinedSpecs specs = dump.specs();
			warnOfChangedIds(dump.asDumped()
				.stages()
				.stream()
				.flatMap((stage) -> stage.labels().stream())
				.filter((model) -> !specs.isMatched(model) && !specs.isCopied(model)), recorder);
		}
		// 4 to 6. A missing right to move a generator must show before any row is
		// written.
		Generators generatorStep = new Generators(dump, ids, this.options);
		generatorStep.requireRights();
		this.session.database().requireRoomForLocks(dump.stages().size());
		if (named != null) {
			named.beforeWriting(changes, pooled, generatorStep, this.options);
		}
		try (TouchedRows touched = this.watch.start(changes)) {
			apply(changes, recorder, checks, touched);
		}
		outside.checkAfterWriting();
		if (named != null) {
			named.update().afterWriting();
		}
		this.watch.endOfDump(checks, recorder);
		keyStep.report(ids);
		// 7. Move id generators. No rollback undoes that, so nothing that can fail
		// follows.
		generatorStep.move(changes.writtenHierarchies(), recorder);
	}

	/** It comes first, as the session keeps how the last file spells its times. */
	private @Nullable StagedDump readBase(LoadRecorder recorder) {
		Resource base = this.options.getBase();
		if (base == null) {
			return null;
		}
		recorder.progress("Reading the base", 0, -1);
		try {
			return new ReadStep(this.session, this.options, recorder.silent()).run(base);
		}
		catch (DatasetException ex) {
			throw (ex.getReason() == Reason.CANCELLED || ex instanceof DatasetUsageException) ? ex
					: new DatasetException(ex.getReason(),
							"In its base " + Objects.requireNonNullElseGet(base.getFilename(), base::getDescription)
									+ ": " + ex.getMessage(),
							ex.getProblems(), ex);
		}
	}

	private void apply(PlannedChanges changes, LoadRecorder recorder, WriteChecks checks, TouchedRows touched) {
		LargeObjects largeObjects = new LargeObjects(this.session.layout());
		WriteStep writeStep = new WriteStep(changes, recorder, largeObjects, checks);
		DeleteStep deleteStep = new DeleteStep(changes, this.options, recorder, largeObjects, checks, writeStep,
				touched);
		writeStep.checkUniqueValues();
		touched.beforeWriting();
		// 4. Write. It comes first, so that a row has left its old parent before that
		// one's deletion cascades.
		BulkWrites bulk = new BulkWrites(this.session.database(), this.options, recorder, checks);
		bulk.beforeFilling(changes);
		writeStep.run(deleteStep);
		bulk.afterFilling();
		// 5. Delete
		deleteStep.run();
		// 6. Write deferred values, which the deletions have freed. Only then has
		// each list all its elements.
		writeStep.writeDeferredValues();
		deleteStep.afterWrites();
		writeStep.checkResult();
		largeObjects.removeReleased();
		this.session.database().loadDialect().checkDeferredConstraints(this.session.database(), () -> {
			writeStep.checkStoredRows();
			touched.afterWriting();
		});
		checks.restoreTriggers();
	}

}
