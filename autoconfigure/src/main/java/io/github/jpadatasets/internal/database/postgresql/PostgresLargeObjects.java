package io.github.jpadatasets.internal.database.postgresql;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Removes large objects. Each keeps a lock until the transaction ends, so those beyond
 * the server's room for locks are only emptied, which takes none, and go after the
 * commit.
 */
final class PostgresLargeObjects {

	private static final int BATCH = 1000;

	private static final String AMONG = " from pg_largeobject_metadata where oid = any(?::oid[])";

	private static final String UNLINK = "select count(lo_unlink(oid))" + AMONG;

	/** The mode is INV_WRITE, and lo_truncate returns zero. */
	private static final String EMPTY = "select count(lo_close(d + lo_truncate(d, 0)))"
			+ " from (select lo_open(oid, 131072) as d" + AMONG + " offset 0) o";

	private final Database database;

	private final List<Long> batch = new ArrayList<>();

	PostgresLargeObjects(Database database) {
		this.database = database;
	}

	void remove(String query) {
		this.database.stream(Sql.of("select v::oid from (" + query + ") q (v) where v is not null"), (row) -> {
			this.batch.add(row.getLong(1));
			if (this.batch.size() == BATCH) {
				removeBatch();
			}
		});
		if (!this.batch.isEmpty()) {
			removeBatch();
		}
	}

	private void removeBatch() {
		Sql.Parameter numbers = PostgresDialect.text(PostgresText.of(this.batch));
		if (this.batch.size() <= PostgresLockTable.spare(this.database)) {
			this.database.number(Sql.of(UNLINK, numbers));
		}
		else if (this.database.number(Sql.of(EMPTY, numbers)) > 0) {
			this.database.afterCommit().add((later) -> later.number(Sql.of(UNLINK, numbers)));
		}
		this.batch.clear();
	}

}
