package io.github.jpadatasets.internal.database.postgresql;

import java.sql.Connection;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.BatchWriter;
import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.JointWrites;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.LockTable;
import io.github.jpadatasets.internal.database.RecursiveQueries;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.SequenceCall;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.WriteCatalogue;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL.
 */
public final class PostgresDialect implements LoadDialect {

	/** The advisory lock that loads take: "jpadsets" in ASCII. */
	private static final long LOAD_LOCK = 0x6a70616473657473L;

	/** An entry of a B-tree holds 2,704 bytes, of which some go to shorter columns. */
	private static final int B_TREE_BYTES = 2500;

	private static final Pattern RELATION = Pattern
		.compile("relation \"([^\"]+)\"|FROM ONLY \"[^\"]+\"\\.\"([^\"]+)\"");

	private final Catalogue catalogue = new PostgresCatalogue();

	private final PostgresValues values = new PostgresValues();

	@Override
	public String name() {
		return "PostgreSQL";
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
		return new PostgresSession(database);
	}

	@Override
	public int snapshotIsolation() {
		return Connection.TRANSACTION_REPEATABLE_READ;
	}

	@Override
	public Runnable lockLoads(Database database, @Nullable Duration timeout) {
		database.update("select pg_advisory_xact_lock(" + LOAD_LOCK + ")");
		return () -> {
		};
	}

	public static Sql.Parameter text(String value) {
		return (statement, index) -> statement.setString(index, value);
	}

	@Override
	public boolean isLockTimeout(SqlFailure failure) {
		return "55P03".equals(failure.state());
	}

	@Override
	public @Nullable String lockedTable(SqlFailure failure) {
		Matcher relation = RELATION.matcher(String.valueOf(failure.getMessage()));
		return relation.find() ? Objects.requireNonNullElse(relation.group(1), relation.group(2)) : null;
	}

	@Override
	public WriteCatalogue writeCatalogue() {
		return new PostgresWriteCatalogue();
	}

	@Override
	public void checkDeferredConstraints(Database database, Runnable inspection) {
		// Rolling back gives a caller's transaction its own setting again.
		Checkpoint checkpoint = database.checkpoint();
		database.update("set constraints all immediate");
		inspection.run();
		checkpoint.rollback();
	}

	@Override
	public void createTemporary(Database database, TemporaryTable table) {
		database.update("create temporary table " + table + " (" + Sql.list(table.definitions()) + ") on commit drop");
	}

	@Override
	public void analyze(Database database, TemporaryTable table) {
		List<String> columns = table.indexes().stream().flatMap(List::stream).distinct().toList();
		database.update("analyze " + table + " ("
				+ Sql.list(columns.isEmpty() ? table.columns().subList(0, 1) : columns) + ")");
	}

	@Override
	public void index(Database database, TemporaryTable table) {
		for (List<String> columns : table.indexes()) {
			String hashed = findOverlongColumn(database, table, columns);
			database.update("create index on " + table
					+ ((hashed != null) ? " using hash (" + hashed + ")" : " (" + Sql.list(columns) + ")"));
		}
	}

	/** Returns the column with the longest value, if a B-tree may refuse some row. */
	private static @Nullable String findOverlongColumn(Database database, TemporaryTable table, List<String> columns) {
		Map<String, Long> lengths = new LinkedHashMap<>();
		for (String column : columns) {
			ColumnType type = table.types().get(table.columns().indexOf(column));
			if (type.kind() == ColumnType.Kind.TEXT || type.kind() == ColumnType.Kind.BINARY) {
				// A character takes up to four bytes.
				lengths.put(column, 4L * type.size());
			}
		}
		BooleanSupplier fit = () -> lengths.values().stream().mapToLong(Long::longValue).sum() <= B_TREE_BYTES;
		if (!fit.getAsBoolean()) {
			lengths.replaceAll(
					(column, declared) -> database.number("select max(octet_length(" + column + ")) from " + table));
		}
		return fit.getAsBoolean() ? null : Collections.max(lengths.entrySet(), Map.Entry.comparingByValue()).getKey();
	}

	@Override
	public boolean indexesForeignKeys() {
		return false;
	}

	@Override
	public boolean explainsPlans() {
		return true;
	}

	@Override
	public Set<String> rescannedTables(Database database, Sql statement) {
		return QueryPlan.rescannedTables(
				database.first(statement.wrap("explain (format json) ", ""), (row) -> row.getString(1)).orElseThrow());
	}

	@Override
	public void dropTemporary(Database database, List<String> tables) {
		database.update("drop table " + Sql.list(tables));
	}

	@Override
	public Optional<LockTable> lockTable() {
		return Optional.of(new PostgresLockTable());
	}

	@Override
	public RowWriter writer(Database database, String table, List<String> columns, List<ColumnType> types,
			Function<RowWriter.RejectedValue, RuntimeException> explain) {
		return PostgresCopy.isAvailable(database) ? new PostgresCopy(database, table, columns, types, explain)
				: new BatchWriter(database, table, columns, types, explain);
	}

	@Override
	public String update(Target target, List<String> columns, List<String> values) {
		return "update " + target.table() + " w set " + target.assignments(columns, "u") + " from ("
				+ target.query(values) + ") u where " + target.matches("w", "u");
	}

	@Override
	public boolean joinsByHash() {
		return true;
	}

	@Override
	public Optional<RecursiveQueries> recursiveQueries() {
		return Optional.of(new PostgresRecursion());
	}

	@Override
	public Optional<JointWrites> jointWrites() {
		return Optional.of(new PostgresJointWrites());
	}

	@Override
	public boolean lockRows(Database database, String table, List<String> columns, Sql query) {
		// A locking query skips the rows that no policy lets this role update.
		return lock(database, table, columns, query, "update")
				|| database.number(Sql.of("select row_security_active(to_regclass(?))::int", text(table))) > 0;
	}

	@Override
	public void lockRowsToUpdate(Database database, String table, List<String> columns, Sql query) {
		lock(database, table, columns, query, "no key update");
	}

	private static boolean lock(Database database, String table, List<String> columns, Sql query, String strength) {
		return database.number(query.wrap("select count(*) from (select 1 from " + table + " l where "
				+ Sql.tuple(Sql.qualify("l", columns)) + " in (", ") for " + strength + " of l) c")) > 0;
	}

	@Override
	public boolean locksRows() {
		return true;
	}

	@Override
	public void forgetPlans(Database database) {
		database.update("discard plans");
	}

	@Override
	public Sequence sequence(Database database, String name) {
		return ((PostgresSession) database.session()).sequence(name);
	}

	@Override
	public List<SequenceCall> sequenceCallsInCode(Database database, StoredTable table) {
		return new PostgresRoutines(database).sequenceCalls(table);
	}

	@Override
	public String series(long first, long last) {
		return "select v from generate_series(" + first + "::bigint, " + last + ") v";
	}

}
