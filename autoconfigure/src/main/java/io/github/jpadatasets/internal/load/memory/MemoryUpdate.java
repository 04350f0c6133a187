package io.github.jpadatasets.internal.load.memory;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.SpecFilter;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Brings the memory in step with a merge, in its transaction.
 */
public final class MemoryUpdate {

	private final MemoryTable memory;

	private final String name;

	private final Recall recall;

	/** The entries that the dump changes or lacks. */
	private final Map<Hierarchy, KnownRows> rest;

	private final StagedDump dump;

	private final AssignedIds ids;

	private final PendingEntries pending;

	MemoryUpdate(MemoryTable memory, String name, Recall recall, Map<Hierarchy, KnownRows> rest,
			LocalIds.Assigned assigned, PendingEntries pending) {
		this.memory = memory;
		this.name = name;
		this.recall = recall;
		this.rest = rest;
		this.dump = assigned.dump();
		this.ids = assigned.ids();
		this.pending = pending;
	}

	/**
	 * Forgets the rows that the dump has lost, while the filters still find them. One
	 * that is kept by a conflict's answer is the target's own from now on.
	 */
	public void beforeWriting(PlannedChanges changes, LoadOptions options) {
		this.rest.values().forEach((known) -> new ReplacedTargets(changes, known, isDumped(known)).refuse());
		for (ResolvedSpec spec : options.isNoDelete() ? List.<ResolvedSpec>of() : this.dump.specs().deleting()) {
			KnownRows known = this.rest.get(spec.model().hierarchy());
			if (known != null) {
				Rows lacking = known.entries().where(isDumped(known).not());
				RowSource stored = new RowSource(spec.model(), "r");
				this.pending.remove(lacking.where("k.state = " + KnownRows.STORED),
						stored.exists(new SpecFilter(this.dump, this.ids, spec).filter()
							.matches(stored, this.dump.session().scope(spec.source().isIncludeHidden()))
							.wrap(Sql.equal(stored.key(), known.local()) + " and ", "")));
				if (selectsAll(spec)) {
					this.pending.remove(lacking.where("k.state <> " + KnownRows.STORED));
				}
			}
		}
		changes.dump().stages().forEach((stage) -> keepFromOtherNames(stage, changes.of(stage)));
	}

	private Condition isDumped(KnownRows known) {
		return known.isIn(this.dump.findStage(known.hierarchy()));
	}

	private boolean selectsAll(ResolvedSpec spec) {
		return spec.model().parent() == null && spec.source().getFilter().isEmpty()
				&& (spec.model().hierarchy().tenant() == null || this.dump.session().tenant() == null);
	}

	/** An entry under another name with the id of a new row is that of a deleted one. */
	private void keepFromOtherNames(Stage stage, Delta delta) {
		Rows others = this.memory
			.where(this.memory.isOf(List.of(stage.hierarchy())).and(this.memory.isNamed(this.name).not()));
		if (!delta.isEmpty() && this.dump.database().any(others.toString())) {
			Rows inserted = this.pending.of(stage.hierarchy()).join(stage.from(), "s.seq = p.seq").where(delta.isNew());
			this.pending.change(others.where("m.gone = 0").where(inserted.where("p.local_id = m.local_id").exist()),
					Map.of("gone", "1"));
		}
	}

	public void afterWriting() {
		for (Stage stage : this.dump.stages()) {
			KnownRows known = this.recall.of(stage.hierarchy());
			Condition replaced = (known == null) ? Condition.NEVER
					: known.all()
						.where(Sql.equal(known.local(), stage.key()))
						.where("k.state = " + KnownRows.REPLACED)
						.exist();
			if (!this.pending.isEmpty()) {
				Rows said = this.pending.of(stage.hierarchy()).join(stage.from(), "s.seq = p.seq");
				this.pending.markGone(said.where(StoredRows.exists(stage.hierarchy(), stage.key()).not()));
				this.pending.markGone(said.where(replaced));
			}
		}
		if (this.dump.replacesIds() && !this.recall.known().isEmpty()) {
			this.pending.takeSourceIds();
		}
		this.rest.values().forEach(this::forgetCascaded);
		this.recall.known().values().forEach(this::noteDeletions);
		this.pending.apply();
	}

	/** The dump has deleted these rows by cascade, so they are new if they return. */
	private void forgetCascaded(KnownRows known) {
		this.pending.remove(known.entries()
			.where("k.state = " + KnownRows.STORED)
			.where(known.isStored(known.local()).not())
			.where(isDumped(known).not()));
	}

	/** Notes the rows that the target has deleted, and those that are back. */
	private void noteDeletions(KnownRows known) {
		Condition wasAbsent = Condition.of("k.state = " + KnownRows.DELETED)
			.or(Condition.of("k.gone = 1 and k.state = " + KnownRows.STORED));
		if (this.dump.database().any(known.all().where(wasAbsent).toString())) {
			KnownRows some = known.only(wasAbsent);
			Condition isStored = some.isStored(some.local());
			this.pending.change(some.entries().where("k.gone = 0").where(isStored.not()), Map.of("gone", "1"));
			this.pending.change(some.entries().where("k.gone = 1").where(isStored), Map.of("gone", "0"));
		}
	}

}
