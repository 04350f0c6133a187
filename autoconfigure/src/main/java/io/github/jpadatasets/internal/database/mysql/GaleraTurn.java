package io.github.jpadatasets.internal.database.mysql;

import java.sql.PreparedStatement;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The turn of one load in a Galera cluster. No lock reaches another node, but of two
 * transactions that change the same row, only one commits. So a load reads a counter
 * before all else, and raises it from that value with its first write. A load that
 * changes nothing conflicts with no other.
 */
final class GaleraTurn {

	private static final String TABLE = Database.TURN_TABLE;

	private static final String COLUMNS = " (id int primary key, loads bigint not null) engine = InnoDB";

	private static final String NO_DATABASE = "3D000";

	private final Database database;

	private @Nullable Long loads;

	/** Why the counter cannot be used, which only a load that writes needs to hear. */
	private @Nullable SqlFailure refusal;

	private boolean taken;

	/** Creates the table if it is missing. That commits, so nothing may come before. */
	GaleraTurn(Database database) {
		this.database = database;
		try {
			if (database.findTable(TABLE) == null) {
				database.update("create table if not exists " + TABLE + COLUMNS);
			}
		}
		catch (SqlFailure ex) {
			note(ex);
		}
	}

	/** Reads the counter, which must come before any look at the load's tables. */
	void await() {
		try {
			if (this.refusal == null) {
				this.loads = this.database
					.glance(Sql.of("select loads from " + TABLE + " where id = 1"), (row) -> row.getLong(1))
					.orElse(null);
			}
		}
		catch (SqlFailure ex) {
			note(ex);
		}
	}

	private void note(SqlFailure failure) {
		if (!failure.isRefusal() && !NO_DATABASE.equals(failure.state())) {
			throw failure;
		}
		this.refusal = failure;
	}

	/** Fails if another load has committed since the counter was read. */
	void take() {
		if (this.taken) {
			return;
		}
		if (this.refusal != null) {
			throw unusable(this.refusal);
		}
		String raise = (this.loads == null) ? "insert ignore into " + TABLE + " (id, loads) values (1, 1)"
				: "update " + TABLE + " set loads = loads + 1 where id = 1 and loads = " + this.loads;
		try {
			this.taken = this.database.runAsItIs(Sql.of(raise), PreparedStatement::executeUpdate) == 1;
		}
		catch (SqlFailure ex) {
			throw ex.isRefusal() ? unusable(ex) : ex;
		}
		if (!this.taken) {
			throw new DatasetException(Reason.LOCK_TIMEOUT,
					"A load on another node of the Galera cluster came first, and nothing was changed. Load again.");
		}
	}

	private static DatasetException unusable(SqlFailure cause) {
		return new DatasetException(Reason.BAD_CONFIGURATION,
				"Loads on a Galera cluster take turns through the table " + TABLE + ", which this user cannot use: "
						+ cause.reason() + ". Nothing was changed. Run \"create table " + TABLE + COLUMNS
						+ "\", and grant SELECT, INSERT and UPDATE on it.",
				cause);
	}

}
