package io.github.jpadatasets.internal.database;

import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * What a load asks of a database, beyond reading it.
 *
 * @see Database#loadDialect()
 */
public interface LoadDialect extends Dialect {

	/** Returns the error for a database that can only be dumped. */
	static DatasetException refusal(String database) {
		return new DatasetException(Reason.UNSUPPORTED, "Loading into " + database
				+ " is not supported, and nothing was changed. Dumps can be loaded into PostgreSQL, MariaDB, MySQL and H2.");
	}

	/**
	 * Waits until no other load runs. Returns what to call once the transaction has
	 * ended.
	 */
	Runnable lockLoads(Database database, @Nullable Duration timeout);

	WriteCatalogue writeCatalogue();

	/** Returns whether the database runs inside this JVM. */
	default boolean isEmbedded(Database database) {
		return false;
	}

	/**
	 * Fails now if a deferred constraint would fail the commit.
	 * @param inspection runs while the rows are as the commit will leave them, with the
	 * work of deferred triggers
	 */
	default void checkDeferredConstraints(Database database, Runnable inspection) {
		inspection.run();
	}

	/**
	 * Creates a table that only this session sees and that ends with the transaction at
	 * the latest.
	 */
	void createTemporary(Database database, TemporaryTable table);

	/** Makes a temporary table quick to join, after it took many rows. */
	void analyze(Database database, TemporaryTable table);

	/**
	 * Makes a temporary table quick to look single rows up in, by its declared indexes.
	 */
	void index(Database database, TemporaryTable table);

	/** Returns whether {@link #rescannedTables} can tell when an index is needed. */
	default boolean explainsPlans() {
		return false;
	}

	/** Returns the tables that a statement would read whole for each row of another. */
	default Set<String> rescannedTables(Database database, Sql statement) {
		return Set.of();
	}

	void dropTemporary(Database database, List<String> tables);

	/** Returns the room for locks, if that is what limits the number of tables. */
	default Optional<LockTable> lockTable() {
		return Optional.empty();
	}

	/**
	 * Returns a writer, which throws what {@code explain} makes of a value that the
	 * database refuses.
	 */
	RowWriter writer(Database database, String table, List<String> columns, List<ColumnType> types,
			Function<RowWriter.RejectedValue, RuntimeException> explain);

	/** Returns the statement that inserts a query's rows, their ids included. */
	default String insert(String table, List<String> columns, String query) {
		return "insert into " + table + " (" + Sql.list(columns) + ") overriding system value " + query;
	}

	/**
	 * Returns the statement that sets columns to expressions on the target's source rows.
	 */
	String update(Target target, List<String> columns, List<String> values);

	/**
	 * Returns the statement that deletes the target's rows.
	 */
	default String delete(Target target) {
		return "delete from " + target.table() + " where " + Sql.tuple(target.columns()) + " in (" + target.query()
				+ ")";
	}

	/**
	 * Returns whether a row that refers to itself can be deleted only after that
	 * reference is set to null.
	 */
	default boolean selfReferenceHoldsRow() {
		return false;
	}

	/**
	 * Called before a statement that checks foreign keys against a table that has just
	 * grown a lot.
	 */
	default void forgetPlans(Database database) {
	}

	/**
	 * Locks the rows whose columns a query selects, so that asking again gives rows that
	 * nobody else can move. Returns {@code false} if it knows that there are none.
	 */
	default boolean lockRows(Database database, String table, List<String> columns, Sql query) {
		return true;
	}

	/**
	 * Does the same for rows that will only be updated, and so may still gain references
	 * from other transactions.
	 */
	default void lockRowsToUpdate(Database database, String table, List<String> columns, Sql query) {
		lockRows(database, table, columns, query);
	}

	/** Returns whether {@link #lockRows} takes any lock. */
	default boolean locksRows() {
		return false;
	}

	Sequence sequence(Database database, String name);

	/** Returns the counter whose plain values number a column, if one does. */
	default @Nullable Sequence sequenceOf(Database database, StoredTable table, StoredColumn column) {
		for (SequenceCall call : SequenceCall.inDefault(column)) {
			if (call.sequence() != null && Affixes.NONE.equals(call.form())) {
				return sequence(database, call.sequence());
			}
		}
		return null;
	}

	/**
	 * Returns the calls of sequences in the code that runs before a row is inserted:
	 * triggers, and the functions that they and the defaults call.
	 */
	default List<SequenceCall> sequenceCallsInCode(Database database, StoredTable table) {
		return List.of();
	}

	/**
	 * Returns whether the load's statements miss the rows that others have committed
	 * since the transaction began, as under a caller's repeatable read.
	 */
	default boolean readsSnapshot(Database database) {
		return database.isolation() > Connection.TRANSACTION_READ_COMMITTED;
	}

	/** Returns a query that locks the rows of another, which reads one table. */
	default String locking(String query) {
		return query + " for update";
	}

	/** Returns a query for those rows of another that no other transaction has locked. */
	default String skippingLocked(String query) {
		return locking(query) + " skip locked";
	}

	/** Returns a query whose column {@code v} has the numbers from first to last. */
	String series(long first, long last);

	/**
	 * Returns a way to do several writes before any foreign key is checked. Without one,
	 * foreign keys are checked as each row is written, and rows need an order.
	 */
	default Optional<JointWrites> jointWrites() {
		return Optional.empty();
	}

	/** Returns a query for the first rows of another, which may end in an order. */
	default String limit(String query, long rows) {
		return query + " limit " + rows;
	}

	@Override
	default long countUpTo(Database database, Sql from, long most) {
		return database
			.number(new Sql("select count(*) from (" + limit("select 1 as one from " + from.text(), most) + ") x",
					from.parameters()));
	}

	/** Returns the remainder of dividing a number that is not negative. */
	default String remainder(String dividend, long divisor) {
		return "mod(" + dividend + ", " + divisor + ")";
	}

	/** Returns the character of a text at an index that counts from zero. */
	default String characterAt(String text, int index) {
		return "substring(" + text + " from " + (index + 1) + " for 1)";
	}

}
