package io.github.jpadatasets.internal.masking.values;

import java.net.InetAddress;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Conversion;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Codec;
import io.github.jpadatasets.internal.value.Codecs;
import io.github.jpadatasets.internal.value.PlainValues;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * The values of a masked column, as rules see them. Where a converter stores an attribute
 * of text, they see that text, so that the application can read the result.
 */
final class ColumnValues {

	private static final Set<Class<?>> TEXT_TYPES = Set.of(String.class, Character.class, char[].class,
			Character[].class, Clob.class, NClob.class);

	private static final Set<Class<?>> BYTE_TYPES = Set.of(byte[].class, Byte[].class, Blob.class);

	private final ValueType type;

	private final ColumnType column;

	private final Codecs codecs;

	private final Codec codec;

	ColumnValues(ValueType type, ColumnType column, Codecs codecs) {
		this.type = type;
		this.column = column;
		this.codecs = codecs;
		try {
			this.codec = codecs.of(type, column);
		}
		catch (BadValue ex) {
			throw new MaskFailure(String.valueOf(ex.getMessage()));
		}
	}

	ColumnType column() {
		return this.column;
	}

	ColumnValues unbounded() {
		return new ColumnValues(this.type, this.column.unbounded(), this.codecs);
	}

	ColumnValues elements() {
		ValueType element = this.type.element();
		return new ColumnValues((element == null || this.type.asStored()) ? ValueType.STORED : element,
				Objects.requireNonNull(this.column.element()), this.codecs);
	}

	/** Returns the most characters in a value. */
	int width() {
		return widthOf(this.column);
	}

	static int widthOf(ColumnType column) {
		if (column.element() != null) {
			return widthOf(column.element());
		}
		return (column.kind() == ColumnType.Kind.TEXT) ? column.size() : ColumnType.UNBOUNDED;
	}

	boolean isText() {
		return convertsText() || (this.column.kind() == ColumnType.Kind.TEXT && this.column.labels().isEmpty()
				&& isAnyOf(TEXT_TYPES));
	}

	boolean isNetworkAddress() {
		return this.column.kind() == ColumnType.Kind.OTHER && this.column.sql().matches("(?i)inet[46]?|cidr");
	}

	boolean isAddressInBytes() {
		return this.column.kind() == ColumnType.Kind.BINARY && this.type.javaType() == InetAddress.class;
	}

	boolean isUuid() {
		return this.column.kind() == ColumnType.Kind.UUID || this.type.javaType() == UUID.class;
	}

	boolean isBytes() {
		return this.column.kind() == ColumnType.Kind.BINARY && isAnyOf(BYTE_TYPES);
	}

	boolean isExactNumber() {
		return (this.column.kind() == ColumnType.Kind.INTEGER || this.column.kind() == ColumnType.Kind.DECIMAL)
				&& !hasFewValues();
	}

	private boolean isAnyOf(Set<Class<?>> types) {
		return types.contains(this.type.declared()) || (this.type.asStored() && !hasFewValues());
	}

	private boolean hasFewValues() {
		return this.type.declared().isEnum() || this.type.declared() == Boolean.class;
	}

	MaskFailure isNot(String wanted) {
		return new MaskFailure("the rule is for " + wanted + ", and the field is a "
				+ this.type.declared().getSimpleName() + " in a column of the type " + this.column.sql());
	}

	boolean convertsText() {
		return this.type.converter() != null && this.type.declared() == String.class;
	}

	/** Returns whether a converter gives the attribute's values in a wanted type. */
	boolean convertsTo(Class<?> wanted) {
		return convertsText() || (this.type.converter() != null && wanted != Object.class
				&& wanted.isAssignableFrom(this.type.declared()));
	}

	String text(Object stored) {
		return Objects.toString(convertsText() ? attribute(stored) : plain(stored), "");
	}

	Object storeText(String text) {
		return Objects.requireNonNull(store(text, convertsText()));
	}

	@Nullable Object attribute(Object stored) {
		return convert(Objects.requireNonNull(this.type.converter()).toAttribute(), stored);
	}

	/**
	 * Returns what to dump for a stored value that the converter reads as null. That may
	 * be an original which it cannot decrypt, so only blank text stays.
	 * @param nullable whether the result may be null
	 */
	@Nullable Object storeNull(Object stored, boolean nullable) {
		if (stored instanceof String text && text.isBlank()) {
			return stored;
		}
		Conversion converter = Objects.requireNonNull(this.type.converter());
		Object result = convert((ignored) -> converter.toColumn().apply(null), stored);
		if (result == null && !nullable) {
			throw new MaskFailure("the field's converter reads the stored value as null, and the field needs a value");
		}
		return (result != null) ? store(result, false) : null;
	}

	Object plain(Object stored) {
		try {
			return this.codec.write(stored);
		}
		catch (BadValue ex) {
			throw new MaskFailure("the stored value is none that the field can have");
		}
	}

	/**
	 * Returns the stored form of a rule's result, which may hold some of the original.
	 * @param converted whether the result is the attribute's value
	 */
	@Nullable Object store(Object result, boolean converted) {
		try {
			return read(result, converted);
		}
		catch (BadValue ex) {
			throw new MaskFailure("the result does not fit the field, whose column has the type " + this.column.sql());
		}
	}

	@Nullable Object storeConstant(Object constant) {
		boolean structured = this.column.kind() == ColumnType.Kind.JSON || this.column.kind() == ColumnType.Kind.ARRAY;
		try {
			return (structured && constant instanceof String text && text.matches("(?s)\\s*[\\[{].*"))
					? read(Objects.requireNonNull(Json.parse(text)), false)
					: read(constant, this.type.converter() != null);
		}
		catch (BadValue ex) {
			throw new MaskFailure(String.valueOf(ex.getMessage()));
		}
		catch (JacksonException ex) {
			throw new MaskFailure("the constant is not valid JSON: " + Json.explain(ex));
		}
	}

	private @Nullable Object read(Object value, boolean converted) {
		Object plain = PlainValues.of((converted && this.type.declared().isInstance(value))
				? convert(Objects.requireNonNull(this.type.converter()), value) : value);
		boolean spelled = this.column.kind() == ColumnType.Kind.TEXT
				&& (plain instanceof Number || plain instanceof Boolean);
		return (plain != null) ? this.codec.read(spelled ? plain.toString() : plain) : null;
	}

	private static @Nullable Object convert(Function<Object, @Nullable Object> converter, Object value) {
		try {
			return converter.apply(value);
		}
		catch (RuntimeException ex) {
			throw new MaskFailure("the field's converter", ex);
		}
	}

}
