package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.Tally;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.MergeBase;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;

/**
 * Between steps 2 and 3 of a merge: works out, from the dump, its base and the stored
 * rows, what the dump has changed and the database has not.
 * <p>
 * Takes the dump and the base, both with the ids of this database, and gives a
 * {@link StagedDump} of only the rows and fields to write, with the ids to delete. It
 * changes no stored row, and locks those that it reads.
 */
public final class MergeStep {

	private final Merge merge;

	private final LoadOptions options;

	public MergeStep(StagedDump dump, AssignedIds ids, MergeBase base, LoadOptions options, LoadRecorder recorder) {
		this.options = options;
		if (base.kind() != MergeBase.Kind.MEMORY) {
			MergeChecks.refuseBoth(options);
		}
		if (base.kind() == MergeBase.Kind.FILE && base.rows().replacesIds()) {
			// Both sides have deleted these, and their ids may be those of other rows.
			base.rows()
				.stages()
				.forEach((stage) -> dump.database()
					.update(dump.dialect()
						.delete(new Target(stage.table().name(), List.of("seq"), List.of("s.seq"),
								stage.where(stage.hasFlag(Stage.GONE))))));
		}
		recorder.overwritesKnowingly();
		RowSets sets = new RowSets(dump.database());
		Map<Hierarchy, MergedRows> all = new LinkedHashMap<>();
		Stream
			.of(dump.stages().stream().map(Stage::hierarchy), base.rows().stages().stream().map(Stage::hierarchy),
					dump.specs().specs().stream().map((spec) -> spec.model().hierarchy()))
			.flatMap((hierarchies) -> hierarchies)
			.forEach((each) -> all.computeIfAbsent(each, (hierarchy) -> new MergedRows(dump, stageOf(dump, hierarchy),
					stageOf(base.rows(), hierarchy), sets)));
		this.merge = new Merge(dump, ids, base.kind(), all, sets, new Conflicts(new Answers(dump, options)), recorder);
		// What a load skips must not look like a change of the database's.
		new MissingTargets(dump, recorder).skipMissingReferences();
		new MissingTargets(base.rows(), recorder.silent()).skipMissingReferences();
	}

	private static Stage stageOf(StagedDump dump, Hierarchy hierarchy) {
		return Objects.requireNonNullElseGet(dump.findStage(hierarchy), () -> new Stage(hierarchy, dump.layout()));
	}

	/**
	 * Returns the dumped rows that need new ids, as their conflict has the answer both,
	 * or as they come back while another row has their id. Each table has their
	 * {@code seq}.
	 */
	public Map<Hierarchy, TemporaryTable> rowsToKeepBoth() {
		Map<Hierarchy, TemporaryTable> found = new LinkedHashMap<>();
		Answers answers = this.merge.conflicts().answers();
		if (answers.has(Answer.BOTH) || answers.has(Answer.DUMP)) {
			this.merge.all().forEach((hierarchy, rows) -> {
				TemporaryTable table = new RowMerge(this.merge, rows).needingNewIds().table();
				if (table != null) {
					found.put(hierarchy, table);
				}
			});
		}
		return found;
	}

	public StagedDump run() {
		this.merge.recorder().progress("Merging", 0, -1);
		Collection<MergedRows> all = this.merge.all().values();
		all.forEach(this.merge.conflicts().answers()::requireRows);
		List<BooleanSupplier> checks = new ArrayList<>();
		Map<MergedRows, RowSet> changed = new HashMap<>();
		for (MergedRows rows : all) {
			RowMerge rowMerge = new RowMerge(this.merge, rows);
			rowMerge.run();
			changed.put(rows, rowMerge.changed());
			for (ListedChildren children : ListedChildren.collectionsOf(this.merge, rows)) {
				RowSet settled = this.merge.sets().empty();
				checks.add(() -> children.run(rows, settled));
			}
			checks.add(new DeletedTargets(this.merge, rows, rowMerge.deleted())::run);
		}
		LostRows lost = new LostRows(this.merge, !this.options.isNoDelete());
		checks.add(lost::run);
		for (MergedRows rows : all) {
			ChildPositions.allOf(this.merge, rows)
				.forEach((lists) -> checks.add(() -> lists.run(Objects.requireNonNull(changed.get(rows)), lost)));
			Cycles.allOf(this.merge, rows).forEach((cycles) -> checks.add(cycles::run));
			checks.add(UniqueClashes.check(this.merge, rows, lost));
		}
		settle(checks);
		this.merge.conflicts().conclude(this.merge.recorder());
		all.forEach(this::dropUnchanged);
		all.forEach((rows) -> PassedValues.keep(this.merge, rows));
		StagedDump dump = this.merge.dump();
		return dump.merged(all.stream()
			.filter((rows) -> dump.findStage(rows.hierarchy()) != null || !rows.isEmpty())
			.map(this::finish)
			.toList(), lost.toDelete());
	}

	/**
	 * An answer changes the merged rows, which may cause or end other conflicts. So the
	 * checks run until none changes anything.
	 */
	private void settle(List<BooleanSupplier> checks) {
		Runnable forgetOpen = this.merge.conflicts().mark();
		boolean changed = true;
		while (changed) {
			forgetOpen.run();
			changed = false;
			for (BooleanSupplier check : checks) {
				changed |= check.getAsBoolean();
			}
		}
	}

	private void dropUnchanged(MergedRows rows) {
		Side merged = rows.merged();
		if (!rows.isEmpty()) {
			Side stored = rows.stored();
			Differences differences = new Differences(merged, stored, rows.fields(), this.merge.sets());
			Condition changes = this.merge.isUndo()
					? differences.inContent().or(differences.inAny(MergeField::isLastModified))
					: differences.inContent();
			rows.remove(this.merge.sets()
				.of(merged.all()
					.join(stored.from(), stored.sameId(merged))
					.where(rows.isPartial(merged))
					.where(changes.not()), "s.seq"));
		}
	}

	/** Counts the rows that are not written. */
	private Stage finish(MergedRows rows) {
		Stage stage = rows.finish();
		Side dump = rows.dump();
		Tally tally = this.merge.recorder().tally();
		if (rows.hierarchy().models().size() > 1 || stage.lastSeq() > dump.stage().lastSeq()) {
			this.merge.database()
				.stream(Sql.of(dump.all().where(rows.writes(dump.seq()).not()).select(dump.model() + ", count(*)")
						+ " group by " + dump.model()),
						(row) -> tally.addUnchanged(rows.hierarchy().models().get(row.getInt(1)), row.getLong(2)));
		}
		else if (dump.stage().rows() > 0) {
			tally.addUnchanged(rows.hierarchy().root(), dump.stage().rows() - stage.rows());
		}
		return stage;
	}

}
