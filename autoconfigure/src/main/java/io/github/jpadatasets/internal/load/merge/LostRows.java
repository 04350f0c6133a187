package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.delete.DeletionReach;
import io.github.jpadatasets.internal.load.delete.DeletionReach.Causes;
import io.github.jpadatasets.internal.load.delete.DeletionReach.Referrers;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the base has and the dump lacks, under a spec that deletes. Each is
 * deleted, unless the database has changed it, or has added or changed a row that its
 * deletion would reach. With the answer {@code stored} it then stays. With {@code dump}
 * it is deleted as by a plain load: dumped rows refer to what the dump says, and
 * referring rows that only the database has are deleted too, where a spec or a cascade
 * covers them.
 */
final class LostRows {

	private final Merge merge;

	private final Map<Hierarchy, Lost> lost = new LinkedHashMap<>();

	private final TargetEdits edits;

	LostRows(Merge merge, boolean deletes) {
		this.merge = merge;
		this.edits = new TargetEdits(merge);
		for (MergedRows rows : merge.all().values()) {
			List<ResolvedSpec> specs = merge.dump()
				.specs()
				.deleting()
				.stream()
				.filter((spec) -> deletes && spec.model().hierarchy() == rows.hierarchy())
				.toList();
			this.lost.put(rows.hierarchy(), new Lost(rows, specs));
		}
	}

	/** Returns whether the merged rows have changed, or those to be deleted. */
	boolean run() {
		this.lost.values().forEach(Lost::addOrphans);
		if (this.lost.values().stream().allMatch((each) -> each.all.isEmpty())) {
			return false;
		}
		DeletionReach reach = reach((each) -> Condition.ALWAYS);
		this.edits.lookAt(reach.referrers());
		Function<Referrers, Condition> passes = (referrers) -> isLost(referrers, (each) -> each.hasAnswer(Answer.DUMP))
			.not();
		Causes causes = reach.causesOf((referrers) -> this.edits.wouldBeHit(referrers).and(passes.apply(referrers)),
				passes);
		Causes needed = this.merge.conflicts().answers().has(Answer.DUMP)
				? reach.causesOf(
						(referrers) -> referrers.survive() ? Condition.NEVER
								: isLost(referrers,
										(each) -> each.hasAnswer(Answer.STORED).and(each.isContested(causes))),
						(referrers) -> Condition.ALWAYS)
				: null;
		boolean changed = false;
		for (Lost each : this.lost.values()) {
			changed |= each.decide(causes, needed);
		}
		if (this.lost.values().stream().anyMatch((each) -> !each.forced.isEmpty())
				&& !this.merge.conflicts().areOpen()) {
			for (Referrers referrers : reach((each) -> each.kept.has("b.seq").not()).referrers()) {
				changed |= makeWay(referrers);
			}
		}
		return changed;
	}

	/** Returns the reach of the lost rows that meet a condition on the base's side. */
	private DeletionReach reach(Function<Lost, Condition> wanted) {
		StagedDump merged = this.merge.dump()
			.merged(this.merge.all().values().stream().map((rows) -> rows.merged().stage()).toList(), Map.of());
		DeletionReach reach = new DeletionReach(merged, this.merge.ids());
		this.lost
			.forEach((hierarchy, each) -> each.ids(wanted.apply(each)).forEach((ids) -> reach.add(hierarchy, ids)));
		return reach;
	}

	/** Returns the condition that a referring row is lost itself, and meets another. */
	private Condition isLost(Referrers referrers, Function<Lost, Condition> condition) {
		Lost each = this.lost.get(referrers.role().hierarchy());
		if (each == null || each.all.isEmpty()) {
			return Condition.NEVER;
		}
		return each.base.all()
			.where(TargetEdits.isEntityOf(referrers, each.base))
			.where(each.all.has("b.seq"))
			.where(condition.apply(each))
			.exist();
	}

	private boolean makeWay(Referrers referrers) {
		Lost each = this.lost.get(referrers.role().hierarchy());
		if (each == null) {
			return false;
		}
		boolean changed = this.edits.takeDumpsReferences(referrers, each.rows);
		if (referrers.block() && !each.specs.isEmpty()) {
			Side stored = each.rows.stored();
			Side dump = each.rows.dump();
			this.edits.lookAt(List.of(referrers));
			Rows blocking = referrers.rows()
				.join(stored.from(), TargetEdits.isEntityOf(referrers, stored))
				.where(dump.all().where(dump.sameId(stored)).exist().not())
				.where(each.base.all().where(each.base.sameId(stored)).where(each.all.has("b.seq")).exist().not());
			changed |= each.blocking.add(this.merge.matchesAny(each.specs, stored.key())
				.wrap(blocking.select(stored.seq()) + " and ", "")) > 0;
		}
		return changed;
	}

	/** Returns the base's rows that are lost, whatever becomes of them. */
	RowSet of(Hierarchy hierarchy) {
		return Objects.requireNonNull(this.lost.get(hierarchy)).all;
	}

	/** Returns the condition that the merge deletes the stored row with an id. */
	Condition deletes(Hierarchy hierarchy, List<String> id) {
		Lost each = Objects.requireNonNull(this.lost.get(hierarchy));
		Condition lostRow = each.base.all()
			.where(Sql.equal(each.base.key(), id))
			.where(each.all.has("b.seq"))
			.where(each.kept.has("b.seq").not())
			.exist();
		Side stored = each.blocking.isEmpty() ? each.base : each.rows.stored().as("xb");
		return lostRow
			.or(stored.all().where(Sql.equal(stored.key(), id)).where(each.blocking.has(stored.seq())).exist());
	}

