package io.github.jpadatasets.internal.database.mysql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Savepoint;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TableLocks;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One dump or load on MariaDB or MySQL. Settings and temporary tables belong to the
 * connection there and outlast the transaction, so this takes them back.
 */
final class MySqlSession implements Session {

	/** The MariaDB driver reads from the open result, so a small fetch costs nothing. */
	private static final int FETCH_ROWS = 1;

	private static final AtomicLong SAVEPOINTS = new AtomicLong();

	private final Database database;

	private final boolean mariaDbRules;

	private final MySqlTemporaryTables temporaryTables;

	private final MySqlForeignKeys foreignKeys;

	private final MySqlSettings settings;

	/** The storage engines of the tables that cannot roll back. */
	private final Map<StoredTable, String> withoutTransactions = new HashMap<>();

	private @Nullable GaleraNode node;

	/** Until it is open, nobody knows whether the server is a cluster's. */
	private boolean opening;

	private boolean locksReads;

	private int streamingFetchSize = Integer.MIN_VALUE;

	MySqlSession(Database database, boolean mariaDbRules) {
		this.database = database;
		this.mariaDbRules = mariaDbRules;
		this.temporaryTables = new MySqlTemporaryTables(database);
		this.foreignKeys = new MySqlForeignKeys(database);
		this.settings = new MySqlSettings(database);
	}

	static MySqlSession of(Database database) {
		return (MySqlSession) database.session();
	}

	MySqlTemporaryTables temporaryTables() {
		return this.temporaryTables;
	}

	MySqlForeignKeys foreignKeys() {
		return this.foreignKeys;
	}

	void noteWithoutTransactions(StoredTable table, String engine) {
		this.withoutTransactions.put(table, engine);
	}

	private void requireTransactions(String name) {
		StoredTable table = this.database.findTable(name);
		if (table != null && this.withoutTransactions.containsKey(table)) {
			throw new DatasetException(Reason.UNSUPPORTED,
					"The table " + table.display() + " is stored by " + this.withoutTransactions.get(table)
							+ ", which cannot roll back, and a load is all or nothing." + " Convert it: alter table "
							+ table.sql() + " engine = InnoDB.");
		}
	}

	/** Asks the server, as Hibernate's dialect for MySQL is also used with MariaDB. */
	boolean isMariaDb() {
		return this.database.call("version", (connection) -> connection.getMetaData().getDatabaseProductVersion())
			.contains("MariaDB");
	}

	@Override
	public void open(Supplier<Stream<ColumnType>> instants) {
		this.opening = true;
		this.settings.open(isMariaDb(), () -> instants.get().anyMatch(MySqlTypes::followsSessionZone));
		this.node = this.settings.isGalera() ? new GaleraNode(this.database) : null;
		this.opening = false;
	}

	@Override
	public boolean isClustered() {
		return this.node != null;
	}

	@Override
	public void requireFitForLoads(boolean joined) {
		if (joined && isClustered()) {
			throw GaleraNode.refusalToJoin();
		}
		this.settings.requireLoggableWrites();
	}

	@Override
	public void beginLoad(boolean dryRun) {
		if (this.node != null) {
			this.node.beginLoad(dryRun);
		}
	}

	/** The level holds for the next transaction, so that is started at once. */
	@Override
	public List<String> isolating(String level) {
		return List.of("set transaction isolation level " + level, "start transaction");
	}

	@Override
	public TableLocks newTableLocks() {
		return new MySqlTableLocks(this.database);
	}

	@Override
	public boolean showsInUtc(ColumnType column) {
		return this.settings.changedZone() && MySqlTypes.followsSessionZone(column);
	}

	@Override
	public void liftTimeouts() {
		this.settings.liftTimeouts();
	}

	@Override
	public List<String> timeoutsBehind(SqlFailure failure) {
		return this.settings.timeoutsBehind(failure);
	}

	@Override
	public void prepareLoad(@Nullable Duration lockTimeout) {
		this.settings.prepareLoad(isMariaDb(), lockTimeout);
		this.locksReads = this.database.isolation() == Connection.TRANSACTION_REPEATABLE_READ;
	}

