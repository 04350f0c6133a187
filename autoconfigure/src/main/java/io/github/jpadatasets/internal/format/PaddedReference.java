package io.github.jpadatasets.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * A reference by fields whose text has spaces around it, as people type them in a
 * spreadsheet. They count if a stored value has them too, and else they are dropped.
 */
public final class PaddedReference {

	/** The entry that marks such a reference. It holds the text without its spaces. */
	private static final String KEY = "$trimmed";

	private PaddedReference() {
	}

	/** Notes how the field at a path is spelled without its spaces. */
	@SuppressWarnings("unchecked")
	public static void note(Map<String, @Nullable Object> reference, List<String> path, String trimmed) {
		Map<String, @Nullable Object> spellings = (Map<String, @Nullable Object>) Objects
			.requireNonNull(reference.computeIfAbsent(KEY, (key) -> new LinkedHashMap<>()));
		spellings.put(String.join(".", path), trimmed);
	}

	/** Returns a reference's fields as they are written. */
	public static Map<?, ?> asWritten(Map<?, ?> reference) {
		Map<?, ?> fields = new LinkedHashMap<>(reference);
		fields.remove(KEY);
		return fields;
	}

	/** Returns them without the spaces, or {@code null} if none were noted. */
	public static @Nullable Map<?, ?> trimmed(Map<?, ?> reference) {
		return (reference.get(KEY) instanceof Map<?, ?> spellings) ? respell(asWritten(reference), "", spellings)
				: null;
	}

	private static Map<?, ?> respell(Map<?, ?> fields, String prefix, Map<?, ?> spellings) {
		Map<Object, @Nullable Object> result = new LinkedHashMap<>();
		fields.forEach((name, value) -> result.put(name,
				(value instanceof Map<?, ?> inner) ? respell(inner, prefix + name + ".", spellings)
						: spellings.containsKey(prefix + name) ? spellings.get(prefix + name) : value));
		return result;
	}

}
