package io.github.jpadatasets;

import org.jspecify.annotations.Nullable;

/**
 * Changes of the dump and of the database since a merge's base that cannot both hold.
 * <p>
 * The three values are spelled as in a dump, with references as the ids of this database.
 * For a {@linkplain #field() field} they are its values, and for a map only the entries
 * in conflict. For a whole row they are maps of its fields, or {@code null} where that
 * side has no such row.
 *
 * @see LoadOptions#base
 * @see LoadOptions#onConflict(String, Answer)
 */
public interface MergeConflict {

	/**
	 * Return what kind of conflict it is.
	 * @return the kind
	 */
	Kind kind();

	/**
	 * Return the row's model.
	 * @return its label
	 */
	String model();

	/**
	 * Return the row's id, by which a selector names it.
	 * @return the id that it has in the dump, or else in the base
	 */
	Object key();

	/**
	 * Return the field in conflict.
	 * @return its name, {@code model} for the row's class, or {@code null} for the whole
	 * row
	 */
	@Nullable String field();

	/**
	 * Return what the base says.
	 * @return the value
	 */
	@Nullable Object baseValue();

	/**
	 * Return what the dump says.
	 * @return the value
	 */
	@Nullable Object dumpValue();

	/**
	 * Return what the database had before the load.
	 * @return the value
	 */
	@Nullable Object storedValue();

	/**
	 * Return how the conflict was settled.
	 * @return the answer; {@link Answer#FAIL} if it was not
	 */
	Answer answer();

	/**
	 * Describe the conflict for a person.
	 * @return one line, in which long values are cut short
	 */
	String message();

	/**
	 * The kinds of conflict. In lower case, their names are selectors.
	 */
	enum Kind {

		/** Both sides changed a field, differently. */
		CHANGED,

		/** One side deleted a row that the other changed or came to depend on. */
		DELETED,

		/**
		 * The dump has a new row, and a different stored row has its id or natural key.
		 */
		ADDED,

		/**
		 * The merged rows would form a cycle or share a unique value, as neither side's
		 * did.
		 */
		INVALID

	}

	/**
	 * The ways to settle a conflict.
	 */
	enum Answer {

		/** Do not settle it, so that the load fails and changes nothing. */
		FAIL,

		/** Let the dump's change hold. */
		DUMP,

		/** Let the database's change hold. */
		STORED,

		/**
		 * Keep both rows of an {@link Kind#ADDED} conflict: the dumped one gets a new id,
		 * and its references follow. Only a merge under a name can remember that.
		 */
		BOTH

	}

}
