package io.github.jpadatasets.internal.database.postgresql;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Fetch;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TableLocks;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One dump or load on PostgreSQL. Its settings are local to the transaction, so none
 * stays on a pooled connection, and a caller's transaction gets its own back. Unlike a
 * query, {@code SHOW} and {@code SET} do not fix the transaction's snapshot.
 */
final class PostgresSession implements Session {

	/** The settings that decide how a value is written or read as text. */
	private static final Map<String, String> EXACT_VALUES = Map.of("IntervalStyle", "postgres", "extra_float_digits",
			"1", "array_nulls", "on", "xmloption", "content");

	private static final String STATEMENT_TIMEOUT = "statement_timeout";

	private static final String IDLE_TIMEOUT = "idle_in_transaction_session_timeout";

	private static final String TRANSACTION_TIMEOUT = "transaction_timeout";

	private static final String OFF = "0";

	private static final String TRANSACTION_FAILED = "25P02";

	private final Database database;

	private final Map<String, String> current = new HashMap<>();

	private final Map<String, String> before = new LinkedHashMap<>();

	private final Map<String, Sequence> sequences = new HashMap<>();

	PostgresSession(Database database) {
		this.database = database;
	}

	@Override
	public void open(Supplier<Stream<ColumnType>> instants) {
		this.database.stream(Sql.of("show all"), 0, (row) -> this.current.put(row.getString(1), row.getString(2)));
		Map<String, String> settings = new LinkedHashMap<>(EXACT_VALUES);
		// Compiling a plan takes longer than running most of the statements once.
		settings.put("jit", "off");
		change(settings);
	}

	/** CockroachDB does not keep the order of a subquery. */
	@Override
	public Fetch fetch(Sql query, List<ColumnType> types, int idColumns) {
		return this.current.containsKey("crdb_version") ? Session.super.fetch(query, types, idColumns)
				: SpacedFetch.of(query, types, idColumns);
	}

	@Override
	public List<String> isolating(String level) {
		return List.of("set transaction isolation level " + level);
	}

	/** Each sequence reads its definition once. */
	Sequence sequence(String name) {
		return this.sequences.computeIfAbsent(name, (key) -> new PostgresSequence(this.database, name));
	}

	@Override
	public TableLocks newTableLocks() {
		return new PostgresTableLocks(this.database);
	}

	@Override
	public boolean failureEndsTransaction() {
		return true;
	}

	@Override
	public void liftTimeouts() {
		change(Map.of(STATEMENT_TIMEOUT, OFF, IDLE_TIMEOUT, OFF, TRANSACTION_TIMEOUT, OFF));
	}

	@Override
	public void prepareLoad(@Nullable Duration lockTimeout) {
		refuseRelatives();
		Map<String, String> settings = new LinkedHashMap<>();
		// A small sample tells enough about a staging table's ids.
		settings.put("default_statistics_target", "10");
		// Staging tables are in memory or its cache, where looking a row up is cheap.
		settings.put("random_page_cost", "1.1");
		if (lockTimeout != null) {
			settings.put("lock_timeout", String.valueOf(Math.min(Integer.MAX_VALUE, lockTimeout.toMillis())));
		}
		change(settings);
	}

	/**
	 * These tell the driver that they are PostgreSQL, but their DDL or COPY can commit.
	 */
	private void refuseRelatives() {
		String version = this.database.first(Sql.of("select version()"), (row) -> row.getString(1)).orElseThrow();
		if (version.startsWith("CockroachDB")) {
			throw LoadDialect.refusal("CockroachDB");
		}
		if (version.contains("-YB-")) {
			throw LoadDialect.refusal("YugabyteDB");
		}
	}

	/** Leaves out the settings that this version lacks. */
	private void change(Map<String, String> settings) {
		Map<String, String> changes = new LinkedHashMap<>(settings);
		changes.entrySet()
			.removeIf((setting) -> this.current.getOrDefault(setting.getKey(), setting.getValue())
				.equals(setting.getValue()));
		if (!changes.isEmpty()) {
			this.database.update(assigning(changes));
			changes.forEach((name, value) -> this.before.putIfAbsent(name, this.current.put(name, value)));
		}
	}

	private static String assigning(Map<String, String> settings) {
		return settings.entrySet()
			.stream()
			.map((setting) -> "set local " + setting.getKey() + " = '" + setting.getValue() + "'")
			.collect(Collectors.joining("; "));
	}

	@Override
	public List<String> timeoutsBehind(SqlFailure failure) {
		Stream<String> suspects = switch (failure.state()) {
			case "57014" -> Stream.of(STATEMENT_TIMEOUT);
			case "25P03" -> Stream.of(IDLE_TIMEOUT);
			case "25P04" -> Stream.of(TRANSACTION_TIMEOUT);
			default -> failure.isConnectionLost() ? Stream.of(IDLE_TIMEOUT, TRANSACTION_TIMEOUT) : Stream.empty();
		};
		return suspects.filter((name) -> !OFF.equals(this.current.getOrDefault(name, OFF)))
			.map((name) -> name + " of " + this.current.get(name))
			.toList();
	}

	@Override
	public String commitCheck() {
		return "select txid_status(" + this.database.number("select txid_current()") + ")";
	}

	@Override
	public void close() {
		try {
			if (!this.before.isEmpty()) {
				this.database.cleanUp(assigning(this.before));
			}
		}
		catch (SqlFailure ex) {
			// Where the transaction has failed, rolling back restores the settings.
			if (!TRANSACTION_FAILED.equals(ex.state())) {
				throw ex;
			}
		}
	}

}
