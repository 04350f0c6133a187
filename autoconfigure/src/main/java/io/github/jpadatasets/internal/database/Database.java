package io.github.jpadatasets.internal.database;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableDesign;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Background;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One connection for the length of one dump or load: runs statements, and keeps what the
 * catalogue said. Failures are {@link SqlFailure}s.
 */
public final class Database {

	/** The library's table in which merges remember their rows. */
	public static final String MERGE_TABLE = "datasets_merge";

	/** The library's table by which loads in a cluster take turns. */
	public static final String TURN_TABLE = "datasets_turn";

	private static final Log LOGGER = LogFactory.getLog("io.github.jpadatasets.sql");

	private static final int FETCH_SIZE = 1000;

	private final Connection connection;

	private final Dialect dialect;

	private final Cancellation cancellation;

	private final Session session;

	private final Background background = new Background();

	private final Map<String, Optional<StoredTable>> tables = new HashMap<>();

	private final Map<StoredTable, TableKeys> keys = new HashMap<>();

	private final Map<StoredTable, Optional<Catalogue.Partition>> partitions = new HashMap<>();

	private final Map<StoredTable, TableDesign> designs = new HashMap<>();

	private final Map<StoredTable, List<String>> descendants = new HashMap<>();

	private final TemporaryTables temporary = new TemporaryTables(this);

	private final List<Consumer<Database>> afterCommit = new ArrayList<>();

	private int openQueries;

	private @Nullable Integer isolation;

	public Database(Connection connection, Dialect dialect, Cancellation cancellation) {
		this.connection = connection;
		this.dialect = dialect;
		this.cancellation = cancellation;
		this.session = dialect.newSession(this);
	}

	public Session session() {
		return this.session;
	}

	/** Returns the same kind of access on another connection. */
	public Database on(Connection other) {
		return new Database(other, this.dialect, this.cancellation);
	}

	public Dialect dialect() {
		return this.dialect;
	}

	/** Returns what loads need, and refuses a database that can only be dumped. */
	public LoadDialect loadDialect() {
		if (this.dialect instanceof LoadDialect loads) {
			return loads;
		}
		throw LoadDialect.refusal(this.dialect.name());
	}

	public ValueAccess values() {
		return this.dialect.values();
	}

	public Cancellation cancellation() {
		return this.cancellation;
	}

	public @Nullable StoredTable findTable(String name) {
		return this.tables
			.computeIfAbsent(name, (key) -> Optional.ofNullable(this.dialect.catalogue().describe(this, name)))
			.orElse(null);
	}

	public StoredTable table(String name) {
		StoredTable table = findTable(name);
		if (table == null) {
			throw new DatasetException(Reason.DRIFT,
					"The database has no table " + name + ", which the mapping expects. Migrate the database first.");
		}
		return table;
	}

	/** Returns whether a name is of the kind that staging tables have. */
	public static boolean isTemporary(String name) {
		return name.matches("(?i)jpads_\\d+(_\\w+)?");
	}

	public TableKeys keys(StoredTable table) {
		return this.keys.computeIfAbsent(table, (key) -> this.dialect.catalogue().keys(this, table));
	}

	public Optional<Catalogue.Partition> partition(StoredTable table) {
		return this.partitions.computeIfAbsent(table, (key) -> this.dialect.catalogue().partition(this, table));
	}

	/** Returns what {@link Catalogue#descendants} said. */
	public List<String> descendants(StoredTable table) {
		return this.descendants.computeIfAbsent(table, (key) -> this.dialect.catalogue().descendants(this, table));
	}

	public TableDesign design(StoredTable table) {
		return this.designs.computeIfAbsent(table, (key) -> this.dialect.catalogue().design(this, table));
	}

	/** Returns the names of the described tables that a statement mentions. */
	public List<String> tablesIn(String sql) {
		return this.tables.entrySet()
			.stream()
			.flatMap((entry) -> entry.getValue()
				.filter((table) -> mentions(sql, entry.getKey()) || mentions(sql, table.sql()))
				.stream())
			.map(StoredTable::display)
			.distinct()
			.sorted()
			.toList();
	}

	private static boolean mentions(String sql, String name) {
		return Pattern.compile("(?<![\\w.])" + Pattern.quote(name) + "(?!\\w)").matcher(sql).find();
	}

	public TemporaryTable.Builder temporary() {
		return new TemporaryTable.Builder(this.temporary);
	}

	/** Says that no statement will mention these tables again. */
	public void release(List<TemporaryTable> done) {
		this.temporary.release(done);
	}

	/** Says so of all temporary tables, where the transaction may need others. */
	public void releaseTemporaryTables() {
		this.temporary.releaseAll();
	}

	/**
	 * Fails now if the server lacks the room for the locks that dropping the temporary
	 * tables takes, and for some others.
	 */
	public void requireRoomForLocks(long others) {
		this.temporary.requireRoomToDrop(others);
	}

