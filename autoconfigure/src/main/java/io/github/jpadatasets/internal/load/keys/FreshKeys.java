package io.github.jpadatasets.internal.load.keys;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.Codec;
import io.github.jpadatasets.internal.value.PlainValues;
import org.jspecify.annotations.Nullable;

/**
 * Makes new values for one generated column of the copied and the unmatched rows, in dump
 * order.
 */
final class FreshKeys {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final LoadOptions options;

	private final Database database;

	private final Reservations reservations;

	private final Stage stage;

	private final Condition copied;

	private final long count;

	FreshKeys(StagedDump dump, AssignedIds ids, LoadOptions options, Map<List<String>, Long> highest, Stage stage,
			Condition copied, long count) {
		this.reservations = new Reservations(dump, ids, options, highest);
		this.dump = dump;
		this.ids = ids;
		this.options = options;
		this.database = dump.database();
		this.stage = stage;
		this.copied = copied;
		this.count = count;
	}

	/**
	 * Hands a column's new values to a rewrite. Returns {@code false} if nothing
	 * generates it.
	 */
	boolean make(Slot slot, KeyRewrite rewrite) {
		KeyGenerator generator = this.stage.hierarchy().generators().get(slot);
		ColumnType type = this.dump.layout().type(slot);
		FormattedIds formatted = FormattedIds.of(this.dump, this.ids, this.stage.hierarchy(), slot);
		if (formatted != null) {
			list(slot, rewrite, (table) -> generate(table, slot,
					this.options.isDryRun() ? formatted.preview(this.stage) : formatted.fresh()));
		}
		else if (this.reservations.isCounted(this.stage.hierarchy(), slot)) {
			count(slot, rewrite);
		}
		else if (generator instanceof KeyGenerator.InMemory inMemory) {
			list(slot, rewrite,
					(table) -> generate(table, slot, () -> inMemory.next().apply(this.dump.session().entityManager())));
		}
		else if ((type.kind() == ColumnType.Kind.UUID || slot.type().javaType() == UUID.class)
				&& this.stage.hierarchy().idSlots().size() == 1) {
			list(slot, rewrite, (table) -> generate(table, slot, UUID::randomUUID));
		}
		else {
			return false;
		}
		return true;
	}

	/** Hands over a table of {@code seq} and the new value. */
	private void list(Slot slot, KeyRewrite rewrite, Consumer<TemporaryTable> fill) {
		TemporaryTable table = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("v", this.dump.layout().type(slot))
			.index("seq")
			.create();
		fill.accept(table);
		this.database.prepare(table, this.count);
		rewrite.take(table.name(), List.of(slot), List.of("v"));
	}

	private void count(Slot slot, KeyRewrite rewrite) {
		Reservations.Keys keys = this.reservations.take(this.stage.hierarchy(), slot, this.count);
		if (keys instanceof Reservations.Range range) {
			countFrom(range.first(), slot, rewrite);
		}
		else {
			handOut((Reservations.Scattered) keys, slot, rewrite);
		}
	}

	private void handOut(Reservations.Scattered keys, Slot slot, KeyRewrite rewrite) {
		KeyGenerator.Blocks blocks = keys.blocks();
		TemporaryTable ordered = this.database.temporary()
			.column("i", ColumnType.BIGINT)
			.column("v", ColumnType.BIGINT)
			.index("i")
			.create();
		this.database
			.update("insert into " + ordered + " select row_number() over (order by v) - 1, v from " + keys.table());
		this.database.prepare(ordered, keys.values());
		String inBlock = this.database.loadDialect().remainder("r.n", blocks.size());
		list(slot, rewrite,
				(table) -> this.database.update("insert into " + table + " select r.seq, b.v * " + blocks.factor()
						+ " + (" + blocks.offset() + ") + " + inBlock + " from " + numbered() + " left join " + ordered
						+ " b on b.i = (r.n - " + inBlock + ") / " + blocks.size()));
	}

	private void countFrom(long first, Slot slot, KeyRewrite rewrite) {
		boolean everyPlace = this.count == this.stage.lastSeq();
		if (everyPlace && this.dump.layout().type(slot).kind() == ColumnType.Kind.INTEGER) {
			rewrite.compute(slot, "(s.seq + " + (first - 1) + ")");
		}
		else {
			list(slot, rewrite, (table) -> this.database
				.update("insert into " + table + " select r.seq, r.n + " + first + " from " + numbered()));
		}
	}

	private String numbered() {
		return "(select s.seq, row_number() over (order by s.seq) - 1 as n from " + this.stage.from() + " where "
				+ this.copied + ") r";
	}

	private void generate(TemporaryTable table, Slot slot, Supplier<Object> next) {
		Codec codec = this.dump.layout().codec(slot);
		RowWriter writer = this.database.writer(table);
		this.database.stream(
				Sql.of("select s.seq from " + this.stage.from() + " where " + this.copied + " order by s.seq"),
				(row) -> {
					Object key;
					try {
						key = codec.read(Objects.requireNonNull(PlainValues.of(next.get()), "it returned null"));
					}
					catch (RuntimeException ex) {
						throw new DatasetException(Reason.OTHER,
								this.stage.hierarchy()
										+ (this.stage.withoutId().exist() ? " has rows without an id"
												: this.dump.specs().mayBeMatched(this.stage.hierarchy().root())
														? " has match_by" : " has save_as_new")
										+ ", and its id generator failed: " + ex.getMessage(),
								this.stage.hierarchy().root().label(), null, "pk", ex);
					}
					writer.add(new @Nullable Object[] { row.getLong(1), key });
				});
		writer.flush();
	}

}
