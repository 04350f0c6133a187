package io.github.jpadatasets.internal.load.merge;

import java.util.List;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;

/**
 * Finds the rows of a hierarchy that the dump has changed or added since the base, and
 * decides for each whether it is inserted, merged with its stored row, or left alone.
 */
final class RowMerge {

	private final Merge merge;

	private final MergedRows rows;

	private final Side dump;

	private final Side base;

	private final Differences sinceBase;

	private final RowSet changed;

	/** The deleted rows whose conflict is noted. */
	private final RowSet deleted;

	RowMerge(Merge merge, MergedRows rows) {
		this.merge = merge;
		this.rows = rows;
		Side dump = rows.dump();
		Side base = rows.base();
		this.sinceBase = new Differences(dump, base, rows.fields(), merge.sets());
		Condition unknown = Condition.any(rows.fields().stream().map(this.sinceBase::unknownToOther).toList());
		Condition relabelled = (rows.hierarchy().models().size() == 1) ? Condition.NEVER
				: Condition.of(dump.model() + " <> " + base.model())
					.or(dump.hasFlag(Stage.EXACT).and(base.hasFlag(Stage.EXACT).not()));
		this.changed = merge.sets()
			.of(dump.all()
				.leftJoin(base.from(), base.sameId(dump))
				.where(Condition.any(List.of(base.isAbsent(), relabelled, unknown,
						this.sinceBase.inAny((field) -> merge.isUndo() || !field.isLastModified())))),
					dump.seq());
		this.dump = dump.narrowedTo(this.changed);
		this.base = this.dump.equals(dump) ? base
				: base.narrowedTo(this.dump.all().join(base.from(), base.sameId(this.dump)));
		this.deleted = merge.sets().empty();
	}

	/** Returns the rows that the dump has added or changed. */
	RowSet changed() {
		return this.changed;
	}

	RowSet deleted() {
		return this.deleted;
	}

	/** Returns the rows that are to be inserted, although a stored row has their id. */
	RowSet needingNewIds() {
		Answers answers = this.merge.conflicts().answers();
		Condition both = answers.is(this.dump, Kind.ADDED, Answer.BOTH);
		if (this.changed.isEmpty()) {
			return this.changed;
		}
		Differences fromStored = compareStored();
		RowSet found = select(Condition.all(List.of(this.base.hasFlag(Stage.GONE), this.rows.stored().isAbsent().not(),
				this.sinceBase.inContent(), answers.is(this.dump, Kind.DELETED, Answer.DUMP))));
		if (!both.isNever()) {
			found.addAll(added(fromStored).where(this.dump, both));
		}
		return found;
	}

	private Differences compareStored() {
		this.rows.storedCopy().add(this.changed.in(this.dump), this.dump.key());
		return new Differences(this.rows.stored(), this.dump, this.rows.fields(), this.merge.sets());
	}

	void run() {
		if (this.changed.isEmpty()) {
			return;
		}
		Differences fromStored = compareStored();
		Condition isNew = this.base.isAbsent().and(this.rows.stored().isAbsent());
		Condition isDeleted = this.base.isAbsent().not().and(isGone().or(this.base.hasFlag(Stage.GONE)));
		Condition insertOnly = this.dump.hasFlag(Stage.INSERT_ONLY);
		// The compare step leaves the stored rows of insert-only objects alone.
		this.rows.addWhole(select(isNew.or(insertOnly.and(isDeleted.not()))));
		settleDeleted(select(isDeleted.and(this.sinceBase.inContent())));
		RowSet sameRows = settleAdded(added(fromStored));
		RowSet stored = select(this.base.isAbsent().not().and(isDeleted.not()).and(insertOnly.not()));
		stored.addAll(sameRows);
		if (!stored.isEmpty()) {
			new FieldMerge(this.merge, this.rows, this.dump, this.base, this.sinceBase, fromStored)
				.run(withOtherSides(stored));
		}
	}

	private Rows withOtherSides(RowSet dumped) {
		Side stored = this.rows.stored();
		return dumped.in(this.dump)
			.leftJoin(this.base.from(), this.base.sameId(this.dump))
			.leftJoin(stored.from(), stored.sameId(this.dump));
	}

	private RowSet select(Condition condition) {
		return this.merge.sets().of(withOtherSides(this.changed).where(condition), this.dump.seq());
	}

	/** Returns the condition that the application has no row with the dumped id. */
	private Condition isGone() {
		Side stored = this.rows.stored();
		return Condition.any(List.of(stored.isAbsent(), stored.hasFlag(StoredCopy.FOREIGN),
				stored.hasFlag(StoredCopy.SOFT_DELETED).and(this.rows.speaksOfSoftDeletion(this.dump).not())));
	}

	private RowSet added(Differences fromStored) {
		return select(Condition.all(List.of(this.base.isAbsent(), this.rows.stored().isAbsent().not(),
				this.dump.hasFlag(Stage.INSERT_ONLY).not(), isGone().or(fromStored.inContent()))));
	}

	private void settleDeleted(RowSet found) {
		this.deleted.addAll(found);
		DeletedTargets.settle(this.merge,
				new Subject(Kind.DELETED, this.rows, null, "the dump changed the row, and the database has deleted it"),
				found);
	}

	/**
	 * Returns the rows that take the dump's values, as they are declared to be the same.
	 */
	private RowSet settleAdded(RowSet found) {
		if (found.isEmpty()) {
			return found;
		}
		Conflicts conflicts = this.merge.conflicts();
		Subject subject = new Subject(Kind.ADDED, this.rows, null,
				"the row is new in the dump, and a different stored row has its "
						+ (this.merge.dump().specs().mayBeMatched(this.rows.hierarchy().root()) ? "natural key"
								: "id"));
		RowSet outside = outsideFilters(found);
		conflicts.leaveOpen(subject.but("that row is outside the dump's filter, so dump and stored are refused"),
				outside);
		Decision decision = conflicts.decide(subject, found.where(this.dump, outside.has(this.dump.seq()).not()));
		return decision.dump();
	}

	/** A model whose rows were only followed has no filter to be outside of. */
	private RowSet outsideFilters(RowSet found) {
		CombinedSpecs combined = this.merge.dump().specs();
		List<ResolvedSpec> specs = combined.specs()
			.stream()
			.filter((spec) -> spec.model().hierarchy() == this.rows.hierarchy())
			.toList();
		List<ResolvedSpec> filtering = specs.stream().filter((spec) -> !spec.onlyCovers()).toList();
		Condition followed = this.dump.isOf((model) -> filtering.stream().noneMatch((spec) -> model.isA(spec.model()))
				|| (combined.isMatched(model) && filtering.size() < specs.size()));
		RowSet outside = this.merge.sets().empty();
		outside.add(this.merge.matchesAny(filtering, this.dump.key())
			.wrap(withOtherSides(found).select(this.dump.seq()) + " and (" + isGone() + " or (" + followed.not()
					+ " and not ", "))"));
		return outside;
	}

}