	/** Lists tidying up that is too much for this transaction, each part for another. */
	public List<Consumer<Database>> afterCommit() {
		return this.afterCommit;
	}

	/** Readies a temporary table for joins and look-ups, after it took rows. */
	public void prepare(TemporaryTable table, long rows) {
		this.temporary.indexes().prepare(table, rows);
	}

	/** Indexes a column of a temporary table, whether or not a plan asks for it. */
	public void indexAhead(TemporaryTable table, String column) {
		this.temporary.indexes().indexAhead(table, column);
	}

	public RowWriter writer(TemporaryTable table) {
		return writer(table, (rejection) -> rejection);
	}

	public RowWriter writer(TemporaryTable table, Function<RowWriter.RejectedValue, RuntimeException> explain) {
		return loadDialect().writer(this, table.name(), table.columns(), table.types(), explain);
	}

	public Background background() {
		return this.background;
	}

	/**
	 * Waits until the connection is idle. It must be before the transaction ends, also
	 * after a failure.
	 */
	public void settle() {
		this.background.settle();
	}

	public void dropTemporaryTables() {
		this.temporary.dropAll();
	}

	public long update(String sql) {
		return update(Sql.of(sql));
	}

	public long update(Sql sql) {
		return run(sql, (statement) -> statement.execute() ? 0 : Math.max(0, statement.getLargeUpdateCount()));
	}

	/**
	 * Runs statements with one text in one batch. Returns how many rows they changed, as
	 * far as the driver tells.
	 */
	public long batch(List<Sql> statements) {
		return statements.isEmpty() ? 0 : run(statements.get(0), (statement) -> {
			for (Sql sql : statements) {
				bind(statement, sql);
				statement.addBatch();
			}
			try {
				return IntStream.of(statement.executeBatch()).filter((count) -> count > 0).asLongStream().sum();
			}
			catch (BatchUpdateException ex) {
				// Its own message may quote the whole statement.
				throw Objects.requireNonNullElse(ex.getNextException(), ex);
			}
		});
	}

	/** Returns the one number that a query selects; zero for null or no row. */
	public long number(String sql) {
		return number(Sql.of(sql));
	}

	public long number(Sql sql) {
		return first(sql, (rows) -> rows.getLong(1)).orElse(0L);
	}

	/** Returns whether {@code select ... from} this finds a row. */
	public boolean any(String from) {
		return first(Sql.of(loadDialect().limit("select 1 from " + from, 1)), (rows) -> true).isPresent();
	}

	/** Counts the rows of {@code select ... from} this, and stops at a number. */
	public long countUpTo(Sql from, long most) {
		return this.dialect.countUpTo(this, from, most);
	}

	public <T> Optional<T> first(Sql sql, RowReader<T> reader) {
		return run(sql, querying(0, firstRow(reader)));
	}

	/**
	 * Like {@link #first}, but takes no lock, and so may see the transaction's snapshot.
	 */
	public <T> Optional<T> glance(Sql sql, RowReader<T> reader) {
		return runAsItIs(sql, querying(0, firstRow(reader)));
	}

	private static <T> RowReader<Optional<T>> firstRow(RowReader<T> reader) {
		return (rows) -> rows.next() ? Optional.of(reader.read(rows)) : Optional.empty();
	}

	public <T> List<T> list(Sql sql, RowReader<T> reader) {
		List<T> result = new ArrayList<>();
		stream(sql, 0, (rows) -> result.add(reader.read(rows)));
		return result;
	}

	public void stream(Sql sql, RowHandler handler) {
		stream(sql, FETCH_SIZE, handler);
	}

	/**
	 * Hands over each row, holding no more than a fetch of them. The handler may run
	 * other statements.
	 */
	public void stream(Sql sql, int fetchSize, RowHandler handler) {
		run(sql, streaming(fetchSize, handler));
	}

	/**
	 * Does the same for many rows, of any size.
	 * @param types those of all the query's columns
	 */
	public void streamValues(Sql sql, List<ColumnType> types, RowHandler handler) {
		streamValues(sql, types, 0, (rows) -> {
		}, handler);
	}

	/**
	 * Does the same, and tells of long rows before they take any memory.
	 * @param idColumns how many of the first columns tell which row it is
	 * @param announcer may be handed those columns ahead of a long row
	 */
	public void streamValues(Sql sql, List<ColumnType> types, int idColumns, RowHandler announcer, RowHandler handler) {
		Fetch fetch = fetch(sql, types, idColumns);
		run(fetch.query(), (statement) -> {
			values().prepareToRead(statement, types);
			return streaming(fetch.rows(), (rows) -> (fetch.isSpacer(rows) ? announcer : handler).handle(rows))
				.apply(statement);
		});
	}

