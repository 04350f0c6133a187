package io.github.jpadatasets.internal.load.stage;

import java.util.List;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Text ids under a collation to which several spellings are one id, such as "de" and
 * "DE". A stored row takes the dump's spelling, and a dump may have only one.
 */
public final class KeySpellings {

	private final Stage stage;

	private final Database database;

	private final List<Slot> slots;

	public KeySpellings(Stage stage) {
		this.stage = stage;
		this.database = stage.database();
		this.slots = stage.hierarchy()
			.idSlots()
			.stream()
			.filter((slot) -> this.database.values().equatesSpellings(stage.layout().type(slot)))
			.toList();
	}

	/** Such objects were different rows where they were dumped, and must not merge. */
	public void refuseTwins() {
		for (Slot slot : this.slots) {
			String spelling = this.database.values().comparable(Stage.column(slot), this.stage.layout().type(slot));
			String key = Sql.list(this.stage.key());
			String spellings = "select min(s.seq) as seq, " + key + " from " + this.stage.from() + " group by " + key
					+ ", " + spelling;
			this.database
				.first(Sql.of(this.database.loadDialect()
					.limit("select min(s.seq), max(s.seq) from (" + spellings + ") s group by " + key
							+ " having count(*) > 1 order by 1", 1)),
						(row) -> List.of(row.getLong(1), row.getLong(2)))
				.ifPresent((pair) -> {
					throw this.stage.name(pair.get(1))
						.failure(Reason.CONSTRAINT, "pk",
								"the dump also has " + this.stage.name(pair.get(0))
										+ ", and to the column's collation these are one id."
										+ " Give the column a collation that tells them apart.");
				});
		}
	}

	/** Returns the condition that a stored row spells the object's id in another way. */
	public Condition differ(StagedTable write, String alias) {
		return this.slots.isEmpty() ? Condition.NEVER : this.stage.isObject().and(write.differs(alias, this.slots));
	}

	/**
	 * Writes the ids that are spelled in another way.
	 * @param detachReferrers makes the rows that will refer to a new spelling let go
	 */
	public void respell(StagedTable write, Delta delta, Runnable detachReferrers) {
		if (this.slots.isEmpty() || delta.count(write, Delta.Action.UPDATE) == 0) {
			return;
		}
		Rows rows = delta.rows(write, Delta.Action.UPDATE)
			.where(Sql.exists(write.table().sql() + " c", differ(write, "c").and(write.sameId("c"))));
		this.stage.find(rows).ifPresent((found) -> {
			detachReferrers.run();
			try {
				this.database.update(write.update(rows, this.slots, Stage::column));
			}
			catch (SqlFailure ex) {
				throw ex.isForeignKeyViolation() ? this.stage.name(found.seq())
					.failure(Reason.CONSTRAINT, "pk",
							"the database has this id in another spelling, which the column's collation takes"
									+ " for the same." + found.others() + " A foreign key forbids the change: "
									+ ex.reason() + ".")
						: ex;
			}
		});
	}

}
