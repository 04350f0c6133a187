package io.github.jpadatasets.internal.database;

import java.sql.SQLException;
import java.util.function.BooleanSupplier;

/**
 * A savepoint as a {@link Session} has set it.
 *
 * @param rollback undoes all since the savepoint
 * @param release forgets the savepoint
 * @param reachable tells whether the rollback is still possible
 */
public record Savepoint(Step rollback, Step release, BooleanSupplier reachable) {

	public Savepoint(Step rollback, Step release) {
		this(rollback, release, () -> true);
	}

	/**
	 * Something to do on the connection.
	 */
	@FunctionalInterface
	public interface Step {

		void run() throws SQLException;

	}

}
