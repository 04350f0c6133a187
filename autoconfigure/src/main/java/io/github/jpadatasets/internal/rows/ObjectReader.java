package io.github.jpadatasets.internal.rows;

import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.ObjectForm;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Reads a model's rows as objects, in id order, a chunk at a time. For authors with tags,
 * one query streams the authors, and one more for each chunk of 2,000 brings their tags.
 */
public final class ObjectReader {

	private final ModelPlan model;

	private final Hierarchy hierarchy;

	private final BoundSchema layout;

	private final Database database;

	private final boolean withSoftDeleted;

	private final List<Slot> slots;

	private final List<Slot> withOffsets;

	private final List<CollectionPlan> collections;

	private final Part key;

	private final @Nullable ObjectForm[] forms;

	private final Set<String> droppedOffsets = new TreeSet<>();

	public ObjectReader(ModelPlan model, BoundSchema layout, boolean withSoftDeleted) {
		this(model, model.family(), layout, withSoftDeleted);
	}

	/** Returns a reader whose rows have only their class and their id. */
	public static ObjectReader ofIds(ModelPlan model, BoundSchema layout) {
		return new ObjectReader(model, List.of(), layout, true);
	}

	private ObjectReader(ModelPlan model, List<ModelPlan> whole, BoundSchema layout, boolean withSoftDeleted) {
		this.model = model;
		this.hierarchy = model.hierarchy();
		this.layout = layout;
		this.database = layout.database();
		this.withSoftDeleted = withSoftDeleted;
		this.key = layout.key(this.hierarchy);
		this.forms = new ObjectForm[this.hierarchy.models().size()];
		for (ModelPlan member : whole) {
			this.forms[member.id()] = member.isAbstract() ? null
					: new ObjectForm(member, layout.fields(member, withSoftDeleted));
		}
		Stream<Slot> own = whole.stream().flatMap((member) -> layout.writable(member.slots()).stream());
		this.slots = Stream.concat(this.hierarchy.idSlots().stream(), own).distinct().toList();
		this.withOffsets = this.slots.stream()
			.filter((slot) -> slot.type().declared() == OffsetDateTime.class
					|| slot.type().declared() == ZonedDateTime.class)
			.toList();
		this.collections = whole.isEmpty() ? List.of()
				: this.hierarchy.collections().stream().filter(this::isRead).toList();
	}

	private boolean isRead(CollectionPlan collection) {
		boolean softDeleted = this.hierarchy.collections()
			.stream()
			.anyMatch((other) -> other.hiddenRows() == collection);
		return (this.model.isA(collection.owner()) || collection.owner().isA(this.model))
				&& (this.withSoftDeleted || !softDeleted);
	}

	/**
	 * Hands over each row that meets a condition, as it is stored.
	 * @param tests those of which each row is to know whether it {@linkplain Row#meets
	 * meets} them
	 */
	public void readRows(Function<RowSource, Sql> condition, List<RowTest> tests, RowConsumer consumer) {
		RowSource source = new RowSource(this.model, "r");
		Sql where = condition.apply(source);
		String order = Sql.list(this.hierarchy.idSlots()
			.stream()
			.map((slot) -> this.database.values().sortable(source.column(slot), this.layout.type(slot)))
			.toList());
		read(source, where, tests, "0",
				(columns) -> columns.from(where.wrap(source.from(columns.text(), where.text()) + " where ", ""))
					.wrap("", " order by " + order),
				(number, type, row) -> consumer.add(type, row));
	}

	/** Hands over the listed rows that exist, in the order of their numbers. */
	public void readListed(Listed list, NumberedConsumer consumer) {
		RowSource source = new RowSource(this.model, "r");
		String isListed = Sql.equal(source.key(), list.id());
		read(source, list.rows().where(isListed).exist().toSql(), List.of(), list.number(),
				(columns) -> Sql.of(list.rows().join(source.from(columns.text()), isListed).select(columns.text())
						+ " order by " + list.number()),
				consumer);
	}

