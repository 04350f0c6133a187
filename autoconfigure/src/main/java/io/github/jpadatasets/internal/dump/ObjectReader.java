package io.github.jpadatasets.internal.dump;

import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.dialect.ColumnType;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.format.BadValue;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.GroupPart;
import io.github.jpadatasets.internal.format.Layout;
import io.github.jpadatasets.internal.format.Row;
import io.github.jpadatasets.internal.masking.Masker;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Sizes;
import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model's rows as objects, in key order: one query for the rows, and one a chunk
 * for each collection.
 */
public final class ObjectReader {

	private static final int CHUNK_ROWS = 2000;

	private static final int CHUNK_BYTES = 4 << 20;

	/** The size of the first chunk, and of all where values can be huge. */
	private static final int SMALL_CHUNK_ROWS = 32;

	private final ModelPlan model;

	private final Hierarchy hierarchy;

	private final Layout layout;

	private final Database database;

	private final boolean withMarks;

	private final List<Slot> slots;

	private final List<CollectionPlan> collections;

	private final @Nullable GroupPart[] parts;

	private final boolean[] exact;

	private final Set<String> droppedOffsets = new TreeSet<>();

	public ObjectReader(ModelPlan model, Layout layout, boolean withMarks) {
		this.model = model;
		this.hierarchy = model.hierarchy();
		this.layout = layout;
		this.database = layout.database();
		this.withMarks = withMarks;
		this.parts = new GroupPart[this.hierarchy.models().size()];
		this.exact = new boolean[this.parts.length];
		for (ModelPlan member : model.family()) {
			this.parts[member.id()] = member.isAbstract() ? null : layout.fields(member, withMarks);
			this.exact[member.id()] = member.family().size() > 1;
		}
		Stream<Slot> own = model.family().stream().flatMap((member) -> layout.writable(member.slots()).stream());
		this.slots = Stream.concat(this.hierarchy.keySlots().stream(), own).distinct().toList();
		this.collections = this.hierarchy.collections().stream().filter(this::isRead).toList();
	}

	private boolean isRead(CollectionPlan collection) {
		boolean hidden = this.hierarchy.collections().stream().anyMatch((other) -> other.hiddenRows() == collection);
		return (this.model.isA(collection.owner()) || collection.owner().isA(this.model))
				&& (this.withMarks || !hidden);
	}

	/** Hands over each row that meets a condition. */
	public void read(Function<RowSource, Sql> condition, BiConsumer<ModelPlan, DumpObject> consumer) {
		read(condition, Masker.NONE, consumer);
	}

	/** Hands over each row that meets a condition, as a masker leaves it. */
	void read(Function<RowSource, Sql> condition, Masker masker, BiConsumer<ModelPlan, DumpObject> objects) {
		Masker.Rows consumer = masker.rows(this.model, (type, row) -> deliver(new Typed(type, row), objects));
		RowSource source = new RowSource(this.model, "r");
		Sql where = condition.apply(source);
		List<ColumnType> types = this.layout.types(this.slots);
		String select = source.type() + ", "
				+ Sql.list(this.slots.stream().map((slot) -> this.layout.content(source.column(slot), slot)).toList());
		String order = Sql.list(this.hierarchy.keySlots()
			.stream()
			.map((slot) -> this.database.values().sortable(source.column(slot), this.layout.type(slot)))
			.toList());
		int mostRows = this.slots.stream().anyMatch(this::canBeHuge) ? SMALL_CHUNK_ROWS : CHUNK_ROWS;
		int width = this.hierarchy.slots().size();
		List<Typed> chunk = new ArrayList<>();
		AtomicInteger chunkRows = new AtomicInteger(SMALL_CHUNK_ROWS);
		this.database.stream(
				where.wrap("select " + select + " from " + source.from() + " where ", " order by " + order),
				SMALL_CHUNK_ROWS, (rows) -> {
					@Nullable Object[] values = new Object[width];
					for (int i = 0; i < types.size(); i++) {
						values[this.slots.get(i).index()] = this.database.values().read(rows, i + 2, types.get(i));
					}
					chunk.add(new Typed(rows.getInt(1), new Row(values)));
					if (chunk.size() >= chunkRows.get()) {
						// The rows so far say how many fit in memory at once.
						long rowBytes = (Sizes.of(Arrays.asList(values))
								+ Sizes.of(Arrays.asList(chunk.get(0).row().values()))) / 2;
						chunkRows.set((int) Math.max(1, Math.min(mostRows, CHUNK_BYTES / rowBytes)));
						rows.setFetchSize(chunkRows.get());
						deliver(chunk, consumer);
					}
				});
		deliver(chunk, consumer);
		consumer.end();
	}

