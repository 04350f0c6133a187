package io.github.jpadatasets.internal.expected;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

/**
 * Spells an object as cells that a spreadsheet's reader takes in one way only.
 */
final class SheetCells {

	/** The point of 1.500 might set off thousands, and that of 1.5000 cannot. */
	private static final Pattern TWO_READINGS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

	private static final Set<ColumnType.Kind> FRACTIONS = EnumSet.of(ColumnType.Kind.DECIMAL, ColumnType.Kind.REAL,
			ColumnType.Kind.DOUBLE);

	private final BoundSchema layout;

	private final Map<String, String> cells = new LinkedHashMap<>();

	private SheetCells(BoundSchema layout) {
		this.layout = layout;
	}

	/** Returns the text below each header. */
	static Map<String, String> of(ModelPlan model, Map<String, @Nullable Object> fields, BoundSchema layout) {
		SheetCells row = new SheetCells(layout);
		row.addAll("", WrittenFields.of(model).all(), fields);
		return row.cells;
	}

	private void addAll(String prefix, List<Field> fields, Map<?, ?> values) {
		values.forEach((name, value) -> {
			Field field = Field.find(fields, name.toString());
			String[] path = name.toString().split("__", 2);
			if (field != null) {
				add(prefix + name, field.shape(), value);
			}
			else if (path.length > 1) {
				addAll(prefix, fields, Map.of(path[0], Collections.singletonMap(path[1], value)));
			}
		});
	}

	private void add(String header, Shape shape, @Nullable Object value) {
		if (value instanceof Map<?, ?> parts && shape instanceof Shape.Group group) {
			addAll(header + ".", group.fields(), parts);
		}
		else if (value instanceof Map<?, ?> parts && shape instanceof Shape.ToOne reference) {
			addAll(header + ".", WrittenFields.of(reference.association().target()).all(), parts);
		}
		else {
			this.cells.put(header, (value != null) ? spell(shape, value) : "");
		}
	}

	private String spell(Shape shape, Object value) {
		ColumnType.Kind kind = (shape instanceof Shape.Value column) ? this.layout.type(column.slot()).kind() : null;
		String text = (value instanceof String string && kind != ColumnType.Kind.JSON) ? string : Json.write(value);
		return (kind != null && FRACTIONS.contains(kind) && TWO_READINGS.matcher(text).matches()) ? text + "0" : text;
	}

}
