package io.github.jpadatasets.internal.load;

import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.dialect.ColumnType;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.RowWriter;
import io.github.jpadatasets.internal.dialect.Sequence;
import io.github.jpadatasets.internal.dialect.TemporaryTable;
import io.github.jpadatasets.internal.format.Codec;
import io.github.jpadatasets.internal.format.PlainValues;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Makes new values for one key column of the copied and the unmatched rows, in dump
 * order.
 */
final class FreshKeys {

	private final Load load;

	private final Database database;

	private final Generators generators;

	private final Stage stage;

	private final String copied;

	private final long count;

	FreshKeys(Load load, Stage stage, String copied, long count) {
		this.load = load;
		this.database = load.database();
		this.generators = new Generators(load);
		this.stage = stage;
		this.copied = copied;
		this.count = count;
	}

	/**
	 * Returns a table of {@code seq} and the new value {@code v}, or {@code null} if
	 * nothing generates this column.
	 */
	@Nullable TemporaryTable make(Slot slot) {
		KeyGenerator generator = this.stage.hierarchy().generators().get(slot);
		Sequence own = this.generators.columnSequence(slot);
		ColumnType type = this.load.layout().type(slot);
		Consumer<TemporaryTable> fill;
		if (generator instanceof KeyGenerator.Counter counter) {
			fill = (table) -> count(table, slot, this.generators.sequenceOf(counter), counter.blocks());
		}
		else if (generator instanceof KeyGenerator.InMemory inMemory) {
			fill = (table) -> generate(table, slot, () -> inMemory.next().apply(this.load.context().entityManager()));
		}
		else if (own != null || generator instanceof KeyGenerator.Increment) {
			fill = (table) -> count(table, slot, own, new KeyGenerator.Blocks(1, 0, 1));
		}
		else if ((type.kind() == ColumnType.Kind.UUID || slot.type().javaType() == UUID.class)
				&& this.stage.hierarchy().keySlots().size() == 1) {
			fill = (table) -> generate(table, slot, UUID::randomUUID);
		}
		else {
			return null;
		}
		TemporaryTable table = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("v", type)
			.index("seq")
			.create();
		fill.accept(table);
		this.database.prepare(table, this.count);
		return table;
	}

	private void count(TemporaryTable table, Slot slot, @Nullable Sequence sequence, KeyGenerator.Blocks blocks) {
		long highest = this.generators.highest(this.stage.hierarchy(), slot).orElse(0);
		String numbered = "(select s.seq, row_number() over (order by s.seq) - 1 as n from " + this.stage.from()
				+ " where " + this.copied + ") r";
		if (sequence == null || this.load.options().isDryRun()) {
			this.database
				.update("insert into " + table + " select r.seq, r.n + " + (highest + 1) + " from " + numbered);
			return;
		}
		long first = blocks.valueAbove(highest);
		sequence.requireRights(Long.MAX_VALUE);
		sequence.advanceTo(first);
		TemporaryTable taken = this.database.temporary().column("v", ColumnType.BIGINT).create();
		long values = this.database
			.update("insert into " + taken + " " + sequence.reserve((this.count + blocks.size() - 1) / blocks.size()));
		Optional<Long> start = this.database.first(
				Sql.of("select min(v) from " + taken + " having max(v) - min(v) + 1 = count(*)"),
				(row) -> row.getLong(1));
		if (start.isPresent() && blocks.factor() == blocks.size()) {
			// Nobody took a value in between, so the keys are one range.
			this.database.update("insert into " + table + " select r.seq, r.n + " + blocks.firstKey(start.get())
					+ " from " + numbered);
			return;
		}
		TemporaryTable ordered = this.database.temporary()
			.column("i", ColumnType.BIGINT)
			.column("v", ColumnType.BIGINT)
			.index("i")
			.create();
		this.database.update("insert into " + ordered + " select row_number() over (order by v) - 1, v from " + taken);
		this.database.prepare(ordered, values);
		this.database.update("insert into " + table + " select r.seq, b.v * " + blocks.factor() + " + ("
				+ blocks.offset() + ") + mod(r.n, " + blocks.size() + ") from " + numbered + " left join " + ordered
				+ " b on b.i = (r.n - mod(r.n, " + blocks.size() + ")) / " + blocks.size());
	}

	private void generate(TemporaryTable table, Slot slot, Supplier<Object> next) {
		Codec codec = this.load.layout().codec(slot);
		RowWriter writer = this.database.writer(table);
		this.database.stream(
				Sql.of("select s.seq from " + this.stage.from() + " where " + this.copied + " order by s.seq"),
				(row) -> {
					Object key;
					try {
						key = codec.read(Objects.requireNonNull(PlainValues.of(next.get()), "it returned null"));
					}
					catch (RuntimeException ex) {
						throw new DatasetException(
								this.stage.hierarchy()
										+ (this.load.rules().mayBeMatched(this.stage.hierarchy().root())
												? " has match_by" : " has save_as_new")
										+ ", and its key generator failed: " + ex.getMessage(),
								this.stage.hierarchy().root().label(), null, "pk", ex);
					}
					writer.add(new @Nullable Object[] { row.getLong(1), key });
				});
		writer.flush();
	}

}