	private void read(RowSource source, Sql where, List<RowTest> tests, String numbering,
			Function<SelectList, Sql> query, NumberedConsumer consumer) {
		List<ColumnType> types = this.layout.types(this.slots);
		SelectList select = new SelectList();
		int type = select.add(source.type());
		int firstValue = select
			.add(this.slots.stream().map((slot) -> this.layout.content(source.column(slot), slot)).toList());
		int[] outcomes = tests.stream()
			.mapToInt((test) -> select.add(test.condition().apply(source).wrap("case when ", " then 1 else 0 end")))
			.toArray();
		int number = select.add(numbering);
		List<ColumnType> selected = new ArrayList<>(List.of(ColumnType.INT));
		selected.addAll(types);
		selected.addAll(Collections.nCopies(outcomes.length, ColumnType.INT));
		selected.add(ColumnType.BIGINT);
		List<ColumnType> idTypes = this.layout.types(this.hierarchy.idSlots());
		int width = this.hierarchy.slots().size();
		int[] positions = this.slots.stream().mapToInt(Slot::index).toArray();
		ValueAccess access = this.database.values();
		RowChunk chunk = new RowChunk(this.model, this.layout,
				new CollectionRows(this.collections, source, where, this.layout), (place, kind, row) -> {
					noteOffsets(row);
					consumer.add(place, kind, row);
				});
		try (chunk) {
			this.database.streamValues(query.apply(select), selected, 1 + idTypes.size(),
					(rows) -> chunk.expect(this.database.read(rows, firstValue, idTypes)), (rows) -> {
						@Nullable Object[] values = new Object[width];
						for (int i = 0; i < positions.length; i++) {
							values[positions[i]] = access.read(rows, firstValue + i, types.get(i));
						}
						Row row = new Row(values);
						for (int i = 0; i < outcomes.length; i++) {
							if (rows.getInt(outcomes[i]) == 1) {
								row.meet(tests.get(i).name());
							}
						}
						chunk.add(rows.getLong(number), rows.getInt(type), row);
					});
			chunk.deliver();
		}
		catch (OutOfMemoryError | SqlFailure ex) {
			// PostgreSQL's driver reports it as the cause of a failure.
			if (NestedExceptionUtils.getMostSpecificCause(ex) instanceof OutOfMemoryError) {
				throw chunk.tooLarge(ex);
			}
			throw ex;
		}
	}

	/**
	 * Returns the fields in which a value was stored with an offset, which a dump does
	 * not keep.
	 */
	public Set<String> droppedOffsets() {
		return this.droppedOffsets;
	}

	private void noteOffsets(Row row) {
		for (Slot slot : this.withOffsets) {
			if (hasOffset(row.get(slot))) {
				this.droppedOffsets.add(this.model + "." + this.model.fieldName(slot));
			}
		}
	}

	private static boolean hasOffset(@Nullable Object value) {
		return value instanceof OffsetDateTime instant && instant.getOffset().getTotalSeconds() != 0
				&& Math.abs(instant.getYear()) < Year.MAX_VALUE;
	}

	/** Turns what {@link #readRows} handed over into an object of a dump. */
	public void toObject(int type, Row row, BiConsumer<ModelPlan, DumpObject> consumer) {
		DumpObject object = objectOf(type, row);
		consumer.accept(this.hierarchy.models().get(type), object);
	}

	public DumpObject objectOf(int type, Row row) {
		Object key = Objects.requireNonNull(this.key.write(row));
		ObjectForm form = (type >= 0) ? this.forms[type] : null;
		if (form == null) {
			throw new DatasetException(Reason.UNSUPPORTED,
					this.model + " " + Json.show(key) + " is of no concrete class that the mapping knows."
							+ " Mend the row's discriminator or its subclass table, or leave it out by a filter.",
					this.model.label(), key, null, null);
		}
		return form.of(key, row);
	}

	/**
	 * Takes stored rows.
	 */
	@FunctionalInterface
	public interface RowConsumer {

		/**
		 * Takes a row with its collections.
		 * @param type the id of its model; negative if that is unknown
		 */
		void add(int type, Row row);

	}

	/**
	 * Takes the rows of a list, each with its number there.
	 */
	@FunctionalInterface
	public interface NumberedConsumer {

		void add(long number, int type, Row row);

	}

	/**
	 * A list of rows to read.
	 *
	 * @param rows its entries, one for each row
	 * @param id the expressions for an entry's id
	 * @param number the expression for its number
	 */
	public record Listed(Rows rows, List<String> id, String number) {

	}

}
