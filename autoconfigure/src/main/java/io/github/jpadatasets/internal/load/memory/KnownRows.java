package io.github.jpadatasets.internal.load.memory;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one hierarchy under one name, without their content, in a temporary
 * table that queries call {@code k}. It has the source id {@code o0..}, the local id
 * {@code n0..} and its text {@code lid}, the entry's {@code digest} and {@code gone}, and
 * the row's {@code state}.
 */
final class KnownRows {

	/** The row is stored. */
	static final int STORED = 0;

	/** The target has deleted the row. */
	static final int DELETED = 1;

	/** The target has deleted the row, and a later one has its id. */
	static final int REPLACED = 2;

	private final MemoryTable memory;

	private final Database database;

	private final Hierarchy hierarchy;

	private final Condition own;

	private final TemporaryTable table;

	private final long count;

	KnownRows(MemoryTable memory, String name, EntryIds ids) {
		this.memory = memory;
		this.database = memory.database();
		this.hierarchy = ids.hierarchy();
		this.own = memory.isOf(List.of(this.hierarchy)).and(memory.isNamed(name));
		List<ColumnType> types = ids.layout().types(this.hierarchy.idSlots());
		this.table = newTable(types);
		this.count = ids.areNumbers() ? fillInSql(types.get(0)) : fill(ids);
		this.database.prepare(this.table, this.count);
		Rows deleted = all().where(isStored(local()).not());
		if (this.database.number(deleted.select("count(*)")) > 0) {
			setState(deleted, DELETED);
		}
	}

	private KnownRows(KnownRows all, Condition wanted) {
		this.memory = all.memory;
		this.database = all.database;
		this.hierarchy = all.hierarchy;
		this.own = all.own;
		this.table = newTable(all.table.types().subList(0, this.hierarchy.idSlots().size()));
		this.count = this.database.update("insert into " + this.table + " "
				+ all.all().where(wanted).select(Sql.qualify("k", this.table.columns())));
		this.database.prepare(this.table, this.count);
	}

	/** Copies some of the rows, so that later statements need not search them all. */
	KnownRows only(Condition wanted) {
		return new KnownRows(this, wanted);
	}

	private TemporaryTable newTable(List<ColumnType> types) {
		return this.database.temporary()
			.columns("o", types)
			.columns("n", types)
			.column("lid", this.memory.idType())
			.column("digest", ColumnType.BIGINT)
			.column("gone", ColumnType.INT)
			.column("state", ColumnType.INT)
			.index(columns("n"))
			.index(columns("o"), columns("n").toArray(String[]::new))
			.create();
	}

	private long fillInSql(ColumnType type) {
		UnaryOperator<String> cast = (text) -> this.database.values().cast(Sql.of(text), type).text();
		return this.database.update("insert into " + this.table + " "
				+ this.memory.where(this.own)
					.select(List.of(cast.apply("case when " + EntryIds.isId("m.source_id") + " then m.source_id end"),
							cast.apply("m.local_id"), "m.local_id", "m.digest", "m.gone", "m.gone * " + REPLACED)));
	}

	private long fill(EntryIds ids) {
		RowWriter writer = this.database.writer(this.table);
		int width = this.hierarchy.idSlots().size();
		AtomicLong rows = new AtomicLong();
		this.database.stream(Sql.of(this.memory.where(this.own)
			.select("case when " + EntryIds.isId("m.source_id")
					+ " then m.source_id end, m.local_id, m.digest, m.gone")),
				(row) -> {
					@Nullable Object[] values = new Object[2 * width + 4];
					if (row.getString(1) != null) {
						System.arraycopy(ids.read(row.getString(1)).values(), 0, values, 0, width);
					}
					System.arraycopy(ids.read(row.getString(2)).values(), 0, values, width, width);
					values[2 * width] = row.getString(2);
					values[2 * width + 1] = row.getLong(3);
					values[2 * width + 2] = row.getLong(4);
					values[2 * width + 3] = row.getLong(4) * REPLACED;
					writer.add(values);
					rows.incrementAndGet();
				});
		writer.flush();
		return rows.get();
	}

	private List<String> columns(String prefix) {
		return TemporaryTable.numbered(prefix, this.hierarchy.idSlots().size());
	}

	Hierarchy hierarchy() {
		return this.hierarchy;
	}

	String table() {
		return this.table.name();
	}

	long count() {
		return this.count;
	}

	List<String> source() {
		return columns("k.o");
	}

	List<String> local() {
		return columns("k.n");
	}

	Rows all() {
		return Rows.of(this.table + " k");
	}

	/** Returns the staged rows, while they have the dumped ids, with their entries. */
	Rows bySource(Stage stage) {
		return stage.where(stage.isProvisional().not()).join(this.table + " k", Sql.equal(source(), stage.key()));
	}

	/** Returns the condition that an entry has the staged row's id as its local one. */
	Condition gives(Stage stage) {
		return all().where(Sql.equal(local(), stage.key())).exist();
	}

	/** Returns the condition that a staged row has the entry's local id. */
	Condition isIn(@Nullable Stage stage) {
		return (stage != null) ? stage.all().where(Sql.equal(stage.key(), local())).exist() : Condition.NEVER;
	}

	Condition isEntry() {
		return this.own.and("m.local_id = k.lid");
	}

	/** Returns these rows joined to the memory. */
	Rows entries() {
		return all().join(this.memory.from(), isEntry().text());
	}

	Condition isStored(List<String> id) {
		return StoredRows.exists(this.hierarchy, id);
	}

	void setState(Rows rows, int state) {
		this.database.update(this.database.loadDialect()
			.update(new Target(table(), columns("n"), local(), rows), List.of("state"),
					List.of(String.valueOf(state))));
	}

	/** Lets the load go on as if some entries were not there. Returns how many. */
	long drop(Rows rows) {
		long dropped = this.database.number(rows.select("count(*)"));
		if (dropped > 0) {
			this.database.update(this.database.loadDialect().delete(new Target(table(), columns("n"), local(), rows)));
		}
		return dropped;
	}

}
