package io.github.jpadatasets.internal.model;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * An attribute's converter. As a function, it turns the attribute's value into the
 * column's.
 *
 * @param toColumn gives the column's value
 * @param toAttribute gives the attribute's value
 */
public record Conversion(Function<@Nullable Object, @Nullable Object> toColumn,
		Function<Object, @Nullable Object> toAttribute) implements Function<Object, @Nullable Object> {

	@Override
	public @Nullable Object apply(Object attribute) {
		return this.toColumn.apply(attribute);
	}

}
