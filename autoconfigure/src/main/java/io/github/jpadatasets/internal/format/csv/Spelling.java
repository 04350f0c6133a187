package io.github.jpadatasets.internal.format.csv;

import org.jspecify.annotations.Nullable;

/**
 * A kind of value that people spell in two ways, which one cell may not tell apart.
 */
interface Spelling {

	/** Returns the plain value, or {@code null} if the text is not spelled that way. */
	@Nullable Object read(String text, Way way);

	/** Returns the way that the options ask for, if they do. */
	@Nullable Way preferred();

	/** Returns the sentence that says how to choose. */
	String advice();

	/**
	 * Returns what to make of text that is spelled in neither way: itself, for the field
	 * to judge, unless this throws a {@code BadValue} with better advice.
	 */
	default Object otherwise(String text) {
		return text;
	}

	/**
	 * The two ways.
	 */
	enum Way {

		/** A decimal point; the month before the day. */
		AMERICAN,

		/** A decimal comma; the day before the month. */
		EUROPEAN

	}

}
