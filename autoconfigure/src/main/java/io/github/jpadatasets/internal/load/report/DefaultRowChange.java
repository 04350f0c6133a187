package io.github.jpadatasets.internal.load.report;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.MaskingRule.Kind;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.RowChange.FieldChange;
import org.jspecify.annotations.Nullable;

/**
 * One changed row, as a listener gets it.
 */
public record DefaultRowChange(Kind kind, String model, Object key, List<FieldChange> fields,
		Map<String, @Nullable Object> values) implements RowChange {

	/**
	 * One changed field.
	 */
	public record Field(String name, @Nullable Object oldValue, @Nullable Object newValue, List<Object> added,
			List<Object> removed) implements FieldChange {
	}

}
