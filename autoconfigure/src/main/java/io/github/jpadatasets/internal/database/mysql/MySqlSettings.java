package io.github.jpadatasets.internal.database.mysql;

import java.math.BigDecimal;
import java.sql.Connection;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The session variables that a dump or load changes on MariaDB and MySQL, with what they
 * were before.
 */
final class MySqlSettings {

	/** Modes that change values or the meaning of the engine's SQL. */
	private static final Set<String> UNWANTED_MODES = Set.of("", "EMPTY_STRING_IS_NULL", "PAD_CHAR_TO_FULL_LENGTH",
			"HIGH_NOT_PRECEDENCE", "ONLY_FULL_GROUP_BY", "NO_ZERO_DATE", "NO_ZERO_IN_DATE", "TRADITIONAL", "ANSI");

	/** The longest key, of 3072 characters, in UTF-8. Sorting ignores what is beyond. */
	private static final long SORT_LENGTH = 9216;

	private static final long LONGEST_WAIT_SECONDS = Duration.ofDays(365).toSeconds();

	private static final String ZONE = "if(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)";

	private static final String UNICODE = "utf8mb4";

	private static final List<String> STATEMENT_TIMEOUTS = List.of("max_statement_time", "max_execution_time");

	/** Each but the last is off at zero. */
	private static final List<String> IDLE_TIMEOUTS = List.of("idle_transaction_timeout",
			"idle_readonly_transaction_timeout", "idle_write_transaction_timeout", "wait_timeout");

	/** The default of {@code wait_timeout}: eight hours. */
	private static final long USUAL_WAIT_SECONDS = 28_800;

	/** Under it, reading a row that another has changed rolls the transaction back. */
	private static final String SNAPSHOT_ISOLATION = "innodb_snapshot_isolation";

	private static final String GALERA = "wsrep_on";

	private static final String SYNC_WAIT = "wsrep_sync_wait";

	private static final String FORCED_FORMAT = "wsrep_forced_binlog_format";

	private static final List<String> BINARY_LOG = List.of("log_bin", "sql_log_bin", "binlog_format", FORCED_FORMAT);

	private final Database database;

	/** The variables that only some servers have. */
	private final Map<String, String> optional = new HashMap<>();

	private final Map<String, String> before = new LinkedHashMap<>();

	private boolean changedZone;

	MySqlSettings(Database database) {
		this.database = database;
	}

	/** Makes the connection carry every row and value unchanged. */
	void open(boolean mariaDb, BooleanSupplier needsUtc) {
		Map<String, String> current = select(List.of("@@sql_mode", "@@max_sort_length", "@@character_set_client",
				"@@character_set_results", "@@collation_connection", ZONE));
		Map<String, String> settings = new LinkedHashMap<>(
				Map.of("sql_select_limit", MySqlDialect.ALL_ROWS, "sql_auto_is_null", "0"));
		settings.put("sql_mode",
				Stream
					.concat(Stream.of(valueOf(current, "sql_mode").split(",")),
							Stream.of("STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO"))
					.filter((mode) -> !UNWANTED_MODES.contains(mode))
					.distinct()
					.collect(Collectors.joining(",")));
		settings.put("max_sort_length",
				String.valueOf(Math.max(SORT_LENGTH, Long.parseLong(valueOf(current, "max_sort_length")))));
		for (String name : List.of("character_set_client", "character_set_results")) {
			if (needsWidening(valueOf(current, name))) {
				settings.put(name, UNICODE);
			}
		}
		if (!valueOf(current, "collation_connection").startsWith(UNICODE)) {
			settings.put("collation_connection", UNICODE + "_general_ci");
		}
		if (!mariaDb) {
			// MySQL 8 can lose the condition that joins a materialized subquery.
			settings.put("optimizer_switch", "materialization=off");
		}
		change(settings);
		readOptionalVariables();
		// Only then, as the zone also decides what now() means in restrictions and
		// defaults.
		if (!Set.of("+00:00", "UTC").contains(current.get(ZONE)) && needsUtc.getAsBoolean()) {
			change(Map.of("time_zone", "+00:00"));
			this.changedZone = true;
		}
	}

	boolean changedZone() {
		return this.changedZone;
	}

