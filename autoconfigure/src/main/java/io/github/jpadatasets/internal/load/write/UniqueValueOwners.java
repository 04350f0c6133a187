package io.github.jpadatasets.internal.load.write;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;

import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.delete.DeleteStep;
import io.github.jpadatasets.internal.load.delete.DeletionPlan;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Frees unique values whose column takes no placeholder, such as a required foreign key.
 * If the dump gives user 7 to profile 2 and the stored profile 1 has it, profile 1 is
 * deleted first if it is missing, and updated first if it gets another user.
 */
final class UniqueValueOwners {

	/** From this many levels on, look-ups beat scans of the temporary tables. */
	private static final int LONG_CHAIN = 50;

	private static final int BATCH_LEVELS = 1000;

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final Database database;

	private final TableWriter writer;

	private final StagedTable staged;

	private final Stage stage;

	private final TablePlaceholders placeholders;

	private final List<UniqueRule> rules;

	UniqueValueOwners(PlannedChanges changes, TableWriter writer, List<UniqueRule> rules) {
		StagedTable staged = writer.staged();
		this.writer = writer;
		this.placeholders = writer.placeholders();
		this.changes = changes;
		this.dump = changes.dump();
		this.database = this.dump.database();
		this.staged = staged;
		this.stage = staged.stage();
		this.rules = rules;
	}

	void clear(DeleteStep deletions) {
		if (!isBlocked()) {
			return;
		}
		this.rules.forEach((rule) -> deleteLeaving(rule, deletions));
		this.rules.forEach((rule) -> deleteMissing(rule, deletions));
		TemporaryTable order = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("lvl", ColumnType.BIGINT)
			.index("lvl", "seq")
			.create();
		boolean wholeChains = true;
		while (isBlocked()) {
			LongSummaryStatistics levels = rank(order, wholeChains);
			if (levels.getCount() == 0) {
				updateAtOnce();
				return;
			}
			wholeChains &= updateInOrder(order, levels);
		}
	}

	private boolean isBlocked() {
		return this.rules.stream().anyMatch((rule) -> this.stage.find(rule.blocked()).isPresent());
	}

	/**
	 * Deletes the clashing rows whose entity stays, but no longer has a row in this
	 * table.
	 */
	private void deleteLeaving(UniqueRule rule, DeleteStep deletions) {
		if (this.changes.count(this.staged, Delta.Action.LEAVE) > 0) {
			deletions.leaveEarly(this.staged,
					idsOfClashingRows(rule,
							rule.clashesWith("h")
								.and(Sql.tuple(Sql.qualify("h", this.staged.keyColumns())) + " in ("
										+ this.writer.rows(Delta.Action.LEAVE).select(this.stage.key()) + ")")));
		}
	}

	/**
	 * Returns the query for the ids of the stored rows {@code h} that meet a condition.
	 */
	private String idsOfClashingRows(UniqueRule rule, Condition condition) {
		return "select " + TemporaryTable.aliased(Sql.qualify("h", this.staged.keyColumns()), "k")
				+ " from (select s.seq from " + rule.unresolved() + ") b join " + this.stage.from()
				+ " on s.seq = b.seq join " + this.staged.table().sql() + " h on " + condition;
	}

	private void deleteMissing(UniqueRule rule, DeleteStep deletions) {
		List<String> key = Sql.qualify("h", this.staged.keyColumns());
		String unstaged = "not " + Sql.exists(this.stage.table() + " z",
				Sql.equal(Sql.qualify("z", Stage.names(this.stage.hierarchy().idSlots())), key));
		Condition outsideDump = rule.clashesWith("h").and(unstaged);
		if (this.stage.find(rule.unresolved().where(rule.stored().where(outsideDump).exist())).isEmpty()) {
			return;
		}
		DeletionPlan missing = deletions.rehearse();
		rule.requireFree(rule.unresolved(), outsideDump.and("not " + missing.removes(this.staged.table(), "h")));
		deletions.removeEarly(this.staged, idsOfClashingRows(rule, outsideDump), missing);
	}

