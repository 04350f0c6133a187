package io.github.jpadatasets.internal.database.postgresql;

import java.util.List;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LockTable;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * PostgreSQL's shared table of locks, whose size {@code max_locks_per_transaction} sets
 * for all sessions together.
 */
final class PostgresLockTable implements LockTable {

	/** The first half of the advisory locks that try the room out: "jpad" in ASCII. */
	private static final int TRIAL_LOCKS = 0x6a706164;

	private static final String SPARE = """
			select current_setting('max_locks_per_transaction')::bigint * current_setting('max_connections')::int * 3 / 4
			  - (select count(*) from pg_locks where not fastpath)""";

	/**
	 * The table grows into spare shared memory, so only trying tells its size. A rollback
	 * to a savepoint gives the locks back.
	 */
	@Override
	public void requireRoom(Database database, long locks) {
		if (locks > spare(database)) {
			Checkpoint checkpoint = database.checkpoint();
			database.number("select count(pg_try_advisory_xact_lock_shared(" + TRIAL_LOCKS
					+ ", n)) from generate_series(1, " + locks + ") n");
			checkpoint.rollback();
		}
	}

	/** Returns how many locks can be taken with room left for the other sessions. */
	static long spare(Database database) {
		return database.number(SPARE);
	}

	@Override
	public void empty(Database database, List<String> tables, boolean shrink) {
		database.update(shrink ? "truncate " + Sql.list(tables)
				: tables.stream().map((table) -> "delete from " + table).collect(Collectors.joining("; ")));
	}

}
