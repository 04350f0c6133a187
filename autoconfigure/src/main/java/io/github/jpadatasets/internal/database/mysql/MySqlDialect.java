package io.github.jpadatasets.internal.database.mysql;

import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.SequenceCall;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.WriteCatalogue;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * MariaDB and MySQL. All DDL commits the open transaction, but for creating and dropping
 * a temporary table, so those get their indexes as they are created.
 */
public final class MySqlDialect implements LoadDialect {

	static final String ALL_ROWS = "18446744073709551615";

	/** Keeps a derived table from being merged into the statement that reads it. */
	static final String MATERIALIZED = " limit " + ALL_ROWS;

	private static final String DIGITS = IntStream.range(0, 10)
		.mapToObj((digit) -> "select " + digit + " as d")
		.collect(Collectors.joining(" union all ", "(", ")"));

	private static final String TRIGGERS = """
			select trigger_name, action_statement from information_schema.triggers
			where event_manipulation = 'INSERT' and action_timing = 'BEFORE' and\s"""
			+ MySqlName.MATCHES.replace("table_schema", "event_object_schema")
				.replace("table_name", "event_object_table");

	private final Catalogue catalogue = new MySqlCatalogue();

	private final ValueAccess values = new MySqlValues();

	private final boolean mariaDb;

	/**
	 * Creates the dialect.
	 * @param mariaDb whether statements may do what only MariaDB allows
	 */
	public MySqlDialect(boolean mariaDb) {
		this.mariaDb = mariaDb;
	}

	@Override
	public String name() {
		return this.mariaDb ? "MariaDB" : "MySQL";
	}

	@Override
	public Catalogue catalogue() {
		return this.catalogue;
	}

	@Override
	public ValueAccess values() {
		return this.values;
	}

	@Override
	public Session newSession(Database database) {
		return new MySqlSession(database, this.mariaDb);
	}

	@Override
	public int snapshotIsolation() {
		return Connection.TRANSACTION_REPEATABLE_READ;
	}

	@Override
	public Runnable lockLoads(Database database, @Nullable Duration timeout) {
		return MySqlLoadLock.take(database, timeout);
	}

	@Override
	public boolean isLockTimeout(SqlFailure failure) {
		return MySqlFailures.LOCK_TIMEOUT.equals(failure.state());
	}

	@Override
	public @Nullable String lockedTable(SqlFailure failure) {
		return null;
	}

	@Override
	public WriteCatalogue writeCatalogue() {
		return new MySqlWriteCatalogue();
	}

	@Override
	public void createTemporary(Database database, TemporaryTable table) {
		MySqlSession.of(database).temporaryTables().create(table);
	}

	@Override
	public void analyze(Database database, TemporaryTable table) {
		// ANALYZE would commit.
	}

	@Override
	public void index(Database database, TemporaryTable table) {
		// The table has had its indexes from the start.
	}

	@Override
	public void dropTemporary(Database database, List<String> tables) {
		MySqlSession.of(database).temporaryTables().dropAll();
	}

	@Override
	public RowWriter writer(Database database, String table, List<String> columns, List<ColumnType> types,
			Function<RowWriter.RejectedValue, RuntimeException> explain) {
		return new MySqlWriter(database, table, columns, types, explain);
	}

	@Override
	public String insert(String table, List<String> columns, String query) {
		return "insert into " + table + " (" + Sql.list(columns) + ") " + query;
	}

	@Override
	public String update(Target target, List<String> columns, List<String> values) {
		return "update " + joined(target, target.query(values)) + " set "
				+ target.assignments(Sql.qualify("w", columns), "u");
	}

	@Override
	public String delete(Target target) {
		return "delete w from " + joined(target, "select distinct * from (" + target.query() + ") q");
	}

	/**
	 * The outer join makes the query lead, so that no other row of the table is read, and
	 * no lock on one is waited for.
	 */
	private static String joined(Target target, String query) {
		return target.table() + " w right join (" + query + MATERIALIZED + ") u on " + target.matches("w", "u");
	}

	@Override
	public boolean selfReferenceHoldsRow() {
		return true;
	}

	@Override
	public boolean lockRows(Database database, String table, List<String> columns, Sql query) {
		List<String> key = TemporaryTable.numbered("k", columns.size());
		return database.number(query.wrap("with q (" + Sql.list(key) + ") as (",
				MATERIALIZED + ") select count(*) from q straight_join " + table + " l on "
						+ Sql.equal(Sql.qualify("l", columns), Sql.qualify("q", key)) + " for update")) > 0;
	}

	@Override
	public boolean locksRows() {
		return true;
	}

	@Override
	public Sequence sequence(Database database, String name) {
		return new MariaDbSequence(database, name);
	}

	@Override
	public @Nullable Sequence sequenceOf(Database database, StoredTable table, StoredColumn column) {
		return column.identity() ? new AutoIncrement(database, table, column)
				: LoadDialect.super.sequenceOf(database, table, column);
	}

	/** The server shows a trigger's body only to a user who has the TRIGGER privilege. */
	@Override
	public List<SequenceCall> sequenceCallsInCode(Database database, StoredTable table) {
		List<SequenceCall> calls = new ArrayList<>();
		database.stream(MySqlName.of(table).asking(TRIGGERS), (row) -> calls
			.addAll(SequenceCall.inTrigger(table, row.getString(1), Objects.requireNonNullElse(row.getString(2), ""))));
		return calls;
	}

	/** {@link MySqlSession} makes each read a locking one, which sees the latest rows. */
	@Override
	public boolean readsSnapshot(Database database) {
		return false;
	}

	/** Recursion has a low limit, so the numbers are put together from digits. */
	@Override
	public String series(long first, long last) {
		String number = "d0.d";
		StringBuilder from = new StringBuilder(DIGITS + " d0");
		for (int i = 1; i < Long.toString(last - first).length(); i++) {
			number = "(" + number + ") * 10 + d" + i + ".d";
			from.append(" cross join ").append(DIGITS).append(" d").append(i);
		}
		return "select " + first + " + " + number + " as v from " + from + " where " + number + " <= " + (last - first);
	}

}
