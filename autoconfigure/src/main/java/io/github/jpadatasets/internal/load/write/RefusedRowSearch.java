package io.github.jpadatasets.internal.load.write;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.schema.TableHooks.Operation;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Finds the row behind a failure that only the database could foresee, such as a check
 * constraint or a trigger. It writes half of the rows at a time, so one bad row among
 * 1,000 takes a dozen statements. The load has failed, and all of that is rolled back.
 */
final class RefusedRowSearch {

	private final PlannedChanges changes;

	private final Database database;

	private final WriteChecks checks;

	private final SqlFailure failure;

	RefusedRowSearch(PlannedChanges changes, WriteChecks checks, SqlFailure failure) {
		this.changes = changes;
		this.database = changes.dump().database();
		this.checks = checks;
		this.failure = failure;
	}

	/**
	 * Returns the error.
	 * @param partlyWritten whether some of the group's rows could not be taken back
	 */
	DatasetException explain(List<TableWriter> group, boolean partlyWritten) {
		if (this.failure.isUniqueViolation() && !partlyWritten) {
			group.forEach(this::requireIdsToBeFree);
		}
		for (TableWriter writer : group) {
			StagedTable staged = writer.staged();
			Operation operation = Operation.INSERT;
			Rows inserted = partlyWritten ? writer.notInserted() : writer.rows(Delta.Action.INSERT);
			OptionalLong seq = search(staged, (range) -> writer.insertStatement(inserted.where(range)));
			if (seq.isEmpty() && !staged.slots().isEmpty()) {
				operation = Operation.UPDATE;
				seq = search(staged, (range) -> writer.updateStatement(writer.rows(Delta.Action.UPDATE).where(range)));
			}
			if (seq.isPresent()) {
				requireNoTwin(writer, seq.getAsLong());
				RowName row = staged.stage().name(seq.getAsLong());
				String suspects = this.checks.suspects(staged.table(), operation);
				return new DatasetException(reason(),
						row + ": the database refuses the row: " + explanation(List.of(writer))
								+ (suspects.isEmpty() ? "" : " The cause may be " + suspects),
						row.model(), row.key(), null, this.failure);
			}
		}
		List<Hierarchy> hierarchies = group.stream()
			.map((writer) -> writer.staged().stage().hierarchy())
			.distinct()
			.toList();
		return new DatasetException(reason(), "The database refuses rows of "
				+ Texts.list(hierarchies.stream().map(Hierarchy::toString).toList()) + ": " + explanation(group),
				hierarchies.get(0).root().label(), null, null, this.failure);
	}

	/**
	 * The search has written the rows before this one, so one that it clashes with is
	 * stored by now.
	 */
	private void requireNoTwin(TableWriter writer, long seq) {
		Rows row = writer.staged().stage().all().where("s.seq = " + seq);
		for (UniqueRule rule : this.failure.isUniqueViolation() ? UniqueRule.otherThanPlain(this.changes.dump(), writer)
				: List.<UniqueRule>of()) {
			this.database.attempt(() -> {
				rule.requireFree(row, rule.clashesWith("h"), "is in the dump too");
				return true;
			});
		}
	}

	private Reason reason() {
		return this.failure.isRefusedByPolicy() ? Reason.DATABASE : Reason.CONSTRAINT;
	}

	private String explanation(List<TableWriter> group) {
		String reason = this.failure.reason() + ".";
		if (!this.failure.isUniqueViolation()) {
			return reason;
		}
		boolean matched = group.stream()
			.flatMap((writer) -> writer.staged().stage().labels().stream())
			.allMatch(this.changes.dump().specs()::isMatched);
		return reason + " If another row gives that value up in this load, name the field in defer_values."
				+ (matched ? "" : " If it is the same row under another id, name the field in match_by.");
	}

	/**
	 * The compare step found no row with these ids, so one that is there now came since.
	 */
	private void requireIdsToBeFree(TableWriter writer) {
		StagedTable staged = writer.staged();
		this.changes.ids().requireGeneratedToBeFree(staged);
		if (this.checks.mayHaveRunTriggers()) {
			staged.stage()
				.find(writer.rows(Delta.Action.INSERT).join(staged.table().sql() + " w", staged.sameId("w")))
				.ifPresent((found) -> {
					throw staged.stage()
						.name(found.seq())
						.failure(Reason.CONSTRAINT, "pk",
								"a row with this id appeared during the load." + found.others()
										+ " It was inserted by another transaction, or by "
										+ this.checks.triggersBehind(staged.table()));
				});
		}

	}

	private OptionalLong search(StagedTable staged, UnaryOperator<String> statement) {
		long first = 1;
		long last = staged.stage().lastSeq();
		if (!failsAlike(statement, first, last)) {
			return OptionalLong.empty();
		}
		while (first < last) {
			long middle = (first + last) / 2;
			if (failsAlike(statement, first, middle)) {
				last = middle;
			}
			else {
				first = middle + 1;
			}
		}
		return failsAlike(statement, first, first) ? OptionalLong.of(first) : OptionalLong.empty();
	}

	private boolean failsAlike(UnaryOperator<String> statement, long first, long last) {
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			this.database.update(statement.apply("s.seq between " + first + " and " + last));
			checkpoint.release();
			return false;
		}
		catch (SqlFailure ex) {
			if (checkpoint.canRollBack()) {
				checkpoint.rollback();
			}
			return ex.isLike(this.failure);
		}
	}

}
