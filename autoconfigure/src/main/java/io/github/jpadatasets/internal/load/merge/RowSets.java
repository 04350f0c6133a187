package io.github.jpadatasets.internal.load.merge;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link RowSet}s. Most stay empty, so a set keeps a table only once it has rows.
 */
final class RowSets {

	private final Database database;

	private @Nullable TemporaryTable spare;

	RowSets(Database database) {
		this.database = database;
	}

	RowSet empty() {
		return new RowSet();
	}

	/** Returns the values that an expression has in some rows. */
	RowSet of(Rows rows, String seq) {
		RowSet set = empty();
		set.add(rows, seq);
		return set;
	}

	private TemporaryTable spare() {
		if (this.spare == null) {
			this.spare = this.database.temporary().column("seq", ColumnType.BIGINT).index("seq").create();
		}
		return this.spare;
	}

	/**
	 * Some rows of a staging table, by their {@code seq}.
	 */
	final class RowSet {

		private @Nullable TemporaryTable table;

		private long count;

		/** Returns how many of the rows were new. */
		long add(Rows rows, String seq) {
			return rows.condition().isNever() ? 0 : add(Sql.of(rows.select(seq + " as seq")));
		}

		/** Does the same for a query that selects {@code seq}. */
		long add(Sql query) {
			TemporaryTable target = (this.table != null) ? this.table : spare();
			long added = RowSets.this.database.update(query
				.wrap("insert into " + target + " select distinct zq.seq from (", ") zq where " + has("zq.seq").not()));
			if (added > 0) {
				if (this.table == null) {
					RowSets.this.spare = null;
				}
				this.table = target;
				this.count += added;
				RowSets.this.database.prepare(target, this.count);
			}
			return added;
		}

		void addAll(RowSet other) {
			if (!other.isEmpty()) {
				add(Sql.of("select seq from " + other.table));
			}
		}

		boolean isEmpty() {
			return this.table == null;
		}

		long count() {
			return this.count;
		}

		@Nullable TemporaryTable table() {
			return this.table;
		}

		Condition has(String seq) {
			return isEmpty() ? Condition.NEVER : Rows.of(this.table + " zs").where("zs.seq = " + seq).exist();
		}

		/** Returns these rows of a side. */
		Rows in(Side side) {
			return isEmpty() ? side.all().where(Condition.NEVER) : Rows.of(this.table + " z" + side.alias())
				.join(side.from(), side.seq() + " = z" + side.alias() + ".seq");
		}

		/** Returns those of these rows of a side that meet a condition. */
		RowSet where(Side side, Condition condition) {
			return of(in(side).where(condition), side.seq());
		}

	}

}
