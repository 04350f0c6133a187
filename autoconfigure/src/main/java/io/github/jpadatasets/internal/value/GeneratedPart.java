package io.github.jpadatasets.internal.value;

import java.util.Collection;
import java.util.function.BiConsumer;

import org.jspecify.annotations.Nullable;

/**
 * A field that the database computes. Django's fixtures and exported tables have its
 * value, which is skipped.
 */
record GeneratedPart() implements Part {

	@Override
	public @Nullable Object write(Row row) {
		return null;
	}

	@Override
	public void read(@Nullable Object plain, Row row, BiConsumer<String, Collection<String>> unknown) {
	}

	@Override
	public boolean isEmpty(Row row) {
		return true;
	}

}
