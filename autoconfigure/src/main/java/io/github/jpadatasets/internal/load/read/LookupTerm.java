package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * One value that a reference by fields asks for.
 *
 * @param shape a column or an association of the model that is searched
 * @param value the value as it is written
 */
record LookupTerm(Shape shape, @Nullable Object value) {

	/** Takes an object of fields apart. {@code a__b: 1} means {@code a: {b: 1}}. */
	static List<LookupTerm> of(Map<?, ?> entries, ModelPlan model, List<Field> fields, BoundSchema layout) {
		if (entries.isEmpty()) {
			throw new BadValue("{} names no field to find a " + model + " by");
		}
		List<LookupTerm> terms = new ArrayList<>();
		Map<String, Map<String, @Nullable Object>> nested = new LinkedHashMap<>();
		BiConsumer<String, @Nullable Object> add = (name, value) -> {
			Field field = Field.find(fields, name);
			if (field == null) {
				throw new BadValue("a " + model + " cannot be found by the unknown field " + Json.show(name) + "."
						+ Texts.suggest(name, Field.names(fields)));
			}
			if (field.shape() instanceof Shape.Group group && value instanceof Map<?, ?> members) {
				terms.addAll(of(members, model, group.fields(), layout));
			}
			else if (isComparable(field.shape(), layout)) {
				terms.add(new LookupTerm(field.shape(), value));
			}
			else {
				throw new BadValue("a " + model + " cannot be found by " + field.name()
						+ ": use values, embeddables and to-one associations, without JSON, arrays or large objects");
			}
		};
		entries.forEach((name, value) -> {
			String[] path = name.toString().split("__", 2);
			if (path.length == 1 || Field.find(fields, name.toString()) != null) {
				add.accept(name.toString(), value);
			}
			else {
				nested.computeIfAbsent(path[0], (key) -> new LinkedHashMap<>()).put(path[1], value);
			}
		});
		nested.forEach(add);
		return terms;
	}

	private static boolean isComparable(Shape shape, BoundSchema layout) {
		return !shape.slots().isEmpty() && shape.slots()
			.stream()
			.noneMatch((slot) -> layout.column(slot).generated() || !NaturalKey.isComparable(slot, layout));
	}

}
