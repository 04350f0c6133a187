package io.github.jpadatasets;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * One row that a load changes. Not meant to be implemented by applications.
 *
 * @see LoadOptions#changeListener(Consumer)
 */
public interface RowChange {

	/**
	 * Return what happens to the row.
	 * @return the kind of change
	 */
	Kind kind();

	/**
	 * Return the row's model.
	 * @return its label, or the table's name where no entity maps it
	 */
	String model();

	/**
	 * Return the row's id in this database.
	 * @return the id as a dump writes it; for a table without an entity, a map of column
	 * values
	 */
	Object key();

	/**
	 * Return the fields that change in an updated or nulled row. A change of class
	 * appears as the field {@code model}.
	 * @return the fields; empty for other kinds
	 */
	List<FieldChange> fields();

	/**
	 * Return all fields of a row that is inserted, or as they were in one that is
	 * deleted.
	 * @return the values by name, as a dump writes them; empty for other kinds
	 */
	default Map<String, @Nullable Object> values() {
		return Map.of();
	}

	/**
	 * What happens to a row.
	 */
	enum Kind {

		/** The row is new. */
		INSERTED,

		/** The row takes the dump's values. */
		UPDATED,

		/** A spec deletes the row as missing. */
		DELETED,

		/** A deletion takes the row along. */
		CASCADED,

		/** The row stays and loses a reference. */
		NULLED

	}

	/**
	 * One changed field, with its values as a dump writes them.
	 */
	interface FieldChange {

		/**
		 * Return the field.
		 * @return its name as a dump writes it
		 */
		String name();

		/**
		 * Return the stored value.
		 * @return the value before the load
		 */
		@Nullable Object oldValue();

		/**
		 * Return the loaded value.
		 * @return the value after the load
		 */
		@Nullable Object newValue();

		/**
		 * Return the references or elements that a collection gains.
		 * @return the elements; empty for other fields, and where only the order changes
		 */
		List<Object> added();

		/**
		 * Return the references or elements that a collection loses.
		 * @return the elements; empty for other fields, and where only the order changes
		 */
		List<Object> removed();

	}

}
