package io.github.jpadatasets;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Keeps mappers by entity class in an immutable map.
 */
final class Mappers {

	private Mappers() {
	}

	static Map<Class<?>, UnaryOperator<DumpedObject>> add(Map<Class<?>, UnaryOperator<DumpedObject>> mappers,
			Class<?> model, UnaryOperator<DumpedObject> mapper) {
		Map<Class<?>, UnaryOperator<DumpedObject>> all = new LinkedHashMap<>(mappers);
		all.merge(Objects.requireNonNull(model, "'model' must not be null"), mapper,
				(first, second) -> (object) -> second.apply(first.apply(object)));
		return Collections.unmodifiableMap(all);
	}

}
