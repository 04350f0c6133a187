package io.github.jpadatasets.signature;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * The attributes of a field whose meaning is known. Others are kept as they are.
 */
enum FieldAttribute {

	NULL(Kind.FLAG), UNIQUE(Kind.FLAG), PRIMARY_KEY(Kind.FLAG), MAX_LENGTH(Kind.NUMBER), MAX_DIGITS(Kind.NUMBER),
	DECIMAL_PLACES(Kind.NUMBER), DB_COLUMN(Kind.TEXT), DB_TABLE(Kind.TEXT), CHOICES(Kind.LIST);

	private final Kind kind;

	FieldAttribute(Kind kind) {
		this.kind = kind;
	}

	static @Nullable Object defaultOf(String name) {
		return kindOf(name).filter(Kind.FLAG::equals).isPresent() ? Boolean.FALSE : null;
	}

	/** What the value would have to be, unless it is acceptable. */
	static Optional<String> unmetExpectation(String name, @Nullable Object value) {
		return kindOf(name).filter((kind) -> value != null && !kind.type.isInstance(value))
			.map((kind) -> kind.description);
	}

	private static Optional<Kind> kindOf(String name) {
		return Arrays.stream(values())
			.filter((attribute) -> attribute.name().toLowerCase(Locale.ROOT).equals(name))
			.map((attribute) -> attribute.kind)
			.findFirst();
	}

	private enum Kind {

		FLAG(Boolean.class, "true or false"), NUMBER(Long.class, "a whole number"), TEXT(String.class, "text"),
		LIST(List.class, "an array");

		private final Class<?> type;

		private final String description;

		Kind(Class<?> type, String description) {
			this.type = type;
			this.description = description;
		}

	}

}
