package io.github.jpadatasets.test;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DumpedObject;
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