	/**
	 * Lists the rows that can get out of the way of others, and returns their levels.
	 * @param wholeChains whether to go beyond the rows that wait for nobody
	 */
	private LongSummaryStatistics rank(TemporaryTable order, boolean wholeChains) {
		UpdateOrder waits = new UpdateOrder();
		List<String> id = TemporaryTable.numbered("u.k", this.stage.key().size());
		String updated = this.writer.rows(Delta.Action.UPDATE)
			.select("s.seq, " + TemporaryTable.aliased(this.stage.key(), "k"));
		for (UniqueRule rule : this.rules) {
			String clashes = rule.unresolved()
				.join(this.staged.table().sql() + " h", rule.clashesWith("h").text())
				.leftJoin("(" + updated + ") u", Sql.equal(id, Sql.qualify("h", this.staged.keyColumns())))
				.select("s.seq, coalesce(u.seq, " + UpdateOrder.UNMOVED + ")");
			this.database.stream(Sql.of(clashes), (row) -> waits.add(row.getLong(1), row.getLong(2)));
		}
		this.database.update("delete from " + order);
		RowWriter ranked = this.database.writer(order);
		LongSummaryStatistics levels = new LongSummaryStatistics();
		waits.forEach((seq, level) -> {
			if (wholeChains || level == 0) {
				ranked.add(new Object[] { seq, level });
				levels.accept(level);
			}
		});
		ranked.flush();
		this.database.prepare(order, levels.getCount());
		return levels;
	}

	/**
	 * Updates the listed rows, a level at a time. A row may stay in the way after its
	 * update. Then the result is {@code false}, and no row counts as written: a cluster
	 * keeps the earlier levels, which are updated once more.
	 */
	private boolean updateInOrder(TemporaryTable order, LongSummaryStatistics levels) {
		Rows rows = Rows.of(order + " f").join(this.stage.from(), "s.seq = f.seq");
		if (levels.getMax() >= LONG_CHAIN) {
			this.database.indexAhead(order, "lvl");
			this.database.indexAhead(this.stage.table(), "seq");
		}
		String update = this.writer.updateStatement(rows.where("f.lvl = ?"));
		Checkpoint checkpoint = this.database.checkpoint();
		long counted = 0;
		try {
			for (long first = 0; first <= levels.getMax(); first += BATCH_LEVELS) {
				counted += this.database
					.batch(LongStream.rangeClosed(first, Math.min(levels.getMax(), first + BATCH_LEVELS - 1))
						.mapToObj((level) -> Sql.of(update, Sql.number(level)))
						.toList());
			}
		}
		catch (SqlFailure ex) {
			if (levels.getMax() == 0 || !ex.isUniqueViolation()) {
				throw ex;
			}
			if (checkpoint.canRollBack()) {
				checkpoint.rollback();
			}
			return false;
		}
		checkpoint.release();
		this.writer.verifyUpdate(rows, levels.getCount(), counted);
		this.changes.of(this.stage).markDone(this.staged, "select seq from " + order);
		return true;
	}

	/**
	 * Rows that wait for each other can only change in one statement, where the database
	 * checks at its end.
	 */
	private void updateAtOnce() {
		List<Slot> slots = this.rules.stream()
			.flatMap((rule) -> rule.slots().stream())
			.filter((slot) -> this.staged.slots().contains(slot) && !this.staged.fixedSlots().contains(slot))
			.distinct()
			.toList();
		Rows row = this.changes.rows(this.staged, Delta.Action.UPDATE).where(this.staged.sameId("w"));
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			this.database.update("update " + this.staged.table().sql() + " w set "
					+ Sql.list(slots.stream()
						.map((slot) -> this.staged.columnOf(slot) + " = (select " + this.placeholders.value(slot)
								+ " from " + row + ")")
						.toList())
					+ " where exists (select 1 from " + row + ")");
			checkpoint.release();
		}
		catch (SqlFailure ex) {
			if (!ex.isUniqueViolation()) {
				throw ex;
			}
			checkpoint.rollback();
		}
		for (UniqueRule rule : this.rules) {
			boolean referredTo = rule.slots()
				.stream()
				.filter(this.staged.slots()::contains)
				.map(this.placeholders::column)
				.anyMatch(PlaceholderColumn::isReferredTo);
			rule.requireFree(rule.unresolved(), rule.clashesWith("h"),
					"cannot give it up first: the column takes no placeholder" + (referredTo
							? ", as foreign keys refer to it. Give one of the rows an unused value before the load"
							: ". Make the column nullable or the constraint deferrable"));
		}
	}

}
