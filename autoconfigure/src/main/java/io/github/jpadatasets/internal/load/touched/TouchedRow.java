package io.github.jpadatasets.internal.load.touched;

import java.util.Objects;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.model.Hierarchy;
import org.jspecify.annotations.Nullable;

/**
 * One row, before and after a load.
 *
 * @param hierarchy its entity; null where the images only show some columns of a table
 * @param kind what the report counts it as; null if it does not count, as for an order
 * whose line was deleted, which changes the order's list but not its row
 * @param before null for a new row
 * @param after null for a row that is gone, or if no observer asked for results
 */
public record TouchedRow(@Nullable Hierarchy hierarchy, RowChange.@Nullable Kind kind, @Nullable RowImage before,
		@Nullable RowImage after) {

	/** Returns the row as it ends up, or else as it was. */
	public RowImage latest() {
		return Objects.requireNonNull((this.after != null) ? this.after : this.before);
	}

}
