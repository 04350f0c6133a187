package io.github.jpadatasets.internal.value;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Reads scalars by their column's type, and relative dates by the clock. What a reference
 * means is left to a subclass.
 */
public abstract class TypedValues extends ShapeWalk {

	private static final Map<String, Boolean> FLAGS = Map.of("yes", true, "on", true, "true", true, "no", false, "off",
			false, "false", false);

	private static final Map<String, String> NOT_FINITE = Map.of(".inf", "Infinity", "+.inf", "Infinity", "-.inf",
			"-Infinity", ".nan", "NaN");

	private final BoundSchema layout;

	private final RelativeDates dates;

	private final Set<Slot> relative = new HashSet<>();

	protected TypedValues(BoundSchema layout, RelativeDates dates) {
		this.layout = layout;
		this.dates = dates;
	}

	/** Returns the columns that had a relative date since the last call. */
	public Set<Slot> takeRelativeDates() {
		Set<Slot> slots = Set.copyOf(this.relative);
		this.relative.clear();
		return slots;
	}

	@Override
	protected final Object value(Shape.Value column, Object value) {
		return read(value, column.slot(), column.type(), this.layout.type(column.slot()));
	}

	private Object read(Object value, Slot slot, ValueType type, ColumnType column) {
		ValueType elementType = type.asStored() ? null : type.element();
		ColumnType element = (column.kind() == ColumnType.Kind.JSON && elementType != null)
				? ColumnType.holding(elementType.javaType()) : column.element();
		if (element != null && element.kind() != ColumnType.Kind.UNSUPPORTED && value instanceof List<?> elements) {
			return elements.stream()
				.<@Nullable Object>map((each) -> (each == null) ? null
						: (each instanceof List<?>) ? read(each, slot, type, column)
								: read(each, slot, Objects.requireNonNullElse(elementType, ValueType.STORED), element))
				.toList();
		}
		if (value instanceof String text && RelativeDates.isRelative(text, column)) {
			this.relative.add(slot);
			return this.dates.spell(text, type, column);
		}
		return (value instanceof Scalar scalar) ? read(scalar, slot, type, column)
				: Objects.requireNonNull(Scalar.replaceAll(value, Scalar::asJson));
	}

	private Object read(Scalar scalar, Slot slot, ValueType type, ColumnType column) {
		ColumnType.Kind kind = column.kind();
		String word = scalar.text().toLowerCase(Locale.ROOT);
		if (!type.constants().isEmpty()) {
			return scalar.text();
		}
		boolean flag = type.javaType() == Boolean.class || type.bound() == Boolean.class;
		if (kind == ColumnType.Kind.BOOLEAN || (flag && kind != ColumnType.Kind.TEXT)) {
			return FLAGS.containsKey(word) ? FLAGS.get(word) : scalar.asJson();
		}
		return switch (kind) {
			case JSON -> scalar.asJson();
			case INTEGER, DECIMAL, REAL, DOUBLE ->
				NOT_FINITE.containsKey(word) ? NOT_FINITE.get(word) : scalar.asJson();
			default -> read(scalar.text(), slot, type, column);
		};
	}

}
