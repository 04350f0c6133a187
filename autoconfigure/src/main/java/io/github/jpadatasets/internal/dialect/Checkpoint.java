package io.github.jpadatasets.internal.dialect;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;

import io.github.jpadatasets.internal.support.Background;

/**
 * A savepoint. Its methods work after a cancellation too.
 */
public final class Checkpoint {

	private final Connection connection;

	private final Savepoint savepoint;

	private final Background background;

	private final Runnable afterRollback;

	Checkpoint(Connection connection, Savepoint savepoint, Background background, Runnable afterRollback) {
		this.connection = connection;
		this.savepoint = savepoint;
		this.background = background;
		this.afterRollback = afterRollback;
	}

	/**
	 * Undoes all since the checkpoint. Temporary tables made since must not be used
	 * again.
	 */
	public void rollback() {
		this.background.settle();
		try {
			this.connection.rollback(this.savepoint);
		}
		catch (SQLException ex) {
			throw new SqlFailure("rollback to savepoint", ex);
		}
		this.afterRollback.run();
		release();
	}

	public void release() {
		try {
			this.connection.releaseSavepoint(this.savepoint);
		}
		catch (SQLException ex) {
			throw new SqlFailure("release savepoint", ex);
		}
	}

}
