package io.github.jpadatasets.signature;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;

/**
 * Copies and arranges the plain JSON values that signatures are made of.
 */
final class JsonValues {

	private static final int LINE_LENGTH = 120;

	private JsonValues() {
	}

	/** A deep, unmodifiable copy in which equal JSON is an equal value. */
	static @Nullable Object freeze(@Nullable Object value) {
		if (value == null || value instanceof String || value instanceof Boolean) {
			return value;
		}
		if (value instanceof Number) {
			return Json.parse(Json.write(value));
		}
		if (value instanceof Collection<?> elements) {
			return elements.stream().map(JsonValues::freeze).toList();
		}
		if (value instanceof Map<?, ?> entries) {
			return freeze(entries);
		}
		throw new IllegalArgumentException("A signature holds only JSON values, not a " + value.getClass().getName());
	}

	static Map<String, @Nullable Object> freeze(Map<?, ?> entries) {
		Map<String, @Nullable Object> copy = new TreeMap<>();
		entries.forEach((name, entry) -> copy.put(String.valueOf(name), freeze(entry)));
		return Collections.unmodifiableMap(copy);
	}

	static Map<String, @Nullable Object> with(Map<String, @Nullable Object> entries, String name,
			@Nullable Object value) {
		Map<String, @Nullable Object> copy = new TreeMap<>(entries);
		copy.put(name, freeze(value));
		return Collections.unmodifiableMap(copy);
	}

	static Map<String, @Nullable Object> without(Map<String, @Nullable Object> entries, String name, String owner) {
		if (!entries.containsKey(name)) {
			throw new MissingSignatureException(
					"The signature of " + owner + " has no attribute " + Json.show(name) + ".");
		}
		Map<String, @Nullable Object> copy = new TreeMap<>(entries);
		copy.remove(name);
		return Collections.unmodifiableMap(copy);
	}

	static <T, R> Map<String, R> mapValues(Map<String, T> entries, Function<T, R> function) {
		Map<String, R> mapped = new TreeMap<>();
		entries.forEach((name, entry) -> mapped.put(name, function.apply(entry)));
		return Collections.unmodifiableMap(mapped);
	}

	static void putUnlessEmpty(Map<String, @Nullable Object> json, String name, @Nullable Object value) {
		if (!ObjectUtils.isEmpty(value)) {
			json.put(name, value);
		}
	}

	/** Lays a value out for people and for line-based diffs. */
	static String format(@Nullable Object value) {
		return format(value, "", 0) + "\n";
	}

	private static String format(@Nullable Object value, String indent, int column) {
		String line = oneLine(value);
		if (ObjectUtils.isEmpty(value) || (column + line.length() <= LINE_LENGTH && !indent.isEmpty())) {
			return line;
		}
		String inner = indent + "  ";
		return join(value, "\n" + inner, "\n" + inner, "\n" + indent,
				(element, start) -> format(element, inner, inner.length() + start));
	}

	private static String oneLine(@Nullable Object value) {
		return join(value, " ", "", "", (element, start) -> oneLine(element));
	}

	private static String join(@Nullable Object value, String between, String first, String last, Layout layout) {
		if (value instanceof Map<?, ?> entries) {
			return entries.entrySet().stream().map((entry) -> {
				String key = Json.write(entry.getKey()) + ": ";
				return key + layout.apply(entry.getValue(), key.length());
			}).collect(Collectors.joining("," + between, "{" + first, last + "}"));
		}
		if (value instanceof Collection<?> elements) {
			return elements.stream()
				.map((element) -> layout.apply(element, 0))
				.collect(Collectors.joining("," + between, "[" + first, last + "]"));
		}
		return Json.write(value);
	}

	private interface Layout {

		String apply(@Nullable Object element, int start);

	}

}
