package io.github.jpadatasets.internal.load.read;

import io.github.jpadatasets.internal.value.Row;

/**
 * The row that a name or an object of fields leads to.
 */
sealed interface ReferredRow permits HeldRow, ReferredRow.InTable {

	/**
	 * A row that is stored or already staged.
	 *
	 * @param values its id, and the columns that were asked for
	 */
	record InTable(Row values) implements ReferredRow {
	}

}
