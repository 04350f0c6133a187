package io.github.jpadatasets.internal.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * What a dialect does around the statements of one dump or load. The defaults suit a
 * database that runs the engine's SQL as it is.
 */
public interface Session extends AutoCloseable {

	/**
	 * Sets the connection up.
	 * @param instants gives the types of all columns that the mapping keeps instants in
	 */
	default void open(Supplier<Stream<ColumnType>> instants) {
	}

	/**
	 * Returns whether {@link #open} has made a column without a zone show its values in
	 * UTC, where the application's sessions see them in another zone.
	 */
	default boolean showsInUtc(ColumnType column) {
		return false;
	}

	/** Turns off the session's limits on how long statements and transactions take. */
	default void liftTimeouts() {
	}

	/**
	 * Returns the statements that set the isolation level of a transaction that has run
	 * nothing yet, and of no later one. None where only the connection has a level.
	 * @param level its name in SQL
	 */
	default List<String> isolating(String level) {
		return List.of();
	}

	/** Returns what protects the tables of one dump. */
	default TableLocks newTableLocks() {
		return TableLocks.NONE;
	}

	/** Returns whether a transaction takes no more statements once one has failed. */
	default boolean failureEndsTransaction() {
		return false;
	}

	/**
	 * Returns whether the server is a node of a cluster in which all nodes write. It
	 * takes back a failed statement or the whole transaction, and nothing in between.
	 */
	default boolean isClustered() {
		return false;
	}

	/**
	 * Refuses a session in which no load can run.
	 * @param joined whether the transaction is the caller's
	 */
	default void requireFitForLoads(boolean joined) {
	}

	/** Called when a load has its lock, and has read no row yet. */
	default void beginLoad(boolean dryRun) {
	}

	/** Sets the session up for a load. */
	default void prepareLoad(@Nullable Duration lockTimeout) {
	}

	/**
	 * Returns the session's time-outs that may have caused a failure, each with its
	 * value. The connection may be lost.
	 */
	default List<String> timeoutsBehind(SqlFailure failure) {
		return List.of();
	}

	/**
	 * Returns a query by which another session can later tell whether this transaction
	 * was committed, if the database has one.
	 */
	default @Nullable String commitCheck() {
		return null;
	}

	/** Has a statement executed in a form that the database takes. */
	default <T> T run(Sql sql, Function<Sql, T> execute) {
		return execute.apply(sql);
	}

	/**
	 * Executes a query. Other statements can run while its result is open.
	 * @param fetchSize how many rows to hold at once; zero for all
	 */
	default ResultSet rows(PreparedStatement query, int fetchSize) throws SQLException {
		query.setFetchSize(fetchSize);
		return query.executeQuery();
	}

	/**
	 * Says how to fetch many rows.
	 * @param types those of all the query's columns
	 * @param idColumns how many of the first columns tell which row it is
	 */
	default Fetch fetch(Sql query, List<ColumnType> types, int idColumns) {
		return Fetch.plain(query, types);
	}

	/** Returns whether even {@link Database#glance} locks the rows that it reads. */
	default boolean locksEveryRead() {
		return false;
	}

	/**
	 * Returns whether an update locks the rows that it only reads, where an insert from
	 * the same query would not.
	 */
	default boolean updatesLockWhatTheyRead() {
		return false;
	}

	default SqlFailure failure(String sql, SQLException cause) {
		return new SqlFailure(sql, cause);
	}

	default Savepoint savepoint(Connection connection) throws SQLException {
		java.sql.Savepoint savepoint = connection.setSavepoint();
		return new Savepoint(() -> connection.rollback(savepoint), () -> connection.releaseSavepoint(savepoint));
	}

	/** Called after the transaction has returned to a savepoint. */
	default void rolledBack() {
	}

	/** Leaves the connection as it was found, also after a failure or a cancellation. */
	@Override
	default void close() {
	}

}
