package io.github.jpadatasets.internal.load.read;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Codec;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.Row;
import io.github.jpadatasets.internal.value.TypedValues;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a person wrote into the plain values of a dump: scalars by their column's
 * type, relative dates by the clock, and names and objects of fields into the values that
 * refer to their rows.
 */
final class RowValues extends TypedValues {

	private final BoundSchema layout;

	private final RowNames names;

	private final PlaceholderIds placeholders;

	private final FieldLookups lookups;

	private final Map<ModelPlan, WrittenFields> fields = new HashMap<>();

	private final Map<Shape, Part> parts = new IdentityHashMap<>();

	private final Map<Slot, Codec> codecs = new HashMap<>();

	private final Set<List<Object>> inProgress = new HashSet<>();

	RowValues(UnitSession session, RowNames names, PlaceholderIds placeholders, TableRows tables) {
		super(session.layout(), session.dates());
		this.layout = session.layout();
		this.names = names;
		this.placeholders = placeholders;
		this.lookups = new FieldLookups(this, this.layout, tables);
	}

	FieldLookups lookups() {
		return this.lookups;
	}

	WrittenFields fieldsOf(ModelPlan model) {
		return this.fields.computeIfAbsent(model, WrittenFields::of);
	}

	@Override
	protected @Nullable Object reference(Shape.ToOne reference, Object value) {
		ReferredRow row = find(reference, value);
		if (row != null) {
			return referenceTo(row, reference);
		}
		Association association = reference.association();
		Object plain = walk(association.isToId() ? association.target().hierarchy().key() : reference.key(), value);
		if (plain instanceof String text && this.names.isInUse()) {
			try {
				part(reference).read(text, rowFor(reference));
			}
			catch (BadValue ex) {
				throw new BadValue(Json.show(text) + " is neither the name of a " + association.target()
						+ " in the load nor an id." + this.names.suggest(association.target().hierarchy(), text));
			}
		}
		return plain;
	}

	/** Returns the row that a value stands for, unless it is an id. */
	@Nullable ReferredRow find(Shape.ToOne reference, Object value) {
		ModelPlan target = reference.association().target();
		if (value instanceof Map<?, ?> entries) {
			return reference.isByFields(entries) ? this.lookups.find(reference.association(), entries) : null;
		}
		HeldRow row = (value instanceof String || value instanceof Scalar)
				? this.names.find(target.hierarchy(), value.toString()) : null;
		if (row != null && !row.model().sharesRowsWith(target)) {
			throw new BadValue(Json.show(value) + " is a " + row.model() + ", and the field refers to a " + target);
		}
		return row;
	}

	@Nullable Object referenceTo(ReferredRow row, Shape.ToOne reference) {
		Association association = reference.association();
		List<Slot> referenced = association.targetSlots();
		Row target = (row instanceof HeldRow held) ? complete(held, referenced) : ((ReferredRow.InTable) row).values();
		Row own = rowFor(reference);
		for (int i = 0; i < referenced.size(); i++) {
			Slot slot = association.slots().get(i);
			Object value = target.get(referenced.get(i));
			if (value == null) {
				throw new BadValue("the " + association.target() + " that it refers to gives no "
						+ association.target().fieldName(referenced.get(i)) + ", by which this field refers to it");
			}
			own.set(slot, codec(slot).read(codec(referenced.get(i)).write(value)));
		}
		return part(reference).write(own);
	}

	/** Returns some of a row's values, with placeholders where its id is not given. */
	Row complete(HeldRow row, List<Slot> slots) {
		Row values = given(row, slots);
		for (Slot slot : row.model().hierarchy().idSlots()) {
			if (slots.contains(slot) && values.get(slot) == null) {
				values.set(slot, this.placeholders.of(row, slot));
			}
		}
		return values;
	}

	/** Returns what an object gives for some columns, in their stored form. */
	Row given(HeldRow row, List<Slot> slots) {
		Hierarchy hierarchy = row.model().hierarchy();
		List<Object> task = List.of(hierarchy, row.number(), slots);
		if (!this.inProgress.add(task)) {
			throw new BadValue("the id of " + row.name() + " depends on itself");
		}
		try {
			Row values = new Row(hierarchy.slots().size());
			if (row.object().hasId()) {
				assign(hierarchy.key(), row.object().key(), slots, values);
			}
			List<Field> known = fieldsOf(row.model()).all();
			row.object().fields().forEach((name, value) -> {
				Field field = Field.find(known, name);
				if (field != null) {
					assign(field.shape(), value, slots, values);
				}
			});
			return values;
		}
		finally {
			this.inProgress.remove(task);
		}
	}

	/** Reads as much of a value into a row as some columns need. */
	void assign(Shape shape, @Nullable Object value, List<Slot> slots, Row row) {
		if (value == null || Collections.disjoint(shape.slots(), slots)) {
			return;
		}
		if (shape instanceof Shape.Group group && value instanceof Map<?, ?> members) {
			members.forEach((name, member) -> {
				Field field = Field.find(group.fields(), name.toString());
				if (field != null) {
					assign(field.shape(), member, slots, row);
				}
				else if (slots.containsAll(shape.slots())) {
					throw new BadValue(Json.show(name) + " is not a field here."
							+ Texts.suggest(name.toString(), Field.names(group.fields())));
				}
			});
		}
		else {
			part(shape).read(walk(shape, value), row);
		}
	}

	Part part(Shape shape) {
		Shape key = (shape instanceof Shape.ToOne reference) ? reference.key() : shape;
		return this.parts.computeIfAbsent(key, this.layout::whole);
	}

	private Codec codec(Slot slot) {
		return this.codecs.computeIfAbsent(slot, this.layout::codec);
	}

	private static Row rowFor(Shape.ToOne reference) {
		return new Row(Stream.concat(reference.slots().stream(), reference.association().slots().stream())
			.mapToInt(Slot::index)
			.max()
			.orElse(0) + 1);
	}

}
