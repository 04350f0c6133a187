package io.github.jpadatasets.internal.load.memory;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * Entries to write and to remove, in a temporary table that queries call {@code p}. No
 * entry may be there twice.
 */
final class PendingEntries {

	private static final int FETCH_SIZE = 200;

	private static final String SAME_ENTRY = Sql.equal(Sql.qualify("p", MemoryEntry.KEY),
			Sql.qualify("m", MemoryEntry.KEY));

	private final MemoryTable memory;

	private final Database database;

	private final TemporaryTable table;

	private final RowWriter writer;

	private long rows;

	private long preparedAt;

	PendingEntries(MemoryTable memory) {
		this.memory = memory;
		this.database = memory.database();
		this.table = memory.like()
			.column("removed", ColumnType.INT)
			.column("seq", ColumnType.BIGINT)
			.index(MemoryEntry.KEY)
			.index("model", "seq", "merge_name", "local_id")
			.index("source_id", "model", "merge_name", "local_id")
			.create();
		this.writer = this.database.writer(this.table);
	}

	/**
	 * Adds an entry to write.
	 * @param seq the staged row that it is of, or zero
	 */
	void put(MemoryEntry entry, long seq) {
		add(entry, false, seq);
	}

	void remove(MemoryEntry entry) {
		add(entry, true, 0);
	}

	private void add(MemoryEntry entry, boolean removed, long seq) {
		@Nullable Object[] values = Arrays.copyOf(entry.values(), MemoryEntry.COLUMNS.size() + 2);
		values[values.length - 2] = removed ? 1L : 0L;
		values[values.length - 1] = seq;
		this.writer.add(values);
		this.rows++;
	}

	/** Removes stored entries, but for those that are pending already. */
	void remove(Rows stored) {
		remove(stored, Condition.ALWAYS.toSql());
	}

	void remove(Rows stored, Sql condition) {
		copy(stored, condition, Map.of("content", "'-'"), true);
	}

	/** Does likewise to give some columns of stored entries other values. */
	void change(Rows stored, Map<String, String> values) {
		copy(stored, Condition.ALWAYS.toSql(), values, false);
	}

	private void copy(Rows stored, Sql condition, Map<String, String> values, boolean removed) {
		List<String> columns = MemoryEntry.COLUMNS.stream()
			.map((column) -> values.getOrDefault(column, "m." + column))
			.toList();
		Condition untouched = isEmpty() ? Condition.ALWAYS : all().where(SAME_ENTRY).exist().not();
		this.rows += this.database.update(condition.wrap("insert into " + this.table + " "
				+ stored.where(untouched).select(Sql.list(columns) + ", " + (removed ? 1 : 0) + ", 0") + " and ", ""));
	}

	/**
	 * Takes the source ids of the entries to write from the stored ones that have them.
	 */
	void takeSourceIds() {
		if (!isEmpty()) {
			Rows former = this.memory.where(all().where(
					"p.removed = 0 and p.source_id = m.source_id and p.model = m.model and p.merge_name = m.merge_name")
				.exist());
			remove(former.where("m.gone = 1"));
			change(former, Map.of("source_id", "null", "digest", "0"));
		}
	}

	/** Notes that the rows of some entries to write are not stored. */
	void markGone(Rows pending) {
		if (pending.condition().isNever() || this.database.number(pending.select("count(*)")) == 0) {
			return;
		}
		this.database.update(this.database.loadDialect()
			.update(new Target(this.table.name(), MemoryEntry.KEY, Sql.qualify("p", MemoryEntry.KEY), pending),
					List.of("gone"), List.of("1")));
	}

	boolean isEmpty() {
		return this.rows == 0;
	}

	Rows all() {
		this.writer.flush();
		if (this.rows > 2 * this.preparedAt) {
			this.database.prepare(this.table, this.rows);
			this.preparedAt = this.rows;
		}
		return Rows.of(this.table + " p");
	}

	Rows of(Hierarchy hierarchy) {
		return all().where("p.model = " + this.memory.literal(hierarchy.root().label()));
	}

	void apply() {
		if (isEmpty()) {
			return;
		}
		Rows all = all();
		MemoryTable.Journal journal = this.memory.journal();
		if (journal != null) {
			record(journal);
		}
		if (this.database.any(this.memory.sql())) {
			this.database.update(this.database.loadDialect()
				.delete(new Target(this.memory.sql(), MemoryEntry.KEY, Sql.qualify("p", MemoryEntry.KEY), all)));
		}
		this.database.update("insert into " + this.memory.sql() + " (" + Sql.list(MemoryEntry.COLUMNS) + ") "
				+ all.where("p.removed = 0").select(Sql.qualify("p", MemoryEntry.COLUMNS)));
	}

	private void record(MemoryTable.Journal journal) {
		int width = MemoryEntry.COLUMNS.size();
		String columns = Sql.list(Sql.qualify("m", MemoryEntry.COLUMNS)) + ", "
				+ Sql.list(Sql.qualify("p", MemoryEntry.COLUMNS)) + ", p.removed";
		this.database.stream(Sql.of(all().leftJoin(this.memory.from(), SAME_ENTRY).select(columns)), FETCH_SIZE,
				(row) -> {
					MemoryEntry before = (row.getString(1) != null) ? MemoryEntry.read(row, 1) : null;
					MemoryEntry after = (row.getInt(2 * width + 1) == 0) ? MemoryEntry.read(row, width + 1) : null;
					if (!Objects.equals(before, after)) {
						journal.changed(before, after);
					}
				});
	}

}