	Fetch fetch(Sql sql, List<ColumnType> types, int idColumns) {
		Fetch fetch = this.session.fetch(sql, types, idColumns);
		// A driver's cached statement fails once a migration has changed a column's type.
		String tag = " /* " + Integer.toHexString(types.stream().map(ColumnType::sql).toList().hashCode()) + " */";
		return new Fetch(fetch.query().wrap("", tag), fetch.rows(), fetch.spacerColumn());
	}

	private Work<PreparedStatement, Boolean> streaming(int fetchSize, RowHandler handler) {
		return querying(fetchSize, (rows) -> {
			while (rows.next()) {
				handler.handle(rows);
			}
			return true;
		});
	}

	/** Reads consecutive columns of the current row. */
	public @Nullable Object[] read(ResultSet rows, int first, List<ColumnType> types) throws SQLException {
		@Nullable Object[] values = new Object[types.size()];
		for (int i = 0; i < values.length; i++) {
			values[i] = values().read(rows, first + i, types.get(i));
		}
		return values;
	}

	private <T> Work<PreparedStatement, T> querying(int fetchSize, RowReader<T> reader) {
		return (statement) -> {
			this.openQueries++;
			try (ResultSet rows = this.session.rows(statement, fetchSize)) {
				return reader.read(rows);
			}
			finally {
				this.openQueries--;
			}
		};
	}

	public <T> T run(Sql sql, Work<PreparedStatement, T> work) {
		// A table that a cursor is reading cannot be indexed.
		if (this.openQueries == 0) {
			this.temporary.indexes().provideFor(sql);
		}
		return this.session.run(sql, (adapted) -> runAsItIs(adapted, work));
	}

	public <T> T runAsItIs(Sql sql, Work<PreparedStatement, T> work) {
		return call(sql.text(), (connection) -> {
			try (PreparedStatement statement = connection.prepareStatement(sql.text())) {
				bind(statement, sql);
				this.cancellation.running(statement::cancel);
				return work.apply(statement);
			}
		});
	}

	static void bind(PreparedStatement statement, Sql sql) throws SQLException {
		for (int i = 0; i < sql.parameters().size(); i++) {
			sql.parameters().get(i).bind(statement, i + 1);
		}
	}

	public <T> T call(String description, Work<Connection, T> work) {
		this.background.await();
		this.cancellation.check();
		long start = System.nanoTime();
		try {
			return work.apply(this.connection);
		}
		catch (SQLException ex) {
			throw this.session.failure(description, ex);
		}
		finally {
			this.cancellation.running(null);
			if (LOGGER.isDebugEnabled()) {
				LOGGER.debug((System.nanoTime() - start) / 1_000_000 + " ms: " + description);
			}
		}
	}

	/** Runs a statement that must run after a cancellation too. */
	public void cleanUp(String sql) {
		this.background.settle();
		try (Statement statement = this.connection.createStatement()) {
			statement.execute(sql);
		}
		catch (SQLException ex) {
			throw this.session.failure(sql, ex);
		}
	}

	/** Returns the JDBC isolation level of the transaction. */
	public int isolation() {
		return (this.isolation != null) ? this.isolation : call("isolation", Connection::getTransactionIsolation);
	}

	/** Notes a level that the driver does not know of. */
	void isolatedAt(int level) {
		this.isolation = level;
	}

	/**
	 * Runs a statement that the database may {@linkplain SqlFailure#isRefusal() refuse},
	 * and returns nothing if it does. The transaction stays usable.
	 */
	public <T> Optional<T> attempt(Supplier<T> statement) {
		Optional<Checkpoint> checkpoint = this.session.failureEndsTransaction() ? Optional.of(checkpoint())
				: Optional.empty();
		try {
			T result = statement.get();
			checkpoint.ifPresent(Checkpoint::release);
			return Optional.of(result);
		}
		catch (SqlFailure ex) {
			if (!ex.isRefusal()) {
				throw ex;
			}
			checkpoint.ifPresent(Checkpoint::rollback);
			return Optional.empty();
		}
	}

	/** Marks a point that the transaction can return to. */
	public Checkpoint checkpoint() {
		Runnable restoreTemporary = this.temporary.mark();
		int laterWork = this.afterCommit.size();
		return new Checkpoint(call("savepoint", this.session::savepoint), this.background, () -> {
			restoreTemporary.run();
			this.afterCommit.subList(laterWork, this.afterCommit.size()).clear();
			this.session.rolledBack();
		});
	}

	/**
	 * Reads the current row.
	 *
	 * @param <T> what it becomes
	 */
	@FunctionalInterface
	public interface RowReader<T> {

		T read(ResultSet rows) throws SQLException;

	}

	/**
	 * Acts on the current row.
	 */
	@FunctionalInterface
	public interface RowHandler {

		void handle(ResultSet rows) throws SQLException;

	}

	/**
	 * Work that JDBC may fail.
	 *
	 * @param <I> what it uses
	 * @param <T> its result
	 */
	@FunctionalInterface
	public interface Work<I, T> {

		T apply(I input) throws SQLException;

	}

}
