package io.github.jpadatasets.internal.value;

import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Codecs for arrays that Hibernate keeps as JSON, as the database has no arrays. A dump
 * spells their elements as it does on any other database.
 */
final class JsonArrays {

	private final Codecs codecs;

	JsonArrays(Codecs codecs) {
		this.codecs = codecs;
	}

	/** Returns the codec for an array of such elements, given that of the JSON column. */
	Codec of(ValueType element, Codec json) {
		Codec each = elementOf(element);
		if (each == null) {
			return new Codec(
					(plain) -> json.read(
							(plain instanceof String text && text.startsWith("[")) ? fromDjango(text, element) : plain),
					json.writer());
		}
		return new Codec((plain) -> json.read(map(DjangoValues.elementsOf(plain), each.reader())),
				(stored) -> map(json.write(stored), each.writer()));
	}

	/** Django quotes the numbers and booleans of an array. */
	private Object fromDjango(String array, ValueType element) {
		ColumnType column = ColumnType.holding(element.javaType());
		List<?> elements = DjangoValues.elementsOf(array);
		return (column.kind() == ColumnType.Kind.TEXT) ? elements
				: map(elements, this.codecs.of(element, column).reader());
	}

	private static Object map(Object array, UnaryOperator<Object> convert) {
		if (!(array instanceof List<?> elements)) {
			throw BadValue.of(array, "is not an array");
		}
		return elements.stream().map((element) -> (element != null) ? convert.apply(element) : null).toList();
	}

	/** Returns {@code null} where Hibernate's spelling is that of a dump. */
	private @Nullable Codec elementOf(ValueType element) {
		Class<?> type = element.javaType();
		if (!element.constants().isEmpty()) {
			boolean numbered = element.constants().values().stream().allMatch(Long.class::isInstance);
			return this.codecs.of(element, numbered ? ColumnType.BIGINT : ColumnType.VARCHAR);
		}
		if (type == byte[].class) {
			Codec bytes = Codecs.binary(ColumnType.VARCHAR);
			return new Codec((plain) -> HexFormat.of().formatHex((byte[]) bytes.read(plain)),
					(hex) -> bytes.write(HexFormat.of().parseHex(hex.toString())));
		}
		ColumnType column = ColumnType.holding(type);
		DateTimeFormatter format = switch (column.kind()) {
			case TIME -> DateTimeFormatter.ISO_LOCAL_TIME;
			case TIMESTAMP -> DateTimeFormatter.ISO_LOCAL_DATE_TIME;
			case INSTANT -> DateTimeFormatter.ISO_OFFSET_DATE_TIME;
			default -> null;
		};
		if (format == null) {
			return null;
		}
		Codec temporal = this.codecs.of(element, column);
		return new Codec((plain) -> format.format((TemporalAccessor) temporal.read(plain)),
				(text) -> temporal.write(temporal.read(text)));
	}

}
