package io.github.jpadatasets.internal.value;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.ValueOrder;
import org.jspecify.annotations.Nullable;

/**
 * The plans as they meet one database's columns: says which slots are real, and how their
 * values are spelled. It lasts for one dump or load, as the schema may change in between.
 */
public final class BoundSchema {

	private final Database database;

	private final Codecs codecs;

	private final Map<Slot, StoredColumn> columns = new HashMap<>();

	private final Map<Hierarchy, Part> keys = new HashMap<>();

	private final Map<List<Object>, GroupPart> objects = new HashMap<>();

	public BoundSchema(Database database, Codecs codecs) {
		this.database = database;
		this.codecs = codecs;
	}

	public Database database() {
		return this.database;
	}

	public Codecs codecs() {
		return this.codecs;
	}

	public StoredColumn column(Slot slot) {
		return this.columns.computeIfAbsent(slot, (key) -> {
			StoredColumn column = this.database.table(slot.table()).column(slot.column());
			ValueType.Lob lob = slot.type().lob();
			return (lob != ValueType.Lob.NONE) ? this.database.values().asLargeObject(column, lob == ValueType.Lob.TEXT)
					: column;
		});
	}

	public ColumnType type(Slot slot) {
		return column(slot).type();
	}

	public List<ColumnType> types(List<Slot> slots) {
		return slots.stream().map(this::type).toList();
	}

	/** Returns the slots that are not computed by the database. */
	public List<Slot> writable(List<Slot> slots) {
		return slots.stream().filter((slot) -> !column(slot).generated()).toList();
	}

	/** Returns the expression that reads a slot's value from its column. */
	public String content(String column, Slot slot) {
		return this.database.values().content(column, column(slot));
	}

	public Codec codec(Slot slot) {
		return this.codecs.of(slot.type(), type(slot));
	}

	/** Returns the part that converts a hierarchy's id. */
	public Part key(Hierarchy hierarchy) {
		return this.keys.computeIfAbsent(hierarchy, (key) -> part(hierarchy.key(), true, true, (slot) -> true));
	}

	/** Returns the plain form of an id whose columns come first among the values. */
	public Object plainId(Hierarchy hierarchy, @Nullable Object[] values) {
		return Objects.requireNonNull(key(hierarchy).write(new Row(values)));
	}

	/** Returns the part that converts the fields of a model's objects. */
	public GroupPart fields(ModelPlan model, boolean withSoftDeleted) {
		return this.objects.computeIfAbsent(List.of(model, withSoftDeleted), (key) -> {
			Set<Slot> optional = model.tables()
				.stream()
				.filter(TablePlan::optional)
				.flatMap((table) -> model.slotsIn(table).stream())
				.collect(Collectors.toSet());
			GroupPart group = new GroupPart(GroupPart.Style.ELEMENT);
			for (Field field : model.fields()) {
				try {
					add(group, field, false, withSoftDeleted, (slot) -> !optional.contains(slot));
				}
				catch (BadValue ex) {
					throw new DatasetException(
							Reason.UNSUPPORTED, model + " cannot be dumped or loaded because of its field "
									+ field.name() + ": " + ex.getMessage() + ".",
							model.label(), null, field.name(), null);
				}
			}
			return group;
		});
	}

	/**
	 * Returns the part that converts an id or association with all its columns, and takes
	 * null.
	 */
	public Part whole(Shape shape) {
		return part(unshared(shape), true, true, (slot) -> false);
	}

	private static Shape unshared(Shape shape) {
		if (shape instanceof Shape.Value value) {
			return new Shape.Value(value.slot(), value.type(), false, value.reader());
		}
		if (shape instanceof Shape.Group group) {
			return new Shape.Group(group.fields()
				.stream()
				.map((field) -> new Field(field.name(), field.javaName(), unshared(field.shape()), false))
				.toList());
		}
		return (shape instanceof Shape.ToOne toOne) ? unshared(toOne.key()) : shape;
	}

	private void add(GroupPart group, Field field, boolean inKey, boolean withSoftDeleted, Predicate<Slot> mandatory) {
		Shape shape = field.shape();
		boolean stored = !writable(shape.slots()).isEmpty() || (shape.slots().isEmpty() && shape.travels())
				|| (shape instanceof Shape.Group && hasCollection(shape));
		if (stored) {
			group.add(field, part(shape, inKey, withSoftDeleted, mandatory),
					inKey || (shape.travels() && (withSoftDeleted || !field.hiddenOnly())));
		}
		else if (!shape.slots().isEmpty()) {
			group.add(field, new GeneratedPart(), false);
		}
	}

	private static boolean hasCollection(Shape shape) {
		return (shape instanceof Shape.Group group)
				? group.fields().stream().anyMatch((field) -> hasCollection(field.shape()))
				: shape instanceof Shape.Many && shape.travels();
	}

	private Part part(Shape shape, boolean inKey, boolean withSoftDeleted, Predicate<Slot> mandatory) {
		if (shape instanceof Shape.Value value) {
			StoredColumn column = column(value.slot());
			return new ColumnPart(value.slot(), this.codecs.of(value.type(), column.type()), value.shared(),
					!column.nullable() && mandatory.test(value.slot()));
		}
		if (shape instanceof Shape.ToOne toOne) {
			return part(toOne.key(), true, withSoftDeleted, mandatory);
		}
		if (shape instanceof Shape.AnyOne any) {
			return new AnyPart(part(any.discriminator(), inKey, withSoftDeleted, mandatory),
					part(any.key(), inKey, withSoftDeleted, mandatory), any.targets());
		}
		if (shape instanceof Shape.Many many) {
			return collection(many.collection());
		}
		return group((Shape.Group) shape, inKey ? GroupPart.Style.KEY : GroupPart.Style.EMBEDDED, withSoftDeleted,
				mandatory);
	}

	private Part group(Shape.Group shape, GroupPart.Style style, boolean withSoftDeleted, Predicate<Slot> mandatory) {
		GroupPart group = new GroupPart(style);
		shape.fields().forEach((field) -> add(group, field, style == GroupPart.Style.KEY, withSoftDeleted, mandatory));
		return group;
	}

	private Part collection(CollectionPlan plan) {
		Shape index = plan.index();
		Part element = (plan.element() instanceof Shape.Group group)
				? group(group, GroupPart.Style.ELEMENT, true, (slot) -> true)
				: part(plan.element(), false, true, (slot) -> true);
		boolean textKeys = index instanceof Shape.Value key
				&& (!key.type().constants().isEmpty() || type(key.slot()).kind() == ColumnType.Kind.TEXT);
		List<Comparator<Row>> orders = new ArrayList<>();
		for (Shape.Value value : ((index != null) ? index : plan.element()).values()) {
			Part byName = value.type().constants().isEmpty() ? null : part(value, false, true, (slot) -> false);
			Function<Row, @Nullable Object> sortedBy = (byName != null) ? byName::write
					: (row) -> asText(row.get(value.slot()));
			orders.add((one, other) -> ValueOrder.compare(sortedBy.apply(one), sortedBy.apply(other)));
		}
		return new CollectionPart(plan, (index != null) ? part(index, false, true, (slot) -> true) : null, element,
				textKeys, orders.stream().reduce(Comparator::thenComparing).orElseThrow());
	}

	/** A dump sorts arrays by their JSON text, and not element by element. */
	private static @Nullable Object asText(@Nullable Object stored) {
		return (stored instanceof List<?>) ? Json.write(PlainValues.of(stored)) : stored;
	}

}