	@Override
	public <T> T run(Sql sql, Function<Sql, T> execute) {
		MySqlStatement statement = new MySqlStatement(sql.text());
		String target = statement.target();
		boolean writes = target != null && !this.temporaryTables.contains(target);
		if (target != null && writes) {
			requireTransactions(target);
			statement = this.mariaDbRules ? statement : statement.withoutReadingTarget();
		}
		statement = this.locksReads ? statement.withLockingReads() : statement;
		GaleraNode node = this.node;
		Function<Sql, T> watched = (node != null) ? (each) -> node.run(each, writes, execute) : execute;
		Function<String, T> run = (text) -> runOrInsertRowByRow(new Sql(text, sql.parameters()), watched);
		return this.mariaDbRules ? run.apply(statement.withDeleteAlias())
				: this.temporaryTables.namingEachOnce(statement.withDeleteAlias(), target, run);
	}

	/**
	 * If a table has a BEFORE trigger, some versions of MariaDB (11.4.5 is one) take
	 * every NOT NULL column for null from the second row of an {@code insert ... select}
	 * on. A real null fails the second attempt too.
	 */
	private <T> T runOrInsertRowByRow(Sql sql, Function<Sql, T> execute) {
		try {
			return execute.apply(sql);
		}
		catch (SqlFailure ex) {
			String loop = MySqlFailures.NOT_NULL.equals(ex.state()) ? new MySqlStatement(sql.text()).asLoopOfInserts()
					: null;
			if (loop == null || !isMariaDb()) {
				throw ex;
			}
			return execute.apply(new Sql(loop, sql.parameters()));
		}
	}

	/**
	 * A connection serves one result at a time: for another statement, one driver would
	 * read the rest into memory, and the other refuses.
	 */
	@Override
	public ResultSet rows(PreparedStatement query, int fetchSize) throws SQLException {
		if (fetchSize > 0) {
			stream(query);
		}
		try (ResultSet rows = query.executeQuery()) {
			return SpooledRows.of(rows);
		}
	}

	/**
	 * Connector/J streams at one special fetch size, which the MariaDB driver refuses.
	 */
	private void stream(PreparedStatement query) throws SQLException {
		try {
			query.setFetchSize(this.streamingFetchSize);
		}
		catch (SQLException ex) {
			this.streamingFetchSize = FETCH_ROWS;
			query.setFetchSize(FETCH_ROWS);
		}
	}

	@Override
	public boolean locksEveryRead() {
		return this.database.isolation() == Connection.TRANSACTION_SERIALIZABLE;
	}

	@Override
	public SqlFailure failure(String sql, SQLException cause) {
		SqlFailure failure = MySqlFailures.of(sql, cause);
		if (this.node != null && failure.isDeadlock()) {
			this.node.noteEnd(cause);
		}
		return failure;
	}

	/** Connector/J refuses its own savepoints in a read-only transaction. */
	@Override
	public Savepoint savepoint(Connection connection) throws SQLException {
		if (this.node != null) {
			return this.node.savepoint();
		}
		String savepoint = "savepoint jpa_datasets_" + SAVEPOINTS.incrementAndGet();
		execute(connection, savepoint);
		return new Savepoint(() -> {
			// Set ahead of open, it may turn out to be in a cluster, where only dumps
			// join.
			if (!this.opening && !isClustered()) {
				execute(connection, "rollback to " + savepoint);
			}
		}, () -> execute(connection, "release " + savepoint));
	}

	private static void execute(Connection connection, String sql) throws SQLException {
		try (Statement statement = connection.createStatement()) {
			statement.execute(sql);
		}
	}

	@Override
	public void rolledBack() {
		this.temporaryTables.distrustCopies();
	}

	@Override
	public void close() {
		try {
			cleanUp(this.temporaryTables::dropAll);
		}
		finally {
			cleanUp(this.settings::restore);
		}
	}

	/** A cluster tells whichever statement comes next that it ended the transaction. */
	private static void cleanUp(Runnable statement) {
		try {
			statement.run();
		}
		catch (SqlFailure ex) {
			if (ex.isDeadlock()) {
				statement.run();
			}
			throw ex;
		}
	}

	@Override
	public boolean updatesLockWhatTheyRead() {
		return true;
	}

}
