package io.github.jpadatasets.internal.dialect;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One dump or load on MariaDB or MySQL. Settings and temporary tables belong to the
 * connection there and outlast the transaction, so this takes them back.
 */
final class MySqlSession implements Session {

	/** Modes that change values or the meaning of the engine's SQL. */
	private static final Set<String> UNWANTED_MODES = Set.of("", "EMPTY_STRING_IS_NULL", "PAD_CHAR_TO_FULL_LENGTH",
			"HIGH_NOT_PRECEDENCE", "ONLY_FULL_GROUP_BY", "NO_ZERO_DATE", "NO_ZERO_IN_DATE", "TRADITIONAL", "ANSI");

	/** The longest key, of 3072 characters, in UTF-8. Sorting ignores what is beyond. */
	private static final long SORT_LENGTH = 9216;

	private static final long LONGEST_WAIT_SECONDS = Duration.ofDays(365).toSeconds();

	/** The MariaDB driver reads from the open result, so a small fetch costs nothing. */
	private static final int FETCH_ROWS = 8;

	private final Database database;

	private final boolean mariaDbRules;

	private final MySqlTemporaryTables temporaryTables;

	private final MySqlForeignKeys foreignKeys;

	private final Map<String, String> settingsBefore = new LinkedHashMap<>();

	/** The storage engines of the tables that cannot roll back. */
	private final Map<StoredTable, String> withoutTransactions = new HashMap<>();

	private boolean locksReads;

	private int streamingFetchSize = Integer.MIN_VALUE;

	MySqlSession(Database database, boolean mariaDbRules) {
		this.database = database;
		this.mariaDbRules = mariaDbRules;
		this.temporaryTables = new MySqlTemporaryTables(database);
		this.foreignKeys = new MySqlForeignKeys(database);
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
			throw new DatasetException("The table " + table.display() + " is stored by "
					+ this.withoutTransactions.get(table) + ", which cannot roll back, and a load is all or nothing."
					+ " Convert it: alter table " + table.sql() + " engine = InnoDB.");
		}
	}

	/** Asks the server, as Hibernate's dialect for MySQL is also used with MariaDB. */
	boolean isMariaDb() {
		return this.database.call("version", (connection) -> connection.getMetaData().getDatabaseProductVersion())
			.contains("MariaDB");
	}

	@Override
	public void open(Supplier<Stream<ColumnType>> instants) {
		List<String> current = select(List.of("@@sql_mode", "@@max_sort_length",
				"if(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)"));
		String modes = Stream
			.concat(Stream.of(current.get(0).split(",")), Stream.of("STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO"))
			.filter((mode) -> !UNWANTED_MODES.contains(mode))
			.distinct()
			.collect(Collectors.joining(","));
		change(Map.of("sql_mode", modes, "max_sort_length",
				String.valueOf(Math.max(SORT_LENGTH, Long.parseLong(current.get(1))))));
		// Only then, as the zone also decides what now() means in restrictions and
		// defaults.
		if (!Set.of("+00:00", "UTC").contains(current.get(2))
				&& instants.get().anyMatch(MySqlTypes::followsSessionZone)) {
			change(Map.of("time_zone", "+00:00"));
		}
	}

	void prepareLoad(@Nullable Duration lockTimeout) {
		Map<String, String> settings = new LinkedHashMap<>(
				Map.of("foreign_key_checks", "1", "unique_checks", "1", "sql_safe_updates", "0"));
		if (!isMariaDb()) {
			// MySQL would report the AUTO_INCREMENT of up to a day ago.
			settings.put("information_schema_stats_expiry", "0");
		}
		if (lockTimeout != null) {
			long seconds = lockTimeout.toSeconds() + ((lockTimeout.toNanosPart() > 0) ? 1 : 0);
			String wait = String.valueOf(Math.max(1, Math.min(LONGEST_WAIT_SECONDS, seconds)));
			settings.putAll(Map.of("innodb_lock_wait_timeout", wait, "lock_wait_timeout", wait));
		}
		change(settings);
		this.locksReads = this.database.isolation() == Connection.TRANSACTION_REPEATABLE_READ;
	}

	private List<String> select(List<String> expressions) {
		return this.database.glance(Sql.of("select " + Sql.list(expressions)), (row) -> {
			List<String> values = new ArrayList<>();
			for (int i = 1; i <= expressions.size(); i++) {
				values.add(Objects.requireNonNullElse(row.getString(i), ""));
			}
			return values;
		}).orElseThrow();
	}

	private void change(Map<String, String> settings) {
		List<String> names = List.copyOf(settings.keySet());
		List<String> before = select(Sql.qualify("@@session", names));
		IntStream.range(0, names.size()).forEach((i) -> this.settingsBefore.putIfAbsent(names.get(i), before.get(i)));
		this.database.update(assigning(settings));
	}

	private static String assigning(Map<String, String> settings) {
		return settings.entrySet()
			.stream()
			.map((setting) -> "@@session." + setting.getKey() + " = "
					+ (setting.getValue().matches("\\d+") ? setting.getValue() : "'" + setting.getValue() + "'"))
			.collect(Collectors.joining(", ", "set ", ""));
	}

	@Override
	public <T> T run(Sql sql, Function<Sql, T> execute) {
		MySqlStatement statement = new MySqlStatement(sql.text());
		String target = statement.target();
		if (target != null && !this.temporaryTables.contains(target)) {
			requireTransactions(target);
			statement = this.mariaDbRules ? statement : statement.withoutReadingTarget();
		}
		statement = this.locksReads ? statement.withLockingReads() : statement;
		Function<String, T> run = (text) -> execute.apply(new Sql(text, sql.parameters()));
		return this.mariaDbRules ? run.apply(statement.withDeleteAlias())
				: this.temporaryTables.namingEachOnce(statement.withDeleteAlias(), target, run);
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
			return SpooledRows.of(rows, this.database.cancellation());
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
		return MySqlFailures.of(sql, cause);
	}

	@Override
	public void rolledBack() {
		this.temporaryTables.distrustCopies();
	}

	@Override
	public void close() {
		try {
			this.temporaryTables.dropAll();
		}
		finally {
			if (!this.settingsBefore.isEmpty()) {
				this.database.cleanUp(assigning(this.settingsBefore));
			}
		}
	}

}
