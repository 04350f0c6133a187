package io.github.jpadatasets.internal.format.csv;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.model.Conversion;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonNumber;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.PlainValues;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Chooses how a column is read, by the type of its field.
 */
final class CellReaders {

	/** Excel saves booleans in its user's language. */
	private static final List<String> TRUE = List.of("true", "yes", "on", "t", "y", "1", "wahr", "ja", "vrai", "oui",
			"verdadero");

	private static final List<String> FALSE = List.of("false", "no", "off", "f", "n", "0", "falsch", "nein", "faux",
			"non", "falso");

	private final BoundSchema schema;

	private final Limits limits;

	private final @Nullable Locale locale;

	private final @Nullable DatePattern datePattern;

	CellReaders(BoundSchema schema, Limits limits, CsvOptions options) {
		this.schema = schema;
		this.limits = limits;
		this.locale = options.getLocale();
		String pattern = options.getDateFormat();
		this.datePattern = (pattern != null)
				? new DatePattern(pattern, Objects.requireNonNullElse(this.locale, Locale.US)) : null;
	}

	CellReader of(CellPath path) {
		Shape shape = path.cellShape();
		if (!(shape instanceof Shape.Value value)) {
			return (cell) -> !Line.isBlank(cell) ? json(cell) : (shape instanceof Shape.Many) ? List.of() : null;
		}
		ValueType type = value.type();
		StoredColumn column = this.schema.column(value.slot());
		ColumnType.Kind kind = column.type().kind();
		if (!type.constants().isEmpty() || type.javaType() == Duration.class || type.javaType() == UUID.class) {
			return stripped((text) -> text);
		}
		Conversion converter = type.converter();
		if (type.declared() == Boolean.class && converter != null) {
			return stripped((text) -> converted(text, converter));
		}
		if (kind == ColumnType.Kind.BOOLEAN || type.javaType() == Boolean.class || type.bound() == Boolean.class) {
			return stripped(CellReaders::bool);
		}
		return switch (kind) {
			case INTEGER, DECIMAL, REAL, DOUBLE ->
				new TwoWayReader(new NumberSpelling(this.locale, kind == ColumnType.Kind.INTEGER));
			case DATE, TIMESTAMP, INSTANT ->
				new TwoWayReader(new DateSpelling(this.locale, this.datePattern, kind != ColumnType.Kind.DATE));
			case TIME, OFFSET_TIME -> stripped((text) -> Objects.requireNonNullElse(DateSpelling.time(text), text));
			case JSON, ARRAY -> stripped(this::json);
			case TEXT -> (column.nullable() || path.isId()) ? (cell) -> cell.isEmpty() ? null : cell : (cell) -> cell;
			default -> stripped((text) -> text);
		};
	}

	private static CellReader stripped(Function<String, @Nullable Object> reading) {
		return (cell) -> Line.isBlank(cell) ? null : reading.apply(Line.strip(cell));
	}

	private static Object bool(String text) {
		String word = text.toLowerCase(Locale.ROOT);
		return TRUE.contains(word) ? true : FALSE.contains(word) ? false : text;
	}

	/** A dump has what the column holds, and a person writes yes or no all the same. */
	private static @Nullable Object converted(String text, Conversion converter) {
		for (boolean flag : List.of(true, false)) {
			Object stored = PlainValues.of(converter.apply(flag));
			if (text.equalsIgnoreCase(String.valueOf(stored))) {
				return stored;
			}
		}
		if (bool(text) instanceof Boolean flag) {
			return PlainValues.of(converter.apply(flag));
		}
		throw new BadValue(Json.show(text) + " is not yes or no");
	}

	private @Nullable Object json(String text) {
		try {
			Object value = Json.parse(text);
			checkLimits(value, 1);
			return value;
		}
		catch (JacksonException ex) {
			throw new BadValue(
					Json.show(text) + " is not JSON, which a cell holds for such a field, as in [\"a\", \"b\"]");
		}
	}

	private void checkLimits(@Nullable Object value, int depth) {
		if (((value instanceof Map<?, ?> members) ? members.values() : value) instanceof Collection<?> elements) {
			if (depth > this.limits.nestingDepth()) {
				throw exceeded("it nests deeper than " + this.limits.nestingDepth() + " levels.", "nesting-depth");
			}
			elements.forEach((element) -> checkLimits(element, depth + 1));
		}
		else if (value instanceof JsonNumber && value.toString().length() > this.limits.numberLength()) {
			throw exceeded("a number has more than " + this.limits.numberLength() + " digits.", "number-length");
		}
	}

	private static BadValue exceeded(String problem, String limit) {
		return new BadValue(problem + Limits.raise(limit).replaceAll("\\.$", ""));
	}

}
