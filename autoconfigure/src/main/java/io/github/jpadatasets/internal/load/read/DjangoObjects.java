package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.KnownNaturalKeys;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

/**
 * Respells what Django's fixtures say in their own way: {@code writer_id} is
 * {@code writer}, the natural key {@code ["Ann"]} is <code>{"name": "Ann"}</code>, and a
 * composite id is an array.
 */
final class DjangoObjects {

	private final KnownNaturalKeys naturalKeys;

	private final Problems problems;

	DjangoObjects(KnownNaturalKeys naturalKeys, Problems problems) {
		this.naturalKeys = naturalKeys;
		this.problems = problems;
	}

	/** Returns the object in our spelling, or {@code null} after noting a problem. */
	@Nullable DumpObject respell(ModelPlan model, WrittenFields known, DumpObject object) {
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		String name = "pk";
		try {
			for (Map.Entry<String, @Nullable Object> entry : object.fields().entrySet()) {
				name = Objects.requireNonNullElse(known.associationOf(entry.getKey()), entry.getKey());
				Object value = (entry.getValue() instanceof List<?> list) ? respell(Field.find(known.all(), name), list)
						: entry.getValue();
				if (fields.containsKey(name) && !Objects.equals(fields.get(name), value)) {
					throw new BadValue(name + " and " + name + "_id differ");
				}
				fields.put(name, value);
			}
			name = "pk";
			if (object.key() instanceof List<?> parts && model.hierarchy().idSlots().size() > 1) {
				requireAmongFields(parts, model, known, fields);
				return new DumpObject(object.model(), DumpObject.NO_ID, object.exact(), fields, object.origin());
			}
			return object.withFields(fields);
		}
		catch (BadValue ex) {
			String field = Texts.snakeCase(name);
			this.problems.add(() -> new RowName(model.label(), object.key(), object.origin(), object.hasId())
				.failure(Reason.BAD_FILE, field, ex.getMessage() + "."));
			return null;
		}
	}

	/**
	 * The order of the array is that of Django's model, which no mapping tells. Django
	 * writes the parts among the fields too, so those give the id.
	 */
	private static void requireAmongFields(List<?> parts, ModelPlan model, WrittenFields known,
			Map<String, @Nullable Object> fields) {
		List<Slot> id = model.hierarchy().idSlots();
		Set<Slot> missing = new HashSet<>(id);
		List<String> unused = new ArrayList<>(parts.stream().map(String::valueOf).toList());
		boolean agrees = parts.size() == id.size();
		for (Field field : known.all()) {
			Object value = fields.getOrDefault(field.name(), fields.get(field.javaName()));
			if (value != null && missing.removeAll(field.shape().slots())) {
				agrees &= value instanceof Map<?, ?> || unused.remove(value.toString());
			}
		}
		if (!missing.isEmpty()) {
			throw new BadValue(Json.show(parts)
					+ " does not say which part of the id is which. Give the parts among the fields too,"
					+ " as Django does, or write the id as an object");
		}
		if (!agrees) {
			throw new BadValue(Json.show(parts) + " is not the id that the fields give");
		}
	}

	private Object respell(@Nullable Field field, List<?> list) {
		Shape shape = (field != null) ? field.shape() : null;
		if (shape instanceof Shape.ToOne reference) {
			return byFields(reference.association().target(), list);
		}
		if (shape instanceof Shape.Many many && many.collection().kind() != CollectionPlan.Kind.MAP
				&& many.collection().element() instanceof Shape.ToOne reference) {
			return list.stream()
				.<@Nullable Object>map((element) -> (element instanceof List<?> parts)
						? byFields(reference.association().target(), parts) : element)
				.toList();
		}
		return list;
	}

	private Map<String, @Nullable Object> byFields(ModelPlan target, List<?> parts) {
		Queue<@Nullable Object> rest = new LinkedList<>(parts);
		Map<String, @Nullable Object> fields = take(target, rest, parts, 0);
		if (!rest.isEmpty()) {
			throw new BadValue(Json.show(parts) + " has more parts than the natural key of " + target + ": "
					+ Texts.list(naturalKeyOf(target)));
		}
		return fields;
	}

	/**
	 * Takes one natural key off the parts. That of a row which it refers to stands in
	 * line with the others, or as an array of its own.
	 */
	private Map<String, @Nullable Object> take(ModelPlan model, Queue<@Nullable Object> rest, List<?> parts,
			int depth) {
		List<String> names = naturalKeyOf(model);
		if (names.isEmpty() || (names.size() > 1 && !this.naturalKeys.isOrdered(declarerOf(model)))) {
			throw new BadValue(Json.show(parts) + " is a natural key as Django writes it, and " + model
					+ (names.isEmpty() ? " declares none" : " does not say the order of its parts")
					+ ". Name the fields in that order in datasets.natural-keys[" + model
					+ "], or dump without Django's natural foreign keys");
		}
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		for (String name : names) {
			if (rest.isEmpty() || depth > parts.size()) {
				throw new BadValue(Json.show(parts) + " has too few parts for the natural key of " + model + ": "
						+ Texts.list(names));
			}
			ModelPlan target = targetOf(model.fields(), name);
			if (target != null && rest.peek() instanceof List<?> inner) {
				rest.remove();
				fields.put(name, byFields(target, inner));
			}
			else if (target != null && rest.peek() != null && !naturalKeyOf(target).isEmpty()) {
				fields.put(name, take(target, rest, parts, depth + 1));
			}
			else {
				fields.put(name, rest.remove());
			}
		}
		return fields;
	}

	/** Returns the model that a path such as {@code address__country} refers to. */
	private static @Nullable ModelPlan targetOf(List<Field> fields, String path) {
		String[] names = path.split("__", 2);
		Field field = Field.find(fields, names[0]);
		Shape shape = (field != null) ? field.shape() : null;
		return (shape instanceof Shape.Group group && names.length > 1) ? targetOf(group.fields(), names[1])
				: (shape instanceof Shape.ToOne reference) ? reference.association().target() : null;
	}

	private List<String> naturalKeyOf(ModelPlan model) {
		return this.naturalKeys.get().getOrDefault(declarerOf(model), List.of());
	}

	private ModelPlan declarerOf(ModelPlan model) {
		ModelPlan parent = model.parent();
		return (parent == null || this.naturalKeys.get().containsKey(model)) ? model : declarerOf(parent);
	}

}
