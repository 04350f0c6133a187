package io.github.jpadatasets.internal.load.memory;

import java.util.List;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.RememberedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import org.jspecify.annotations.Nullable;

/**
 * The staged rows of one hierarchy that take a remembered id or need a fresh one, in the
 * table that {@link RememberedIds} describes.
 */
final class IdChoices {

	private final Stage stage;

	private final Database database;

	private @Nullable TemporaryTable table;

	private long rows;

	private boolean differ;

	IdChoices(Stage stage) {
		this.stage = stage;
		this.database = stage.database();
	}

	private TemporaryTable table() {
		if (this.table == null) {
			this.table = this.database.temporary()
				.column("seq", ColumnType.BIGINT)
				.column("fresh", ColumnType.INT)
				.columns("n", this.stage.layout().types(this.stage.hierarchy().idSlots()))
				.index("seq")
				.create();
		}
		return this.table;
	}

	private void added(long count) {
		this.rows += count;
		this.database.prepare(table(), this.rows);
	}

	/** Returns the condition that a staged row has a choice. */
	Condition isMade() {
		return (this.table == null) ? Condition.NEVER : Rows.of(this.table + " h").where("h.seq = s.seq").exist();
	}

	/** Gives staged rows the local ids of the entries that they are joined to. */
	long remember(Rows pairs, KnownRows known) {
		long count = this.database
			.update("insert into " + table() + " " + pairs.select("s.seq, 0, " + Sql.list(known.local())));
		added(count);
		return count;
	}

	/**
	 * Gives staged rows fresh ids. Returns how many had none yet.
	 */
	long renumber(Rows wanted) {
		Rows others = wanted.where(new RememberedIds(null, name(), true).isFresh().not());
		if (others.condition().isNever() || this.database.number(others.select("count(*)")) == 0) {
			return 0;
		}
		if (this.table != null) {
			this.database.update(this.database.loadDialect()
				.delete(new Target(this.table.name(), List.of("seq"), List.of("s.seq"), others)));
		}
		long count = this.database.update("insert into " + table() + " (seq, fresh) " + others.select("s.seq, 1"));
		added(count);
		this.differ = true;
		return count;
	}

	/** Notes that some dumped ids are not the local ones. */
	void idsDiffer() {
		this.differ = true;
		table();
	}

	boolean differ() {
		return this.differ;
	}

	@Nullable String name() {
		return (this.table != null) ? this.table.name() : null;
	}

}
