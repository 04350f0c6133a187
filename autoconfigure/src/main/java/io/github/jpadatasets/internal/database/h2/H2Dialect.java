package io.github.jpadatasets.internal.database.h2;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.BatchWriter;
import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.Sequence;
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
 * H2. Most of its DDL commits the open transaction, so temporary tables get their indexes
 * as they are created, and are never dropped by hand.
 */
public final class H2Dialect implements LoadDialect {

	/** H2 has no advisory locks, so loads take turns within the JVM. */
	private static final Map<String, ReentrantLock> LOAD_LOCKS = new ConcurrentHashMap<>();

	private static final Pattern LOCKED_TABLE = Pattern.compile("lock table \"+([^\"]+)\"");

	private final Catalogue catalogue = new H2Catalogue();

	private final ValueAccess values;

	private H2Dialect(ValueAccess values) {
		this.values = values;
	}

	/** Returns the dialect for the mode and the collation of a database. */
	public static H2Dialect of(Connection connection) throws SQLException {
		Sql settings = H2Catalogue.query("select '' is null, count(*) > 0 from information_schema.settings"
				+ " where setting_name = 'COLLATION' and setting_value <> 'OFF'");
		try (Statement statement = connection.createStatement();
				ResultSet row = statement.executeQuery(settings.text())) {
			row.next();
			return new H2Dialect(new H2Values(row.getBoolean(1), row.getBoolean(2)));
		}
	}

	@Override
	public String name() {
		return "H2";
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
		return new H2Session(database);
	}

	/**
	 * Under repeatable read, H2 takes its snapshot of each table only when it is first
	 * read.
	 */
	@Override
	public int snapshotIsolation() {
		return Connection.TRANSACTION_SERIALIZABLE;
	}

	@Override
	public Runnable lockLoads(Database database, @Nullable Duration timeout) {
		String url = database.call("url", (connection) -> connection.getMetaData().getURL());
		ReentrantLock lock = LOAD_LOCKS.computeIfAbsent(url.split(";", 2)[0], (key) -> new ReentrantLock(true));
		long start = System.nanoTime();
		try {
			while (!lock.tryLock(50, TimeUnit.MILLISECONDS)) {
				database.cancellation().check();
				if (timeout != null && System.nanoTime() - start > timeout.toNanos()) {
					throw new SqlFailure("lock", new SQLException("Another load is running", "HYT00"));
				}
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new CancellationException();
		}
		return lock::unlock;
	}

	@Override
	public boolean isEmbedded(Database database) {
		return !database.call("url", (connection) -> connection.getMetaData().getURL())
			.matches("(?is)jdbc:h2:(tcp|ssl):.*");
	}

	@Override
	public boolean isLockTimeout(SqlFailure failure) {
		return "HYT00".equals(failure.state());
	}

	@Override
	public @Nullable String lockedTable(SqlFailure failure) {
		Matcher table = LOCKED_TABLE.matcher(String.valueOf(failure.getMessage()));
		return table.find() ? StoredTable.fold(table.group(1)) : null;
	}

	@Override
	public WriteCatalogue writeCatalogue() {
		return new H2WriteCatalogue();
	}

	@Override
	public void createTemporary(Database database, TemporaryTable table) {
		List<String> parts = new ArrayList<>(table.definitions());
		// In some modes, nulls would clash.
		table.indexes().forEach((columns) -> parts.add("unique nulls distinct (" + Sql.list(columns) + ")"));
		database.update(
				"create local temporary table " + table + " (" + Sql.list(parts) + ") on commit drop transactional");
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
		// They go when the transaction ends.
	}

	@Override
	public RowWriter writer(Database database, String table, List<String> columns, List<ColumnType> types,
			Function<RowWriter.RejectedValue, RuntimeException> explain) {
		return new BatchWriter(database, table, columns, types, explain);
	}

	@Override
	public String update(Target target, List<String> columns, List<String> values) {
		return "merge into " + target.table() + " w using (" + target.query(values) + ") u on "
				+ target.matches("w", "u") + " when matched then update set " + target.assignments(columns, "u");
	}

	/** H2 uses no index for a row value in a subquery, but does in a merge. */
	@Override
	public String delete(Target target) {
		return "merge into " + target.table() + " w using (select distinct * from (" + target.query() + ")) u on "
				+ target.matches("w", "u") + " when matched then delete";
	}

	/** H2 compares each row that it finds with the whole list again. */
	@Override
	public int keysPerQuery() {
		return 100;
	}

	@Override
	public Sequence sequence(Database database, String name) {
		return H2Sequence.named(database, name);
	}

	@Override
	public @Nullable Sequence sequenceOf(Database database, StoredTable table, StoredColumn column) {
		return column.identity() ? H2Sequence.identity(database, table, column)
				: LoadDialect.super.sequenceOf(database, table, column);
	}

	@Override
	public String series(long first, long last) {
		return "select r.v from SYSTEM_RANGE(" + first + ", " + last + ") r (v)";
	}

	/** The modes for Oracle and SQL Server, and the strict one, have no LIMIT. */
	@Override
	public String limit(String query, long rows) {
		return query + " fetch first " + rows + " rows only";
	}

}