	/**
	 * Returns the fields in which a value was stored with an offset, which a dump does
	 * not keep.
	 */
	Set<String> droppedOffsets() {
		return this.droppedOffsets;
	}

	private boolean canBeHuge(Slot slot) {
		ColumnType type = this.layout.type(slot);
		return slot.type().lob() != ValueType.Lob.NONE
				|| (type.kind() == ColumnType.Kind.BINARY && type.size() > 1 << 16);
	}

	private void deliver(List<Typed> chunk, Masker.Rows consumer) {
		this.database.cancellation().check();
		if (!chunk.isEmpty()) {
			this.collections.forEach((collection) -> readCollection(collection, chunk));
			this.slots.stream()
				.filter((slot) -> slot.type().declared() == OffsetDateTime.class
						|| slot.type().declared() == ZonedDateTime.class)
				.filter((slot) -> chunk.stream().anyMatch((typed) -> hasOffset(typed.row().get(slot))))
				.forEach((slot) -> this.droppedOffsets.add(this.model + "." + this.model.fieldName(slot)));
			chunk.forEach((typed) -> consumer.add(typed.type(), typed.row()));
			chunk.clear();
		}
	}

	private static boolean hasOffset(@Nullable Object value) {
		return value instanceof OffsetDateTime instant && instant.getOffset().getTotalSeconds() != 0
				&& Math.abs(instant.getYear()) < Year.MAX_VALUE;
	}

	private void deliver(Typed typed, BiConsumer<ModelPlan, DumpObject> consumer) {
		Object key = this.layout.plainKey(this.hierarchy, typed.row().values());
		GroupPart part = (typed.type() >= 0) ? this.parts[typed.type()] : null;
		if (part == null) {
			throw new DatasetException(
					this.model + " " + Json.show(key) + " is of no concrete class that the mapping knows."
							+ " Mend the row's discriminator or its subclass table, or leave it out by a filter.",
					this.model.label(), key, null, null);
		}
		ModelPlan member = this.hierarchy.models().get(typed.type());
		Map<String, @Nullable Object> fields = new LinkedHashMap<>(32);
		part.written().forEach((name, field) -> {
			try {
				fields.put(name, field.write(typed.row()));
			}
			catch (BadValue ex) {
				throw new DatasetException(
						member + " " + Json.show(key) + ", field " + name + ": " + ex.getMessage() + ".",
						member.label(), key, name, null);
			}
		});
		consumer.accept(member, new DumpObject(member.label(), key, this.exact[typed.type()], fields));
	}

	/**
	 * The key is taken from the owner's table, as only the database knows when two
	 * spellings of it are equal.
	 */
	private void readCollection(CollectionPlan collection, List<Typed> chunk) {
		List<Slot> keySlots = this.hierarchy.keySlots();
		Map<List<@Nullable Object>, Row> owners = new HashMap<>();
		chunk.forEach((typed) -> owners.put(typed.row().identity(keySlots), typed.row()));
		List<Slot> elementSlots = collection.slots();
		List<ColumnType> keyTypes = this.layout.types(keySlots);
		List<ColumnType> elementTypes = this.layout.types(elementSlots);
		String elements = Sql
			.list(elementSlots.stream().map((slot) -> this.layout.content("c." + slot.column(), slot)).toList());
		for (Location location : collection.owner()
			.locate(Stream.concat(keySlots.stream(), collection.ownerSlots().stream()).toList())) {
			List<String> columns = Sql.qualify("o", location.columns());
			List<String> key = columns.subList(0, keySlots.size());
			List<Sql> inChunk = keySlots.stream()
				.map((slot) -> this.database.values()
					.in(key.get(slot.index()),
							chunk.stream().map((typed) -> Objects.requireNonNull(typed.row().get(slot))).toList(),
							this.layout.type(slot)))
				.toList();
			String select = "select " + Sql.list(key) + ", " + elements + " from " + location.table() + " o join "
					+ collection.table() + " c on "
					+ Sql.equal(Sql.qualify("c", Slot.columns(collection.ownerColumns())),
							columns.subList(keySlots.size(), columns.size()));
			this.database.stream(
					Sql.join(" and ", inChunk).wrap(select + " where ", " and " + collection.condition("c")),
					(rows) -> {
						Row owner = owners.get(new Row(this.database.read(rows, 1, keyTypes)).identity(keySlots));
						if (owner != null) {
							owner.open(collection)
								.add(new Row(this.database.read(rows, keySlots.size() + 1, elementTypes)));
						}
					});
		}
	}

	private record Typed(int type, Row row) {
	}

}