	/** Returns the ids of the rows to delete, for the hierarchies that have any. */
	Map<Hierarchy, TemporaryTable> toDelete() {
		Map<Hierarchy, TemporaryTable> tables = new HashMap<>();
		Database database = this.merge.database();
		this.lost.forEach((hierarchy, each) -> {
			List<String> queries = each.ids(each.kept.has("b.seq").not());
			if (!queries.isEmpty()) {
				TemporaryTable ids = database.temporary()
					.columns("k", this.merge.dump().layout().types(hierarchy.idSlots()))
					.index(TemporaryTable.numbered("k", hierarchy.idSlots().size()))
					.create();
				database.prepare(ids,
						queries.stream()
							.mapToLong((query) -> database.update("insert into " + ids + " " + query))
							.sum());
				tables.put(hierarchy, ids);
			}
		});
		return tables;
	}

	/** The lost rows of one hierarchy. */
	private final class Lost {

		private final MergedRows rows;

		private final Side base;

		private final List<ResolvedSpec> specs;

		/** Those of the base's rows that the dump lacks, whatever the specs say. */
		private final RowSet lacking;

		private final RowSet all;

		/** Those whose conflict the database has won. */
		private final RowSet kept;

		/** Those whose conflict the dump has won. */
		private final RowSet forced;

		/** Stored rows that are in the way of those, and deleted with them. */
		private final RowSet blocking;

		Lost(MergedRows rows, List<ResolvedSpec> specs) {
			Merge merge = LostRows.this.merge;
			this.rows = rows;
			Side whole = rows.base();
			this.specs = specs;
			this.all = merge.sets().empty();
			this.kept = merge.sets().empty();
			this.forced = merge.sets().empty();
			this.blocking = merge.sets().empty();
			boolean wanted = !specs.isEmpty() || !ListedChildren.collectionsOf(merge, rows).isEmpty();
			this.lacking = merge.sets()
				.of(whole.all()
					.where(wanted ? Condition.ALWAYS : Condition.NEVER)
					.where(rows.dump().all().where(rows.dump().sameId(whole)).exist().not()), "b.seq");
			this.base = whole.narrowedTo(this.lacking);
			if (!this.lacking.isEmpty() && !specs.isEmpty()) {
				this.all.add(merge.matchesAny(specs, this.base.key()).wrap(lacking().select("b.seq") + " and ", ""));
			}
		}

		private Rows lacking() {
			return this.lacking.in(this.base).where(this.base.hasFlag(Stage.GONE).not());
		}

		/** A child that its owner stops listing may be deleted without a spec. */
		void addOrphans() {
			if (!this.lacking.isEmpty()) {
				ListedChildren.collectionsOf(LostRows.this.merge, this.rows)
					.forEach((children) -> this.all.add(lacking().where(children.isOrphan(this.base.key())), "b.seq"));
			}
			if (!this.all.isEmpty()) {
				LostRows.this.edits.lookAt(this.rows, this.all.in(this.base), this.base.key());
			}
		}

		List<String> ids(Condition wanted) {
			List<String> queries = new ArrayList<>();
			if (!this.all.isEmpty()) {
				queries.add(this.all.in(this.base).where(wanted).select(TemporaryTable.aliased(this.base.key(), "k")));
			}
			if (!this.blocking.isEmpty()) {
				queries.add(this.blocking.in(this.rows.stored())
					.select(TemporaryTable.aliased(this.rows.stored().key(), "k")));
			}
			return queries;
		}

		Condition hasAnswer(Answer answer) {
			return LostRows.this.merge.conflicts().answers().is(this.base, Kind.DELETED, answer);
		}

		Condition isEdited() {
			return LostRows.this.edits.isEdited(this.rows, (stored) -> stored.sameId(this.base));
		}

		Condition isContested(Causes causes) {
			return isEdited().or(causes.contain(this.rows.hierarchy(), this.base.key()));
		}

		boolean decide(Causes causes, @Nullable Causes needed) {
			Conflicts conflicts = LostRows.this.merge.conflicts();
			Condition open = this.kept.has("b.seq").or(this.forced.has("b.seq")).not();
			if (needed != null) {
				Condition contradicted = hasAnswer(Answer.DUMP)
					.and(needed.contain(this.rows.hierarchy(), this.base.key()));
				conflicts.leaveOpen(
						subject("the dump has lost the row, but a row that the answer stored keeps depends on it",
								needed),
						this.all.where(this.base, contradicted));
				open = open.and(contradicted.not());
			}
			boolean changed = settle(
					conflicts.decide(subject("the dump has lost the row, and the database has changed it", null),
							this.all.where(this.base, open.and(isEdited()))));
			return changed | settle(conflicts.decide(
					subject("the dump has lost the row, but a row that the database has added or changed depends on it",
							causes),
					this.all.where(this.base, open.and(isEdited().not()).and(isContested(causes)))));
		}

		private Subject subject(String why, @Nullable Causes causes) {
			return new Subject(Kind.DELETED, this.rows, this.base, null, why,
					(seq) -> (causes == null) ? ""
							: causes
								.firstReferrer(this.rows.hierarchy(),
										(id) -> this.base.as("bl")
											.all()
											.where("bl.seq = " + seq)
											.where(Sql.equal(this.base.as("bl").key(), id))
											.exist())
								.map((row) -> ", by way of " + row)
								.orElse(""),
					null);
		}

		private boolean settle(Decision decision) {
			this.kept.addAll(decision.stored());
			this.forced.addAll(decision.dump());
			if (!decision.stored().isEmpty()) {
				ListedChildren.collectionsOf(LostRows.this.merge, this.rows)
					.forEach((children) -> children.keepListed(decision.stored(), this.base));
			}
			return !decision.isEmpty();
		}

	}

}
