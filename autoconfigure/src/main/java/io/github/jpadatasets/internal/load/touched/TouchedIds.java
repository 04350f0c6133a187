package io.github.jpadatasets.internal.load.touched;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

import io.github.jpadatasets.RowChange.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * The stored rows of one hierarchy that a load has touched so far. Its temporary table
 * has their id {@code k0..}, a running number {@code n} and the {@code kind} of change. A
 * row that is touched twice is listed twice: the first entry has its old image, and the
 * highest kind counts.
 */
final class TouchedIds {

	/** From the least to the most telling; 0 is no kind. */
	private static final List<Kind> KINDS = List.of(Kind.NULLED, Kind.UPDATED, Kind.CASCADED, Kind.DELETED);

	private final Hierarchy hierarchy;

	private final BoundSchema layout;

	private final Database database;

	private final TemporaryTable table;

	private long count;

	private long preparedAt;

	TouchedIds(Hierarchy hierarchy, BoundSchema layout) {
		this.hierarchy = hierarchy;
		this.layout = layout;
		this.database = layout.database();
		this.table = this.database.temporary()
			.columns("k", layout.types(hierarchy.idSlots()))
			.column("n", ColumnType.BIGINT)
			.column("kind", ColumnType.INT)
			.index(TemporaryTable.numbered("k", hierarchy.idSlots().size()), "n")
			.index("n")
			.create();
	}

	List<String> id(String alias) {
		return TemporaryTable.numbered(alias + ".k", this.hierarchy.idSlots().size());
	}

	/**
	 * Lists rows, and returns their batch unless there are none.
	 * @param ids selects their ids as {@code k0..}
	 * @param wanted what such an id {@code q} must meet
	 */
	Optional<Batch> add(Sql ids, Condition wanted, @Nullable Kind kind) {
		List<String> id = id("q");
		String order = Sql.list(this.hierarchy.idSlots()
			.stream()
			.map((slot) -> this.database.values().sortable(id.get(slot.index()), this.layout.type(slot)))
			.toList());
		long first = this.count + 1;
		this.count += this.database
			.update(ids.wrap("insert into " + this.table + " select " + Sql.list(id) + ", row_number() over (order by "
					+ order + ") + " + this.count + ", " + ((kind != null) ? KINDS.indexOf(kind) + 1 : 0)
					+ " from (select distinct * from (", ") u) q where " + wanted));
		if (this.count > 2 * this.preparedAt) {
			this.database.prepare(this.table, this.count);
			this.preparedAt = this.count;
		}
		return (this.count >= first) ? Optional.of(new Batch(first, this.count, kind)) : Optional.empty();
	}

	/** The rows that one query listed. */
	final class Batch {

		private final long first;

		private final long last;

		private final @Nullable Kind kind;

		private Batch(long first, long last, @Nullable Kind kind) {
			this.first = first;
			this.last = last;
			this.kind = kind;
		}

		/** Returns those of its entries {@code x} that no earlier batch has. */
		ObjectReader.Listed firstTouched() {
			Condition earlier = (this.first == 1) ? Condition.NEVER
					: Rows.of(TouchedIds.this.table + " y")
						.where(Sql.equal(id("y"), id("x")))
						.where("y.n < " + this.first)
						.exist();
			return new ObjectReader.Listed(entries().where(earlier.not()), id("x"), "x.n");
		}

		ObjectReader.Listed all() {
			return new ObjectReader.Listed(entries(), id("x"), "x.n");
		}

		private Rows entries() {
			return Rows.of(TouchedIds.this.table + " x").where("x.n between " + this.first + " and " + this.last);
		}

		/**
		 * Returns the kinds that the rows end up with, to be asked for by rising number.
		 */
		FinalKinds finalKinds() {
			FinalKinds kinds = new FinalKinds(this.kind);
			if (this.last < TouchedIds.this.count) {
				String later = entries().join(TouchedIds.this.table + " y", Sql.equal(id("y"), id("x")))
					.where("y.n > " + this.last)
					.select("x.n, max(y.kind)");
				TouchedIds.this.database.stream(Sql.of(later + " group by x.n order by x.n"),
						(row) -> kinds.add(row.getLong(1), row.getInt(2)));
			}
			kinds.add(Long.MAX_VALUE, 0);
			return kinds;
		}

	}

	/** The kind of a batch, and those that later batches gave some of its rows. */
	static final class FinalKinds implements AutoCloseable {

		private final Spool later = new Spool("the changed rows");

		private final int own;

		private long number;

		private int rank;

		private FinalKinds(@Nullable Kind own) {
			this.own = (own != null) ? KINDS.indexOf(own) + 1 : 0;
		}

		private void add(long row, int laterRank) {
			this.later.write(ByteBuffer.allocate(Long.BYTES + Integer.BYTES).putLong(row).putInt(laterRank).array());
		}

		@Nullable Kind of(long row) {
			while (this.number < row) {
				ByteBuffer entry = ByteBuffer.wrap(Objects.requireNonNull(this.later.read()));
				this.number = entry.getLong();
				this.rank = entry.getInt();
			}
			int highest = (this.number == row) ? Math.max(this.own, this.rank) : this.own;
			return (highest > 0) ? KINDS.get(highest - 1) : null;
		}

		@Override
		public void close() {
			this.later.close();
		}

	}

}
