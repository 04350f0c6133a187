package io.github.jpadatasets.internal.load.memory;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.keys.KeyStep;
import io.github.jpadatasets.internal.load.keys.PooledIds;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.RememberedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Step 2 under a memory. A dumped row takes its remembered id, or a fresh one where its
 * own is not free. Some of that shows only once the rows have ids, so the step can start
 * over from the dumped ids.
 */
final class LocalIds {

	private final StagedDump read;

	private final Recall recall;

	private final LoadOptions options;

	private final Map<Stage, IdChoices> choices = new LinkedHashMap<>();

	/** Each gives a stage or a collection its dumped ids back. */
	private final List<Runnable> resets = new ArrayList<>();

	/** Those of them that make a copy, which the first round needs too. */
	private final List<Runnable> copies = new ArrayList<>();

	private boolean ran;

	LocalIds(StagedDump read, Recall recall, LoadOptions options) {
		this.read = read;
		this.recall = recall;
		this.options = options;
		for (Stage stage : read.stages()) {
			keepAsRead(stage);
			this.choices.put(stage, remember(stage));
		}
	}

	/**
	 * The id step takes insert-only values out of the rows whose id is stored. Such a row
	 * may yet get a fresh id, so where there are any, the step works on copies.
	 */
	private void keepAsRead(Stage stage) {
		boolean copies = !stage.origins().relativeDates().isEmpty() || this.read.specs()
			.specs()
			.stream()
			.anyMatch((spec) -> spec.model().hierarchy() == stage.hierarchy() && !spec.insertOnlyFields().isEmpty());
		List<Runnable> own = new ArrayList<>();
		TemporaryTable table = stage.table();
		own.add(() -> stage.renumbered(copies ? copy(table, stage.columns().newTable()) : table, null));
		for (CollectionStage collection : stage.collections()) {
			TemporaryTable elements = collection.table();
			own.add(() -> collection.renumbered(copies ? copy(elements, collection.newTable()) : elements));
		}
		if (copies) {
			this.copies.addAll(own);
		}
		this.resets.addAll(own);
	}

	private TemporaryTable copy(TemporaryTable from, TemporaryTable to) {
		this.read.database().update("insert into " + to + " select " + Sql.list(from.columns()) + " from " + from);
		return to;
	}

	private IdChoices remember(Stage stage) {
		IdChoices made = new IdChoices(stage);
		KnownRows known = this.recall.of(stage.hierarchy());
		if (known != null) {
			Condition isMatched = stage.isOf(this.read.specs()::isMatched);
			Condition chosen = isMatched.or(Condition.of("not (" + Sql.equal(known.source(), known.local()) + ")"));
			if (!isMatched.isNever() || this.recall.renumbered().contains(stage.hierarchy())) {
				made.remember(known.bySource(stage).where(chosen), known);
				made.idsDiffer();
			}
		}
		return made;
	}

	/** Gives fresh ids to the new rows whose own are another row's, or may become so. */
	void renumberNewRows(PooledIds pooled) {
		this.choices.forEach((stage, made) -> {
			KnownRows known = this.recall.of(stage.hierarchy());
			Rows unknown = stage.where(stage.isOf((model) -> !this.read.specs().isMatched(model)))
				.where(stage.isProvisional().not())
				.where((known != null) ? known.all().where(Sql.equal(known.source(), stage.key())).exist().not()
						: Condition.ALWAYS);
			Condition unsafe = this.options.isKeepIds() ? Condition.NEVER
					: pooled.isUnsafe(stage).and(StoredRows.exists(stage.hierarchy(), stage.key()).not());
			made.renumber(unknown.where(unsafe.or((known != null) ? known.gives(stage) : Condition.NEVER)));
		});
	}

	IdChoices of(Stage stage) {
		return Objects.requireNonNull(this.choices.get(stage));
	}

	/** Gives the staged rows their ids. */
	Assigned assign(LoadRecorder recorder) {
		Map<Hierarchy, RememberedIds> remembered = new LinkedHashMap<>();
		this.recall.known()
			.forEach((hierarchy, known) -> remembered.put(hierarchy, new RememberedIds(known.table(), null,
					this.recall.renumbered().contains(hierarchy) && !looksUpInSeeds(hierarchy))));
		this.choices.forEach((stage, made) -> {
			KnownRows known = this.recall.of(stage.hierarchy());
			remembered.put(stage.hierarchy(),
					new RememberedIds((known != null) ? known.table() : null, made.name(), made.differ()));
		});
		StagedDump dump = new StagedDump(this.read.session(), this.read.specs().remembering(remembered),
				this.read.stages());
		this.read.storedLookups().forEach((hierarchy, failure) -> {
			if (dump.specs().remembered(hierarchy).differ()) {
				throw failure.apply(dump.specs().whyKeysDiffer(hierarchy.root()));
			}
		});
		KeyStep step = new KeyStep(dump, this.options, recorder);
		if (!this.ran) {
			step.flagInsertOnly();
		}
		(this.ran ? this.resets : this.copies).forEach(Runnable::run);
		this.ran = true;
		return new Assigned(dump, step.assignIds());
	}

	/** Seeds that refer to another file's row by a changed id are loaded as one dump. */
	private boolean looksUpInSeeds(Hierarchy hierarchy) {
		return this.options.isKeepIds() && this.read.storedLookups().containsKey(hierarchy);
	}

	/**
	 * A dump with local ids.
	 *
	 * @param dump its stages, under specs that know of the memory
	 * @param ids the ids that differ from the dumped ones
	 */
	record Assigned(StagedDump dump, AssignedIds ids) {
	}

}
