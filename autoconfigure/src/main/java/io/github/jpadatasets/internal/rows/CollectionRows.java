package io.github.jpadatasets.internal.rows;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of one query their collections. Each look-up asks for those of as many
 * rows as fit into a few megabytes. Where a collection's table may lack an index on the
 * owner, that would scan it again and again, so a long query gets a cursor.
 */
final class CollectionRows implements AutoCloseable {

	private static final int LOOK_UPS_BEFORE_CURSORS = 3;

	private static final int LOOK_UP_BYTES = 8 << 20;

	/** How many times fewer owners to ask for, after too many elements came. */
	private static final int SHRINK = 8;

	private final List<CollectionPlan> collections;

	private final RowSource source;

	private final Sql where;

	private final BoundSchema layout;

	private final Database database;

	private final Map<CollectionPlan, CollectionCursor> cursors = new HashMap<>();

	private long lookUps;

	private int ownersAtOnce = Integer.MAX_VALUE;

	private long bytes;

	private long owners;

	CollectionRows(List<CollectionPlan> collections, RowSource source, Sql where, BoundSchema layout) {
		this.collections = collections;
		this.source = source;
		this.where = where;
		this.layout = layout;
		this.database = layout.database();
	}

	/**
	 * Fills some of the query's next rows, at least one, and returns how many.
	 * @param consumer is given the index of each as soon as it is whole
	 */
	int fill(List<Row> rows, IntConsumer consumer) {
		if (this.lookUps++ == LOOK_UPS_BEFORE_CURSORS && !this.database.dialect().indexesForeignKeys()) {
			this.collections.stream()
				.filter((collection) -> collection.slots()
					.stream()
					.allMatch((slot) -> slot.type().lob() == ValueType.Lob.NONE))
				.forEach((collection) -> this.cursors.put(collection,
						new CollectionCursor(collection, this.source, this.where, this.owners, this.layout)));
		}
		int count = lookUpWhatFits(rows);
		for (int i = 0; i < count; i++) {
			boolean inStep = fillFromCursors(rows.get(i));
			this.owners++;
			consumer.accept(i);
			if (!inStep) {
				rows.subList(i + 1, count).forEach(Row::forgetCollections);
				return i + 1;
			}
		}
		return count;
	}

	/** Returns for how many rows it has asked. */
	private int lookUpWhatFits(List<Row> rows) {
		List<Row> part = rows.subList(0, Math.min(rows.size(), this.ownersAtOnce));
		this.bytes = 0;
		try {
			this.collections.stream()
				.filter((collection) -> !this.cursors.containsKey(collection))
				.forEach((collection) -> lookUp(collection, part));
		}
		catch (TooManyElements ex) {
			part.forEach(Row::forgetCollections);
			this.ownersAtOnce = Math.max(1, part.size() / SHRINK);
			return lookUpWhatFits(rows);
		}
		if (part.size() == this.ownersAtOnce && this.bytes < LOOK_UP_BYTES / 4) {
			this.ownersAtOnce *= 2;
		}
		return part.size();
	}

	/** Returns whether all cursors were in step. One that was not is given up. */
	private boolean fillFromCursors(Row row) {
		boolean inStep = true;
		for (CollectionPlan collection : this.collections) {
			CollectionCursor cursor = this.cursors.get(collection);
			if (cursor != null && !cursor.fill(row)) {
				this.cursors.remove(collection);
				cursor.close();
				lookUp(collection, List.of(row));
				inStep = false;
			}
		}
		return inStep;
	}

	/**
	 * The id is taken from the owner's table, as only the database knows when two
	 * spellings of it are equal.
	 */
	private void lookUp(CollectionPlan collection, List<Row> chunk) {
		List<Slot> idSlots = this.source.model().hierarchy().idSlots();
		Map<List<@Nullable Object>, Row> owners = new HashMap<>();
		chunk.forEach((row) -> owners.put(row.identity(idSlots), row));
		List<Slot> elementSlots = collection.slots();
		List<ColumnType> keyTypes = this.layout.types(idSlots);
		List<ColumnType> elementTypes = this.layout.types(elementSlots);
		List<ColumnType> types = Stream.concat(keyTypes.stream(), elementTypes.stream()).toList();
		for (Location location : collection.owner()
			.locate(Stream.concat(idSlots.stream(), collection.ownerSlots().stream()).toList())) {
			List<String> columns = Sql.qualify("o", location.columns());
			List<String> key = columns.subList(0, idSlots.size());
			List<Sql> inChunk = idSlots.stream()
				.map((slot) -> this.database.values()
					.in(key.get(slot.index()),
							chunk.stream().map((row) -> Objects.requireNonNull(row.get(slot))).toList(),
							this.layout.type(slot)))
				.toList();
			SelectList select = new SelectList();
			int ownerId = select.add(key);
			int element = select
				.add(elementSlots.stream().map((slot) -> this.layout.content("c." + slot.column(), slot)).toList());
			String from = location.table() + " o join " + collection.table() + " c on "
					+ Sql.equal(Sql.qualify("c", Slot.columns(collection.ownerColumns())),
							columns.subList(idSlots.size(), columns.size()));
			Sql query = select
				.from(Sql.join(" and ", inChunk).wrap(from + " where ", " and " + collection.condition("c")));
			this.database.streamValues(query, types, (rows) -> {
				Row owner = owners.get(new Row(this.database.read(rows, ownerId, keyTypes)).identity(idSlots));
				if (owner != null) {
					Row row = new Row(this.database.read(rows, element, elementTypes));
					owner.open(collection).add(row);
					this.bytes += row.memory();
				}
				if (this.bytes > LOOK_UP_BYTES && chunk.size() > 1) {
					throw new TooManyElements();
				}
			});
		}
	}

	@Override
	public void close() {
		this.cursors.values().forEach(CollectionCursor::close);
	}

	/**
	 * Breaks a look-up off.
	 */
	private static final class TooManyElements extends RuntimeException {

		private static final long serialVersionUID = 1L;

		TooManyElements() {
			super(null, null, false, false);
		}

	}

}
