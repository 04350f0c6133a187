package io.github.jpadatasets.internal.database;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Decides when temporary tables get their indexes. A small table needs none. A large one
 * is mostly joined in one pass, which is quicker than indexing it, so where the database
 * shows its plans it waits for a statement that would scan it again and again. For
 * example, 200,000 staged rows that are only hash-joined with their table are never
 * indexed.
 */
final class TemporaryIndexes {

	private static final int SMALL_TABLE_ROWS = 300;

	/** Below this, an index costs less than asking for the plans. */
	private static final int LARGE_TABLE_ROWS = 10_000;

	/** Bounds what a loop of small statements can spend on scans. */
	private static final int MOST_SCANS = 16;

	/** So many characters fit into any index entry. */
	private static final int SHORT_VALUES = 600;

	private static final Pattern TABLE = Pattern.compile("\\bjpads_\\d+\\b");

	private static final Pattern PLANNED = Pattern.compile("\\(*(select|insert|update|delete|with) ");

	private final Database database;

	private final Set<Index> built = new HashSet<>();

	private final Map<String, Waiting> waiting = new HashMap<>();

	private final Set<String> large = new HashSet<>();

	TemporaryIndexes(Database database) {
		this.database = database;
	}

	/** Returns the present state, to return to after a rollback. */
	TemporaryIndexes copy() {
		TemporaryIndexes copy = new TemporaryIndexes(this.database);
		copy.built.addAll(this.built);
		copy.waiting.putAll(this.waiting);
		copy.large.addAll(this.large);
		return copy;
	}

	void prepare(TemporaryTable table, long rows) {
		if (rows <= SMALL_TABLE_ROWS) {
			return;
		}
		this.large.add(table.name());
		if (rows < LARGE_TABLE_ROWS || !this.database.loadDialect().explainsPlans()) {
			index(table);
		}
		else if (!lacking(table, table.indexes()).isEmpty()) {
			this.waiting.putIfAbsent(table.name(), new Waiting(table, 0));
		}
		this.database.loadDialect().analyze(this.database, table);
	}

	/** Returns whether a table was prepared for many rows. */
	boolean isLarge(TemporaryTable table) {
		return this.large.contains(table.name());
	}

	/** Builds the indexes that a statement should not run without. */
	void provideFor(Sql statement) {
		if (this.waiting.isEmpty() || !PLANNED.matcher(statement.text()).lookingAt()) {
			return;
		}
		List<Waiting> mentioned = TABLE.matcher(statement.text())
			.results()
			.map(MatchResult::group)
			.distinct()
			.map(this.waiting::get)
			.filter(Objects::nonNull)
			.toList();
		if (mentioned.isEmpty()) {
			return;
		}
		Set<String> rescanned = this.database.loadDialect().rescannedTables(this.database, statement);
		// One index changes the whole plan, and the new one may loop over another table.
		boolean needed = mentioned.stream()
			.anyMatch((each) -> each.scans() >= MOST_SCANS || rescanned.contains(each.table().name())
					|| updates(statement, each.table()));
		for (Waiting each : mentioned) {
			if (needed) {
				index(each.table());
			}
			else {
				this.waiting.put(each.table().name(), new Waiting(each.table(), each.scans() + 1));
			}
		}
	}

	/**
	 * PostgreSQL does not use an index in the transaction that built it over rows which
	 * it had updated in place.
	 */
	private static boolean updates(Sql statement, TemporaryTable table) {
		return statement.text().contains("update " + table + " ");
	}

	/** Builds the indexes that start with a column, where they would otherwise wait. */
	void indexAhead(TemporaryTable table, String column) {
		if (this.database.loadDialect().explainsPlans()) {
			build(table, table.indexes().stream().filter((columns) -> columns.get(0).equals(column)).toList());
		}
	}

	/**
	 * Notes that a table was emptied, and returns whether it can take any rows again. An
	 * index on long values was chosen for those that it had.
	 */
	boolean release(TemporaryTable table) {
		this.large.remove(table.name());
		this.waiting.remove(table.name());
		return table.indexes()
			.stream()
			.filter((columns) -> this.built.contains(new Index(table.name(), columns)))
			.allMatch((columns) -> columns.stream()
				.map((column) -> table.types().get(table.columns().indexOf(column)))
				.filter((type) -> type.kind() == ColumnType.Kind.TEXT || type.kind() == ColumnType.Kind.BINARY)
				.mapToLong(ColumnType::size)
				.sum() <= SHORT_VALUES);
	}

	void index(TemporaryTable table) {
		this.waiting.remove(table.name());
		build(table, table.indexes());
	}

	private void build(TemporaryTable table, List<List<String>> wanted) {
		List<List<String>> lacking = lacking(table, wanted);
		if (!lacking.isEmpty()) {
			lacking.forEach((columns) -> this.built.add(new Index(table.name(), columns)));
			this.database.loadDialect()
				.index(this.database, new TemporaryTable(table.name(), table.columns(), table.types(), lacking));
		}
	}

	private List<List<String>> lacking(TemporaryTable table, List<List<String>> wanted) {
		return wanted.stream().filter((columns) -> !this.built.contains(new Index(table.name(), columns))).toList();
	}

	private record Index(String table, List<String> columns) {
	}

	private record Waiting(TemporaryTable table, int scans) {
	}

}
