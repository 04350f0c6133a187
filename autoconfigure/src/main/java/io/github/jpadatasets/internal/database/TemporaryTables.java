package io.github.jpadatasets.internal.database;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/**
 * The temporary tables of one transaction. Where each takes locks from a
 * {@link LockTable}, one that is done with is emptied and serves again, so 2,000 files
 * with the same models need no more tables than one.
 */
final class TemporaryTables {

	private static final AtomicLong COUNT = new AtomicLong();

	/** Dropping a table locks its row type, and the array type of that. */
	private static final int LOCKS_TO_DROP = 2;

	/** Fewer tables than this fit into any server. */
	private static final int MANY_TABLES = 100;

	/** So few users of a shared table scan it in less time than an index takes. */
	private static final int SHARES_WITHOUT_INDEX = 5;

	private static final int USES_BEFORE_SHRINKING = 50;

	private final Database database;

	private final Map<String, TemporaryTable> used = new LinkedHashMap<>();

	private final Map<TemporaryTable, Deque<TemporaryTable>> spare = new HashMap<>();

	private final Map<TemporaryTable, TemporaryTable> shared = new HashMap<>();

	private final List<String> created = new ArrayList<>();

	private final Map<String, Integer> uses = new HashMap<>();

	/** What takes back each change to the above, for a rollback to a savepoint. */
	private final List<Runnable> undo = new ArrayList<>();

	private TemporaryIndexes indexes;

	private int shares;

	TemporaryTables(Database database) {
		this.database = database;
		this.indexes = new TemporaryIndexes(database);
	}

	TemporaryIndexes indexes() {
		return this.indexes;
	}

	/** Returns an empty table like one that has no name yet. */
	TemporaryTable take(TemporaryTable shape) {
		Deque<TemporaryTable> alike = spareLike(shape);
		TemporaryTable table = alike.isEmpty() ? create(shape) : reuse(alike);
		this.used.put(table.name(), table);
		this.undo.add(() -> this.used.remove(table.name()));
		return table;
	}

	private TemporaryTable create(TemporaryTable shape) {
		TemporaryTable table = shape.named("jpads_" + COUNT.incrementAndGet());
		this.database.loadDialect().createTemporary(this.database, table);
		this.created.add(table.name());
		this.undo.add(() -> this.created.remove(table.name()));
		return table;
	}

	private TemporaryTable reuse(Deque<TemporaryTable> alike) {
		TemporaryTable table = alike.pop();
		this.undo.add(() -> alike.push(table));
		return table;
	}

	private Deque<TemporaryTable> spareLike(TemporaryTable table) {
		return this.spare.computeIfAbsent(table.named(""), (key) -> new ArrayDeque<>());
	}

	TemporaryTable.Share share(TemporaryTable shape) {
		TemporaryTable table = this.shared.get(shape);
		if (table == null) {
			table = take(shape);
			if (this.database.loadDialect().lockTable().isPresent()) {
				this.shared.put(shape, table);
				this.undo.add(() -> this.shared.remove(shape));
			}
		}
		if (++this.shares >= SHARES_WITHOUT_INDEX) {
			this.indexes.index(table);
		}
		return new TemporaryTable.Share(table, this.shares);
	}

	void release(Collection<TemporaryTable> tables) {
		LockTable locks = this.database.loadDialect().lockTable().orElse(null);
		if (locks == null || tables.isEmpty()) {
			return;
		}
		tables.stream()
			.collect(Collectors.groupingBy(this::needsShrinking,
					Collectors.mapping(TemporaryTable::name, Collectors.toList())))
			.forEach((shrink, names) -> locks.empty(this.database, names, shrink));
		for (TemporaryTable table : tables) {
			this.used.remove(table.name());
			this.undo.add(() -> this.used.put(table.name(), table));
			if (this.indexes.release(table)) {
				spareLike(table).push(table);
				this.undo.add(() -> spareLike(table).pop());
			}
		}
	}

	/** Deleted rows stay in the way of scans until the transaction ends. */
	private boolean needsShrinking(TemporaryTable table) {
		return this.uses.merge(table.name(), 1, Integer::sum) % USES_BEFORE_SHRINKING == 0
				|| this.indexes.isLarge(table);
	}

	void releaseAll() {
		if (this.database.loadDialect().lockTable().isEmpty()) {
			dropAll();
			return;
		}
		this.shared.clear();
		release(List.copyOf(this.used.values()));
	}

	void requireRoomToDrop(long otherLocks) {
		if (this.created.size() >= MANY_TABLES) {
			this.database.loadDialect()
				.lockTable()
				.ifPresent((locks) -> locks.requireRoom(this.database,
						(long) LOCKS_TO_DROP * this.created.size() + otherLocks));
		}
	}

	void dropAll() {
		if (!this.created.isEmpty()) {
			this.database.loadDialect().dropTemporary(this.database, this.created);
		}
		this.created.clear();
		this.used.clear();
		this.spare.clear();
		this.shared.clear();
		this.undo.clear();
	}

	/** Returns what brings back the present state, after a rollback to it. */
	Runnable mark() {
		int size = this.undo.size();
		TemporaryIndexes before = this.indexes.copy();
		return () -> {
			while (this.undo.size() > size) {
				this.undo.remove(this.undo.size() - 1).run();
			}
			this.indexes = before;
		};
	}

}
