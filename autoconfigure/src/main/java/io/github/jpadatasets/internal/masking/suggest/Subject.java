package io.github.jpadatasets.internal.masking.suggest;

/**
 * What a model's rows are about, from the least personal to the most.
 */
enum Subject {

	THINGS, UNKNOWN,

	/** What people do or have, such as orders and messages. */
	RECORDS,

	PEOPLE;

	boolean isAtLeast(Subject other) {
		return compareTo(other) >= 0;
	}

}
