package io.github.jpadatasets.test;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DumpedObject;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The fields that an assertion leaves out.
 *
 * @param names each a path of fields, perhaps after a label
 */
record IgnoredFields(List<String> names) {

	IgnoredFields and(List<String> more) {
		return new IgnoredFields(Stream.concat(this.names.stream(), more.stream()).toList());
	}

	private boolean contains(String label, String path) {
		return this.names.stream().anyMatch((name) -> {
			boolean qualified = name.regionMatches(true, 0, label + ".", 0, label.length() + 1);
			return Texts.snakeCase(qualified ? name.substring(label.length() + 1) : name).equals(Texts.snakeCase(path));
		});
	}

	/** Returns whether a field is ignored, or an embeddable that it is part of. */
	boolean covers(String label, String path) {
		return contains(label, path) || (path.contains(".") && covers(label, path.substring(0, path.lastIndexOf('.'))));
	}

	/** Returns whether a model's ids are ignored, as {@code pk} or by their attribute. */
	boolean containsIdOf(ModelPlan model) {
		String attribute = model.keyName();
		return contains(model.label(), "pk") || (attribute != null && contains(model.label(), attribute));
	}

	boolean mayContainIds() {
		return this.names.stream().anyMatch((name) -> name.matches("(.*\\.)?(pk|id)"));
	}

	/** Returns the names that are no field of any of these models. */
	List<String> unknownTo(List<ModelPlan> models) {
		return this.names.stream().filter((name) -> models.stream().noneMatch((model) -> {
			String path = name.regionMatches(true, 0, model.label() + ".", 0, model.label().length() + 1)
					? name.substring(model.label().length() + 1) : name;
			return new IgnoredFields(List.of(name)).containsIdOf(model)
					|| has(model.fields(), List.of(path.split("\\.", -1)));
		})).toList();
	}

	/** The keys inside a JSON value are not known, so any may be meant. */
	private static boolean has(List<Field> fields, List<String> path) {
		Field field = Field.find(fields, Texts.snakeCase(path.get(0)));
		return field != null && (path.size() == 1 || !(field.shape() instanceof Shape.Group group)
				|| has(group.fields(), path.subList(1, path.size())));
	}

	DumpedObject removeFrom(DumpedObject object) {
		return replace(object, (path) -> Optional.empty());
	}

	/** Returns an object whose ignored fields are as in an older one. */
	DumpedObject keep(DumpedObject object, Map<?, ?> olderFields) {
		return replace(object, (path) -> {
			Object older = olderFields;
			for (String name : path) {
				if (!(older instanceof Map<?, ?> fields) || !fields.containsKey(name)) {
					return Optional.empty();
				}
				older = fields.get(name);
			}
			return Optional.of(new Value(older));
		});
	}

	private DumpedObject replace(DumpedObject object, Function<List<String>, Optional<Value>> replacement) {
		return DumpedObject.of(object.model(), object.key(),
				replace(object.model(), List.of(), object.fields(), replacement));
	}

	private Map<String, @Nullable Object> replace(String label, List<String> parent, Map<?, ?> fields,
			Function<List<String>, Optional<Value>> replacement) {
		Map<String, @Nullable Object> result = new LinkedHashMap<>();
		fields.forEach((key, value) -> {
			String name = key.toString();
			List<String> path = Stream.concat(parent.stream(), Stream.of(name)).toList();
			if (contains(label, String.join(".", path))) {
				replacement.apply(path).ifPresent((other) -> result.put(name, other.value()));
			}
			else {
				result.put(name, (value instanceof Map<?, ?> inner) ? replace(label, path, inner, replacement) : value);
			}
		});
		return result;
	}

	private record Value(@Nullable Object value) {
	}

}
