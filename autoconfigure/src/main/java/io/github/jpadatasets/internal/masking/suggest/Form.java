package io.github.jpadatasets.internal.masking.suggest;

import java.util.Objects;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.ValueType;

/**
 * What a field's values are, as far as that decides what they can say about somebody.
 */
enum Form {

	TEXT, NUMBER, DATE, BYTES, UUID,

	/** A boolean or an enum. */
	CHOICE,

	JSON,

	/** A JSON object, judged by its keys. */
	KEYS,

	OTHER;

	/** An array has the form of its elements. */
	static Form of(ValueType type, ColumnType column) {
		if (column.element() != null) {
			return of(Objects.requireNonNullElse(type.element(), ValueType.STORED), column.element());
		}
		if (type.declared().isEnum() || type.declared() == Boolean.class || !column.labels().isEmpty()) {
			return CHOICE;
		}
		if (type.declared() == java.util.UUID.class) {
			return UUID;
		}
		if (type.converter() != null && type.declared() == String.class) {
			return TEXT;
		}
		return switch (column.kind()) {
			case BOOLEAN -> CHOICE;
			case INTEGER, DECIMAL, REAL, DOUBLE -> NUMBER;
			case TEXT, OTHER -> TEXT;
			case BINARY -> BYTES;
			case UUID -> UUID;
			case DATE, TIMESTAMP, INSTANT -> DATE;
			case JSON -> JSON;
			default -> OTHER;
		};
	}

}
