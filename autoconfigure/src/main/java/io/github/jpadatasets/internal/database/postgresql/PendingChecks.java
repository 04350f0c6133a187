package io.github.jpadatasets.internal.database.postgresql;

import java.util.List;

import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * A table cannot be altered while deferred checks of its rows are pending.
 */
final class PendingChecks {

	static final String STATE = "55006";

	private static final String DEFERRABLE = """
			select distinct format('%s.%I', c.connamespace::regnamespace, c.conname), c.condeferred
			from pg_trigger t join pg_constraint c on c.oid = t.tgconstraint
			where t.tgrelid = any(?::regclass[]) and t.tgdeferrable""";

	private PendingChecks() {
	}

	/**
	 * Alters tables. Any pending checks then run first, and the tables' constraints
	 * return to their declared mode.
	 */
	static void alter(Database database, List<String> tables, Runnable statements) {
		Checkpoint checkpoint = database.checkpoint();
		try {
			statements.run();
			checkpoint.release();
		}
		catch (SqlFailure ex) {
			if (!STATE.equals(ex.state())) {
				throw ex;
			}
			checkpoint.rollback();
			List<Deferrable> constraints = database.list(
					Sql.of(DEFERRABLE, PostgresDialect.text(PostgresText.of(tables))),
					(row) -> new Deferrable(row.getString(1), row.getBoolean(2)));
			constraints.forEach((each) -> database.update("set constraints " + each.name() + " immediate"));
			statements.run();
			constraints.stream()
				.filter(Deferrable::initiallyDeferred)
				.forEach((each) -> database.update("set constraints " + each.name() + " deferred"));
		}
	}

	private record Deferrable(String name, boolean initiallyDeferred) {
	}

}
