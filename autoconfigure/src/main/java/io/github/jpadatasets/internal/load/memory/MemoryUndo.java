package io.github.jpadatasets.internal.load.memory;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The memory in an undo file: each change as {@code {"before": ..., "after": ...}}, in
 * the order in which they were made.
 */
public final class MemoryUndo {

	private final MemoryTable memory;

	private final TemporaryTable table;

	private final RowWriter writer;

	private long rows;

	private MemoryUndo(MemoryTable memory) {
		this.memory = memory;
		this.table = memory.like()
			.column("absent", ColumnType.INT)
			.column("n", ColumnType.BIGINT)
			.index(MemoryEntry.KEY, "n")
			.create();
		this.writer = memory.database().writer(this.table);
	}

	public static MemoryTable.Journal journal(Consumer<Map<String, ?>> file) {
		return (before, after) -> {
			Map<String, Object> change = new LinkedHashMap<>();
			Optional.ofNullable(before).ifPresent((entry) -> change.put("before", entry.toPlain()));
			Optional.ofNullable(after).ifPresent((entry) -> change.put("after", entry.toPlain()));
			file.accept(change);
		};
	}

	/**
	 * Takes the changes back, but for those of entries that a later merge has written.
	 * @param changes hands over each that the file has
	 */
	public static void revert(MemoryTable memory, Consumer<Consumer<Map<?, ?>>> changes) {
		MemoryUndo undo = new MemoryUndo(memory);
		changes.accept(undo::add);
		if (undo.rows > 0) {
			undo.revert();
		}
	}

	private void add(Map<?, ?> change) {
		Object before = change.get("before");
		Object after = change.get("after");
		add(MemoryEntry.fromPlain((before != null) ? before : after), before == null);
		add(MemoryEntry.fromPlain((after != null) ? after : before), after == null);
	}

	private void add(MemoryEntry entry, boolean absent) {
		int width = MemoryEntry.COLUMNS.size();
		@Nullable Object[] values = Arrays.copyOf(entry.values(), width + 2);
		values[width] = absent ? 1L : 0L;
		values[width + 1] = ++this.rows;
		this.writer.add(values);
	}

	private void revert() {
		this.writer.flush();
		this.memory.database().prepare(this.table, this.rows);
		Rows current = sameAs(this.memory.sql(), "c", "z");
		Rows last = sameAs(this.table.name(), "z", "m")
			.where(sameAs(this.table.name(), "y", "z").where("y.n > z.n").exist().not());
		Condition isAsLeft = Condition.of("z.absent = 1")
			.and(current.exist().not())
			.or(Condition.of("z.absent = 0").and(current.where("c.digest = z.digest").exist()));
		Rows first = Rows.of(this.table + " m")
			.where(sameAs(this.table.name(), "e", "m").where("e.n < m.n").exist().not())
			.where(last.where(isAsLeft).exist());
		PendingEntries pending = new PendingEntries(this.memory);
		pending.remove(first.where("m.absent = 1"));
		pending.change(first.where("m.absent = 0"), Map.of());
		pending.takeSourceIds();
		pending.apply();
	}

	private static Rows sameAs(String table, String alias, String other) {
		return Rows.of(table + " " + alias)
			.where(Sql.equal(Sql.qualify(alias, MemoryEntry.KEY), Sql.qualify(other, MemoryEntry.KEY)));
	}

}
