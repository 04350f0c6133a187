package io.github.jpadatasets.internal.format;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.support.JsonNumber;
import org.jspecify.annotations.Nullable;

/**
 * A value without quotes that only its field's type can read: {@code 010} is ten in a
 * number, and three characters in a text. The read step replaces it by a plain value.
 *
 * @param text the value as it is written
 */
public record Scalar(String text) {

	private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?");

	private static final Pattern LONG = Pattern.compile("0|-?[1-9]\\d{0,17}");

	/**
	 * Returns the value where no type says more, as inside a JSON column: what JSON would
	 * read it as, and else text.
	 */
	public Object asJson() {
		if (LONG.matcher(this.text).matches()) {
			return Long.valueOf(this.text);
		}
		if (NUMBER.matcher(this.text).matches()) {
			return new JsonNumber(this.text);
		}
		return switch (this.text) {
			case "true", "True", "TRUE" -> true;
			case "false", "False", "FALSE" -> false;
			default -> this.text;
		};
	}

	static boolean isIn(@Nullable Object value) {
		Collection<?> members = (value instanceof Map<?, ?> entries) ? entries.values()
				: (value instanceof List<?> elements) ? elements : List.of();
		return value instanceof Scalar || members.stream().anyMatch(Scalar::isIn);
	}

	/** Replaces each scalar in a value, however deep it lies. */
	public static @Nullable Object replaceAll(@Nullable Object value, Function<Scalar, Object> reading) {
		if (value instanceof List<?> elements) {
			return elements.stream().<@Nullable Object>map((element) -> replaceAll(element, reading)).toList();
		}
		if (value instanceof Map<?, ?> entries) {
			Map<Object, @Nullable Object> replaced = new LinkedHashMap<>();
			entries.forEach((key, entry) -> replaced.put(key, replaceAll(entry, reading)));
			return replaced;
		}
		return (value instanceof Scalar scalar) ? reading.apply(scalar) : value;
	}

	@Override
	public String toString() {
		return this.text;
	}

}
