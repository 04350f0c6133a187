package io.github.jpadatasets.internal.load.memory;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The table in which merges remember their rows, which queries call {@code m}. Every
 * change of it goes through {@link PendingEntries}.
 */
public final class MemoryTable {

	/** The condition that an entry's row has another id here than in its source. */
	static final String IS_RENUMBERED = "m.source_id <> m.local_id and " + EntryIds.isId("m.source_id");

	private static final int FETCH_SIZE = 200;

	private final Database database;

	private final String sql;

	private final List<ColumnType> types;

	private final @Nullable Journal journal;

	private MemoryTable(Database database, String sql, List<ColumnType> types, @Nullable Journal journal) {
		this.database = database;
		this.sql = sql;
		this.types = types;
		this.journal = journal;
	}

	/**
	 * Returns the table, unless no merge has needed it yet.
	 * @param journal is told of each change
	 */
	public static Optional<MemoryTable> find(Database database, @Nullable Journal journal) {
		return Optional.ofNullable(database.findTable(Database.MERGE_TABLE))
			.map((table) -> new MemoryTable(database, table.sql(),
					MemoryEntry.COLUMNS.stream().map((column) -> table.column(column).type()).toList(), journal));
	}

	/** Returns an empty temporary one, as a dry run creates no table. */
	static MemoryTable placeholder(Database database) {
		ColumnType text = ColumnType.VARCHAR;
		List<ColumnType> types = List.of(text, text, text, text, ColumnType.INT, ColumnType.INT, ColumnType.BIGINT,
				text);
		return new MemoryTable(database, columns(database, types).index(MemoryEntry.KEY).create().name(), types, null);
	}

	private static TemporaryTable.Builder columns(Database database, List<ColumnType> types) {
		TemporaryTable.Builder table = database.temporary();
		for (int i = 0; i < types.size(); i++) {
			table.column(MemoryEntry.COLUMNS.get(i), types.get(i));
		}
		return table;
	}

	/** Starts a temporary table with the same columns. */
	TemporaryTable.Builder like() {
		return columns(this.database, this.types);
	}

	Database database() {
		return this.database;
	}

	String sql() {
		return this.sql;
	}

	String from() {
		return this.sql + " m";
	}

	ColumnType idType() {
		return this.types.get(MemoryEntry.COLUMNS.indexOf("local_id"));
	}

	@Nullable Journal journal() {
		return this.journal;
	}

	/** Returns a text as SQL. */
	String literal(String text) {
		return this.database.values().literal(text, ColumnType.VARCHAR);
	}

	Condition isNamed(String name) {
		return Condition.of("m.merge_name = " + literal(name));
	}

	Condition isOf(String model) {
		return Condition.of("m.model = " + literal(model));
	}

	Condition isOf(Collection<Hierarchy> hierarchies) {
		return hierarchies.isEmpty() ? Condition.NEVER : Condition.of("m.model in ("
				+ Sql.list(hierarchies.stream().map((hierarchy) -> literal(hierarchy.root().label())).toList()) + ")");
	}

	Rows where(Condition condition) {
		return Rows.of(from()).where(condition);
	}

	void stream(Rows entries, Consumer<MemoryEntry> consumer) {
		this.database.stream(Sql.of(entries.select(Sql.qualify("m", MemoryEntry.COLUMNS))), FETCH_SIZE,
				(row) -> consumer.accept(MemoryEntry.read(row, 1)));
	}

	/** Warns that a load takes dumped ids for local ones where a merge knows better. */
	public static void warnOfChangedIds(Database database, Collection<Hierarchy> loaded, LoadRecorder recorder) {
		if (!loaded.isEmpty()) {
			find(database, null).ifPresent((memory) -> memory.warnOfChangedIds(loaded, recorder));
		}
	}

	private void warnOfChangedIds(Collection<Hierarchy> loaded, LoadRecorder recorder) {
		Sql query = Sql
			.of(where(isOf(loaded).and(IS_RENUMBERED)).select("m.merge_name, m.model, count(*), min(m.source_id)")
					+ " group by m.merge_name, m.model order by 1, 2");
		this.database
			.attempt(() -> this.database.list(query,
					(row) -> "The merge " + row.getString(1) + " has given " + Texts.count(row.getLong(3), "row")
							+ " of " + row.getString(2) + " another id than in its source, where one is "
							+ Texts.shorten(row.getString(4))
							+ ". This load takes the dumped ids as they are. If the dump is from that source, use "
							+ Advice.option("LoadOptions.merge", row.getString(1)) + "."))
			.ifPresent((warnings) -> warnings.forEach(recorder::warnOfOverwriting));
	}

	/** Removes all that is remembered under a name. */
	public void forget(String name) {
		remove(isNamed(name));
	}

	/** Removes what is remembered of some models, under every name. */
	public void clear(Collection<Hierarchy> hierarchies) {
		remove(isOf(hierarchies));
	}

	private void remove(Condition entries) {
		PendingEntries pending = new PendingEntries(this);
		pending.remove(where(entries));
		pending.apply();
	}

	/**
	 * Is told of each change of an entry, in order.
	 */
	@FunctionalInterface
	public interface Journal {

		/** Takes an entry before and after, of which one may be absent. */
		void changed(@Nullable MemoryEntry before, @Nullable MemoryEntry after);

	}

}
