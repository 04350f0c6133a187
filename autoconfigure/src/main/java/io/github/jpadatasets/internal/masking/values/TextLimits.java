package io.github.jpadatasets.internal.masking.values;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.ColumnType;

/**
 * What made-up text has to meet in all of the application's columns that have its rule,
 * dumped or not. Only so can a value be the same in each of them.
 */
public final class TextLimits {

	private final Map<MaskingRule.Kind, Integer> widths = new EnumMap<>(MaskingRule.Kind.class);

	private final Set<MaskingRule.Kind> distinct = EnumSet.of(MaskingRule.Kind.EMAIL, MaskingRule.Kind.USERNAME);

	/**
	 * Notes a column.
	 * @param unique whether its values have to differ
	 */
	public void add(MaskingRule.Kind kind, ColumnType column, boolean unique) {
		this.widths.merge(kind, ColumnValues.widthOf(column), Math::min);
		if (unique) {
			this.distinct.add(kind);
		}
	}

	/** Returns the size of the narrowest column. */
	int width(MaskingRule.Kind kind) {
		return this.widths.getOrDefault(kind, ColumnType.UNBOUNDED);
	}

	public boolean isDistinct(MaskingRule.Kind kind) {
		return this.distinct.contains(kind);
	}

}
