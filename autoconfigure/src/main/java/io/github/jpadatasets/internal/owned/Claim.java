package io.github.jpadatasets.internal.owned;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * An association by which the rows of one model may belong to those of another. By
 * {@code shop.order.customer}, a customer claims orders.
 *
 * @param name the association's label and field
 * @param kind why it is walked, if it is
 * @param owner the model that claims
 * @param child the model that is claimed
 * @param association the referring columns: the child's, unless the claim is
 * {@code forward}
 * @param forward whether the owner refers to the child, and cascades to it
 * @param via the referring model's collection, if its table has the referring columns
 * @param path the filter path from the child to the owner, if there is one
 */
record Claim(String name, Kind kind, ModelPlan owner, ModelPlan child, Association association, boolean forward,
		@Nullable CollectionPlan via, @Nullable String path) {

	private static final String VIA = "v";

	/** Returns the condition that an owner's row claims a child's. */
	String joins(RowSource owners, RowSource children) {
		RowSource referring = this.forward ? owners : children;
		RowSource referred = this.forward ? children : owners;
		Function<Slot, String> column = columnsOf(referring);
		// The owner may be another entity on the table that the association names.
		List<String> target = this.association.isToId() ? referred.key()
				: referred.columns(this.association.targetSlots());
		return Sql.equal(this.association.slots().stream().map(column).toList(), target) + " and " + refers(referring);
	}

	/** Returns the condition that a row has a reference, to whichever row. */
	String refers(RowSource referring) {
		Function<Slot, String> column = columnsOf(referring);
		String refers = this.association.slots()
			.stream()
			.map((slot) -> column.apply(slot) + " is not null and ")
			.collect(Collectors.joining()) + this.association.applies(column);
		return (this.via == null) ? refers : refers + " and " + this.via.condition(VIA) + " and " + Sql
			.equal(this.via.ownerColumns().stream().map(column).toList(), referring.columns(this.via.ownerSlots()));
	}

	private Function<Slot, String> columnsOf(RowSource referring) {
		return (this.via != null) ? (slot) -> VIA + "." + slot.column() : referring::column;
	}

	/** Returns what {@link #joins} needs in a from clause, besides the two sources. */
	String joinTable() {
		return (this.via != null) ? " cross join " + this.via.table() + " " + VIA : "";
	}

	enum Kind {

		/** The child cannot be stored without an owner. */
		REQUIRED,

		/** Deleting the owner cascades to the child, or the association was asked for. */
		WALKED,

		/** The child only refers to the owner, and stays out. */
		OPTIONAL

	}

}
