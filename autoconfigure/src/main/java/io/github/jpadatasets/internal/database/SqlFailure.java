package io.github.jpadatasets.internal.database;

import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A statement failed.
 */
public final class SqlFailure extends RuntimeException {

	private static final long serialVersionUID = 1L;

	/** The standard's class, PostgreSQL's ends of a session, and H2's. */
	private static final Pattern CONNECTION_LOST = Pattern.compile("08...|40003|57P0.|25P0[34]|90067|90098|90121");

	private final String sql;

	private final String state;

	public SqlFailure(String sql, SQLException cause) {
		this(sql, Objects.requireNonNullElse(cause.getSQLState(), ""), cause.getMessage(), cause);
	}

	public SqlFailure(String sql, String state, @Nullable String message, SQLException cause) {
		super(message, cause);
		this.sql = sql;
		this.state = state;
	}

	public String sql() {
		return this.sql;
	}

	public String state() {
		return this.state;
	}

	/**
	 * Returns whether the values were at fault: a constraint, a data error or a trigger's
	 * objection.
	 */
	public boolean isAboutData() {
		return this.state.startsWith("22") || this.state.startsWith("23") || this.state.startsWith("P0");
	}

	/** Returns whether the transaction lost a deadlock, or could not be serialized. */
	public boolean isDeadlock() {
		return "40001".equals(this.state) || "40P01".equals(this.state);
	}

	/** Returns whether PostgreSQL's table of locks is full. */
	public boolean isOutOfLocks() {
		return "53200".equals(this.state) && String.valueOf(getMessage()).contains("max_locks_per_transaction");
	}

	/** Returns whether the connection broke, or the server ended it. */
	public boolean isConnectionLost() {
		// A pool gives no state for a connection that it has found broken.
		return CONNECTION_LOST.matcher(this.state).matches()
				|| (this.state.isEmpty() && String.valueOf(getMessage()).contains("closed"));
	}

	/**
	 * Returns whether the statement was refused as it stands: for a missing right, an
	 * unknown name or a missing feature. H2 has states of its own for rights and
	 * functions.
	 */
	public boolean isRefusal() {
		return this.state.matches("(42|3F|0A)...|900(22|40|96)");
	}

	/** Returns whether the statement had to come before the transaction's first query. */
	boolean isTooLateInTransaction() {
		return "25001".equals(this.state);
	}

	/** Returns whether two rows clash under a unique index or an exclusion constraint. */
	public boolean isUniqueViolation() {
		return "23505".equals(this.state) || "23P01".equals(this.state);
	}

	/**
	 * Returns whether row-level security refused a new row, which shares its state with a
	 * missing privilege.
	 */
	public boolean isRefusedByPolicy() {
		return "42501".equals(this.state) && String.valueOf(getMessage()).contains("row-level security");
	}

	public boolean isForeignKeyViolation() {
		return "23503".equals(this.state);
	}

	/** Returns whether the database refused both for the same kind of reason. */
	public boolean isLike(SqlFailure other) {
		return this.state.equals(other.state);
	}

	/**
	 * Returns whether a failure comes from a statement that gave up on a row of another
	 * transaction, where loads do not wait for each other: on H2, across JVMs.
	 */
	public static boolean isBusyRow(Throwable failure) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
			.anyMatch((cause) -> cause instanceof SQLException sql
					&& ("HYT00".equals(sql.getSQLState()) || "90131".equals(sql.getSQLState())));
	}

	/** Returns the database's own words on one line, without the statement. */
	public String reason() {
		String text = String.valueOf(getMessage())
			.replaceAll("(?s);? SQL statement:.*", "")
			.replaceAll("(?s)\\s*\\n\\s*(Position|Where): .*", "")
			.replaceAll("^(ERROR|FATAL): ", "")
			.replaceAll("\\s*\\n\\s*", ". ")
			.replaceAll("\\.+$", "");
		return Texts.printable((text.length() > 500) ? text.substring(0, 500) + "..." : text);
	}

}
