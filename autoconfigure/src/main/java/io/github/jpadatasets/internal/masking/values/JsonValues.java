package io.github.jpadatasets.internal.masking.values;

import java.util.Objects;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Opens the stored values of a column that holds JSON: as such, as text, or in an array.
 */
public final class JsonValues {

	private final ColumnValues values;

	JsonValues(ColumnValues values) {
		this.values = values;
	}

	/**
	 * Returns the changed value, or the stored one with its spelling if nothing changes.
	 */
	public @Nullable Object change(Object stored, UnaryOperator<@Nullable Object> change) {
		ColumnType.Kind kind = this.values.column().kind();
		Object before = (kind == ColumnType.Kind.ARRAY) ? this.values.plain(stored) : parse(stored);
		Object after = change.apply(before);
		if (Objects.equals(before, after)) {
			return stored;
		}
		if (kind == ColumnType.Kind.ARRAY) {
			return (after != null) ? this.values.store(after, false) : null;
		}
		return (kind == ColumnType.Kind.JSON && !this.values.convertsText()) ? Json.write(after)
				: this.values.storeText(Json.write(after));
	}

	private @Nullable Object parse(Object stored) {
		Object text = this.values.convertsText() ? this.values.attribute(stored) : stored;
		if (stored.toString().isBlank() || (text != null && text.toString().isBlank())) {
			return null;
		}
		if (text == null) {
			throw new MaskFailure("the field's converter reads the stored value as null, so its members are unknown");
		}
		try {
			return Json.parse(text.toString());
		}
		catch (JacksonException ex) {
			throw new MaskFailure("a rule names a member of the value, which cannot be read as JSON");
		}
	}

}
