package io.github.jpadatasets.internal.database;

import java.sql.SQLException;

import io.github.jpadatasets.internal.support.Background;

/**
 * A savepoint. Its methods work after a cancellation too.
 */
public final class Checkpoint {

	private final Savepoint savepoint;

	private final Background background;

	private final Runnable afterRollback;

	Checkpoint(Savepoint savepoint, Background background, Runnable afterRollback) {
		this.savepoint = savepoint;
		this.background = background;
		this.afterRollback = afterRollback;
	}

	/**
	 * Returns whether {@link #rollback} would work. In a {@linkplain Session#isClustered
	 * cluster} it does only while no stored row has changed.
	 */
	public boolean canRollBack() {
		return this.savepoint.reachable().getAsBoolean();
	}

	/**
	 * Undoes all since the checkpoint. Temporary tables made since must not be used
	 * again. In a cluster, older ones stay as they are.
	 */
	public void rollback() {
		this.background.settle();
		try {
			this.savepoint.rollback().run();
		}
		catch (SQLException ex) {
			throw new SqlFailure("rollback to savepoint", ex);
		}
		this.afterRollback.run();
		release();
	}

	public void release() {
		try {
			this.savepoint.release().run();
		}
		catch (SQLException ex) {
			throw new SqlFailure("release savepoint", ex);
		}
	}

}
