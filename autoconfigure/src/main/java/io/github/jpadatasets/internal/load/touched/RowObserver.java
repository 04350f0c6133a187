package io.github.jpadatasets.internal.load.touched;

/**
 * Is told of the rows that a load has touched, before the commit.
 */
public interface RowObserver {

	void touched(TouchedRow row);

	/** Returns whether it looks at the rows as they end up, which takes a second read. */
	default boolean needsResults() {
		return true;
	}

	/**
	 * Returns whether it also wants the children that stay in place, in each
	 * {@code mappedBy} list that changes.
	 */
	default boolean needsWholeLists() {
		return false;
	}

	/**
	 * Is told, before it happens, of a change that no whole object describes.
	 * @param what the rows, such as "2 rows of consent"
	 * @param why a sentence with the reason
	 */
	default void beyondObjects(String what, String why) {
	}

}
