package io.github.jpadatasets.internal.format.csv;

import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one column into plain values. It sees them all before it reads any.
 */
@FunctionalInterface
interface CellReader {

	default void see(String cell, int line) {
	}

	/** Ends the seeing. Returns why the column cannot be read, if it cannot. */
	default @Nullable Doubt decide() {
		return null;
	}

	/** Returns the plain value, or throws a {@code BadValue}. */
	@Nullable Object read(String cell);

	/**
	 * Why a column cannot be read without a guess.
	 *
	 * @param line the first line that shows it
	 * @param problem whole sentences about the cell there
	 */
	record Doubt(int line, String problem) {
	}

}