	/**
	 * A driver spells both kinds of UTF-8 alike. Without a character set, results come in
	 * that of their columns.
	 */
	private static boolean needsWidening(String characterSet) {
		if (!characterSet.isEmpty() && !characterSet.startsWith("utf8")) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"The connection's character set is " + characterSet
							+ ", which would turn other characters into question marks."
							+ " Connect with utf8mb4, as the drivers do unless characterEncoding says otherwise.");
		}
		return !characterSet.isEmpty() && !UNICODE.equals(characterSet);
	}

	private void readOptionalVariables() {
		String names = Stream
			.of(STATEMENT_TIMEOUTS, IDLE_TIMEOUTS, BINARY_LOG, List.of(SNAPSHOT_ISOLATION, GALERA, SYNC_WAIT))
			.flatMap(List::stream)
			.collect(Collectors.joining("', '", "('", "')"));
		this.database.stream(Sql.of("show variables where variable_name in " + names),
				(row) -> this.optional.put(row.getString(1), row.getString(2)));
	}

	boolean isGalera() {
		return "ON".equals(this.optional.get(GALERA));
	}

	/**
	 * InnoDB cannot log a statement at read committed. A cluster would send statements to
	 * nodes that lack their temporary tables.
	 */
	void requireLoggableWrites() {
		boolean forced = isGalera() && !"NONE".equals(this.optional.getOrDefault(FORCED_FORMAT, "NONE"));
		String variable = forced ? FORCED_FORMAT : "binlog_format";
		String format = this.optional.getOrDefault(variable, "ROW");
		boolean logs = "ON".equals(this.optional.get("log_bin")) && "ON".equals(this.optional.get("sql_log_bin"));
		if (isGalera() ? !"ROW".equals(format) : logs && "STATEMENT".equals(format)
				&& this.database.isolation() < Connection.TRANSACTION_REPEATABLE_READ) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"A load cannot run under " + variable + "=" + format
							+ (isGalera() ? " on a Galera cluster" : ", as it writes at read committed")
							+ ", and nothing was changed. Set " + variable + "=ROW.");
		}
	}

	void liftTimeouts() {
		Map<String, String> settings = new LinkedHashMap<>();
		Stream.concat(STATEMENT_TIMEOUTS.stream(), IDLE_TIMEOUTS.stream())
			.filter(this::isLimit)
			.forEach((name) -> settings.put(name,
					"wait_timeout".equals(name) ? String.valueOf(USUAL_WAIT_SECONDS) : "0"));
		if (!settings.isEmpty()) {
			change(settings);
			this.optional.putAll(settings);
		}
	}

	List<String> timeoutsBehind(SqlFailure failure) {
		List<String> suspects = MySqlFailures.STATEMENT_TIMEOUT.equals(failure.state()) ? STATEMENT_TIMEOUTS
				: failure.isConnectionLost() ? IDLE_TIMEOUTS : List.of();
		return suspects.stream()
			.filter(this::isLimit)
			.map((name) -> name + " of " + timeout(name).stripTrailingZeros().toPlainString()
					+ ("max_execution_time".equals(name) ? "ms" : "s"))
			.toList();
	}

	private boolean isLimit(String name) {
		return timeout(name).signum() > 0
				&& !("wait_timeout".equals(name) && timeout(name).longValue() >= USUAL_WAIT_SECONDS);
	}

	private BigDecimal timeout(String name) {
		return new BigDecimal(this.optional.getOrDefault(name, "0"));
	}

	void prepareLoad(boolean mariaDb, @Nullable Duration lockTimeout) {
		Map<String, String> settings = new LinkedHashMap<>(
				Map.of("foreign_key_checks", "1", "unique_checks", "1", "sql_safe_updates", "0"));
		if (!mariaDb) {
			// MySQL would report the AUTO_INCREMENT of up to a day ago.
			settings.put("information_schema_stats_expiry", "0");
		}
		if ("ON".equals(this.optional.get(SNAPSHOT_ISOLATION))) {
			settings.put(SNAPSHOT_ISOLATION, "0");
		}
		if (isGalera() && "0".equals(this.optional.get(SYNC_WAIT))) {
			settings.put(SYNC_WAIT, "1");
		}
		if (lockTimeout != null) {
			long seconds = lockTimeout.toSeconds() + ((lockTimeout.toNanosPart() > 0) ? 1 : 0);
			String wait = String.valueOf(Math.max(1, Math.min(LONGEST_WAIT_SECONDS, seconds)));
			settings.putAll(Map.of("innodb_lock_wait_timeout", wait, "lock_wait_timeout", wait));
		}
		change(settings);
	}

	void restore() {
		if (!this.before.isEmpty()) {
			this.database.cleanUp(assigning(this.before));
		}
	}

	private void change(Map<String, String> settings) {
		Map<String, String> current = select(settings.keySet().stream().map("@@"::concat).toList());
		settings.keySet().forEach((name) -> this.before.putIfAbsent(name, valueOf(current, name)));
		this.database.update(assigning(settings));
	}

	private Map<String, String> select(List<String> expressions) {
		return this.database.glance(Sql.of("select " + Sql.list(expressions) + " limit 1"), (row) -> {
			Map<String, String> values = new HashMap<>();
			for (int i = 0; i < expressions.size(); i++) {
				values.put(expressions.get(i), Objects.requireNonNullElse(row.getString(i + 1), ""));
			}
			return values;
		}).orElseThrow();
	}

	private static String valueOf(Map<String, String> selected, String variable) {
		return Objects.requireNonNull(selected.get("@@" + variable));
	}

	private static String assigning(Map<String, String> settings) {
		return settings.entrySet()
			.stream()
			.map((setting) -> "@@session." + setting.getKey() + " = "
					+ (setting.getValue().matches("[\\d.]+") ? setting.getValue() : "'" + setting.getValue() + "'"))
			.collect(Collectors.joining(", ", "set ", ""));
	}

}
