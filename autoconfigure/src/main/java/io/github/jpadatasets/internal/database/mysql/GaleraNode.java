package io.github.jpadatasets.internal.database.mysql;

import java.sql.SQLException;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Savepoint;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on a node of a Galera cluster.
 * <p>
 * Once a transaction has created a temporary table, a rollback to a savepoint freezes the
 * other nodes, or crashes this one if it has a binary log. Dropping the table does not
 * help. So no such rollback is ever sent. A failed statement takes itself back, and a
 * savepoint can be returned to only while no other has changed a stored row.
 */
final class GaleraNode {

	private final Database database;

	private @Nullable GaleraTurn turn;

	private long writes;

	/** What the server said as it rolled the whole transaction back. */
	private @Nullable SQLException end;

	GaleraNode(Database database) {
		this.database = database;
	}

	static DatasetException refusalToJoin() {
		return new DatasetException(Reason.UNSUPPORTED,
				"On a Galera cluster a load, even a dry run, cannot join your transaction, and nothing was changed:"
						+ " a rollback to a savepoint there, the load's or your own, would stop the cluster."
						+ " Call it outside the transaction, or with Propagation.NOT_SUPPORTED.");
	}

	/**
	 * Starts the load's transaction anew, which has done nothing so far. Only at its
	 * start does a transaction wait until the node has applied what others have
	 * committed.
	 */
	void beginLoad(boolean dryRun) {
		this.database.update("commit and no chain no release");
		GaleraTurn turn = dryRun ? null : new GaleraTurn(this.database);
		this.database.update("commit and no chain no release");
		this.database.session().isolating("read committed").forEach(this.database::update);
		if (turn != null) {
			turn.await();
		}
		this.turn = turn;
	}

	/**
	 * Runs a statement.
	 * @param writes whether its target is a stored table
	 */
	<T> T run(Sql sql, boolean writes, Function<Sql, T> execute) {
		requireTransaction();
		if (!writes) {
			return execute.apply(sql);
		}
		if (this.turn != null) {
			this.turn.take();
		}
		if (new MySqlStatement(sql.text()).target() == null) {
			// A loop of inserts keeps the rows that came before its failure.
			this.writes++;
		}
		T result = execute.apply(sql);
		if (!Long.valueOf(0).equals(result)) {
			this.writes++;
		}
		return result;
	}

	void noteEnd(SQLException cause) {
		this.end = cause;
	}

	/** A further statement would begin a new transaction, with only the load's rest. */
	private void requireTransaction() {
		if (this.end != null) {
			throw MySqlFailures.of("", this.end);
		}
	}

	Savepoint savepoint() {
		long before = this.writes;
		return new Savepoint(() -> {
			requireTransaction();
			if (this.writes != before) {
				throw new DatasetException(Reason.UNSUPPORTED,
						"The load would have to take back some of its writes, which a Galera cluster cannot."
								+ " Nothing was changed.");
			}
		}, this::requireTransaction, () -> this.writes == before);
	}

}
