package io.github.jpadatasets.internal.database.mysql;

import java.util.List;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;

/**
 * The counter of an {@code AUTO_INCREMENT} column. Only {@code ALTER TABLE} sets it, and
 * that would commit. But it moves past each value that is inserted, and stays there when
 * the insert is rolled back. To reserve 50 ids from 101, this inserts a row with the id
 * 150 and rolls back to a savepoint, after which the application's next row gets 151. A
 * cluster has no such rollback, so there the statement fails on purpose after that row.
 */
final class AutoIncrement implements Sequence {

	private static final int ATTEMPTS = 8;

	private static final String STATE = """
			select auto_increment, @@auto_increment_increment, @@auto_increment_offset
			from information_schema.tables where\s""" + MySqlName.MATCHES;

	private final Database database;

	private final StoredTable table;

	private final StoredColumn column;

	private long lowest = 1;

	AutoIncrement(Database database, StoredTable table, StoredColumn column) {
		this.database = database;
		this.table = table;
		this.column = column;
	}

	@Override
	public String name() {
		return this.table.display();
	}

	@Override
	public void requireRights(long next) {
		// It takes the right to insert.
	}

	/** The counter is past every stored id by itself. */
	@Override
	public void advanceTo(long next) {
		this.lowest = Math.max(this.lowest, next);
	}

	/**
	 * Others may take values until the counter has moved. Then the next attempt leaves
	 * them more room.
	 */
	@Override
	public String reserve(long count) {
		for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
			Counter counter = read();
			long first = counter.atLeast(Math.max(counter.next(), this.lowest))
					+ ((1L << (2 * attempt)) - 1) * counter.step();
			long last = first + (count - 1) * counter.step();
			movePast(last);
			if (this.database.number("select count(*) from " + this.table.sql() + " where " + this.column.sql()
					+ " between " + first + " and " + last + " for update") == 0) {
				return "select " + first + " + n.v * " + counter.step() + " as v from ("
						+ this.database.loadDialect().series(0, count - 1) + ") n";
			}
		}
		throw new DatasetException(Reason.LOCK_TIMEOUT, "No new ids could be reserved in " + this.table.display()
				+ ", as other transactions keep inserting rows. Try again later.");
	}

	private Counter read() {
		return this.database
			.first(MySqlName.of(this.table).asking(STATE),
					(row) -> new Counter(row.getLong(1), row.getLong(2), row.getLong(3)))
			.orElseThrow();
	}

	/**
	 * A copy of a stored row passes the checks and foreign keys, and moves the counter
	 * even where it clashes with a unique value. An empty table has only defaults to try.
	 */
	private void movePast(long id) {
		List<String> others = this.table.columns()
			.stream()
			.filter((each) -> !each.identity() && !each.generated())
			.map(StoredColumn::sql)
			.toList();
		String insert = "insert ignore into " + this.table.sql() + " (" + this.column.sql();
		String rest = others.stream().map((name) -> ", " + name).collect(Collectors.joining());
		boolean clustered = this.database.session().isClustered();
		if (clustered && !MySqlSession.of(this.database).isMariaDb()) {
			// It has no RETURNING. The ids are still above all that were given out.
			return;
		}
		// This sum is out of range, which shows only once the row is in.
		String failure = clustered ? " returning ~0 + " + this.column.sql() : "";
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			this.database.update((this.database.any(this.table.sql())
					? insert + rest + ") select " + id + rest + " from " + this.table.sql() + " limit 1"
					: insert + ") select " + id) + failure);
		}
		catch (SqlFailure ex) {
			// It was meant to fail, or a trigger objects. The ids are still above all
			// that were given out.
			if (!ex.isAboutData()) {
				throw ex;
			}
		}
		checkpoint.rollback();
	}

	/**
	 * Servers of a cluster each give out every so many values, from an offset of their
	 * own.
	 */
	private record Counter(long next, long step, long offset) {

		long atLeast(long value) {
			return value + Math.floorMod(this.offset - value, this.step);
		}

	}

}
