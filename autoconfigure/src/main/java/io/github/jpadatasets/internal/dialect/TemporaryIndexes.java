package io.github.jpadatasets.internal.dialect;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.support.Sql;

/**
 * Decides when temporary tables get their indexes. A small table needs none. A large one
 * is mostly joined in one pass, which is quicker than indexing it, so where the database
 * shows its plans it waits for a statement that would scan it again and again.
 */
final class TemporaryIndexes {

	private static final int SMALL_TABLE_ROWS = 300;

	/** Below this, an index costs less than asking for the plans. */
	private static final int LARGE_TABLE_ROWS = 10_000;

	/** Bounds what a loop of small statements can spend on scans. */
	private static final int MOST_SCANS = 16;

	private static final Pattern TABLE = Pattern.compile("\\bjpads_\\d+\\b");

	private static final Pattern PLANNED = Pattern.compile("\\(*(select|insert|update|delete|with) ");

	private final Database database;

	private final Set<String> indexed = new HashSet<>();

	private final Map<String, Waiting> waiting = new HashMap<>();

	TemporaryIndexes(Database database) {
		this.database = database;
	}

	/** Returns the present state, to return to after a rollback. */
	TemporaryIndexes copy() {
		TemporaryIndexes copy = new TemporaryIndexes(this.database);
		copy.indexed.addAll(this.indexed);
		copy.waiting.putAll(this.waiting);
		return copy;
	}

	void prepare(TemporaryTable table, long rows) {
		if (rows <= SMALL_TABLE_ROWS) {
			return;
		}
		if (rows < LARGE_TABLE_ROWS || !this.database.dialect().explainsPlans()) {
			index(table);
		}
		else if (!this.indexed.contains(table.name())) {
			this.waiting.putIfAbsent(table.name(), new Waiting(table, 0));
		}
		this.database.dialect().analyze(this.database, table);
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
		Set<String> rescanned = this.database.dialect().rescannedTables(this.database, statement);
		// One index changes the whole plan, and the new one may loop over another table.
		boolean needed = mentioned.stream()
			.anyMatch((each) -> each.scans() >= MOST_SCANS || rescanned.contains(each.table().name()));
		for (Waiting each : mentioned) {
			if (needed) {
				index(each.table());
			}
			else {
				this.waiting.put(each.table().name(), new Waiting(each.table(), each.scans() + 1));
			}
		}
	}

	private void index(TemporaryTable table) {
		this.waiting.remove(table.name());
		if (this.indexed.add(table.name())) {
			this.database.dialect().index(this.database, table);
		}
	}

	private record Waiting(TemporaryTable table, int scans) {
	}

}
