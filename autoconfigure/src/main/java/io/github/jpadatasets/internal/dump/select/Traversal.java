package io.github.jpadatasets.internal.dump.select;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One way from the rows of a model to other rows: {@code shop.order.customer} leads from
 * orders to customers, and the included {@code shop.customer.orders} back. Its SQL works
 * on a source of the origin, or of a class above or below it.
 *
 * @param name the label and field, for reports
 * @param kind when it is taken
 * @param origin the model whose rows it starts from
 * @param via the collection in whose table the referring columns are, if not in the row
 * @param association the referring columns
 * @param target the model as which the rows that it leads to are dumped
 * @param targetSlots its columns that the referring ones are equal to; none if its
 * mapping is refused
 */
public record Traversal(String name, Kind kind, ModelPlan origin, @Nullable CollectionPlan via, Association association,
		ModelPlan target, List<Slot> targetSlots) {

	/** The alias of the collection's table. */
	private static final String VIA = "c";

	/** Returns whether it may start from some row of a model or its subclasses. */
	boolean startsFrom(ModelPlan model, boolean withSoftDeleted) {
		return model.sharesRowsWith(this.origin) && (withSoftDeleted || this.kind != Kind.SOFT_DELETED);
	}

	/**
	 * Returns whether it only leads back to the row from which an inverse association
	 * came.
	 */
	boolean undoes(Traversal other) {
		return other.kind == Kind.INCLUDED && other.via == null && this.via == null
				&& this.association.slots().equals(other.targetSlots)
				&& this.targetSlots.equals(other.association.slots());
	}

	/** Returns whether it leads from a row to at most one, from which it may go on. */
	boolean formsChains() {
		return this.kind != Kind.INCLUDED && this.via == null && !isInsideValues()
				&& this.origin.sharesRowsWith(this.target)
				&& this.targetSlots.equals(this.target.hierarchy().idSlots());
	}

	/** Returns whether its ids are inside JSON values or arrays. */
	public boolean isInsideValues() {
		return this.association.inside() != null;
	}

	/** Returns the rows that it leads to, under an alias that no origin has. */
	public RowSource targetRows() {
		return new RowSource(this.target, "t");
	}

	RowSource originRows() {
		return Selection.rowsOf(this.origin);
	}

	/** Returns what to select from to find as many rows as there may be references. */
	String referringTable() {
		if (this.via != null) {
			return this.via.table() + " " + VIA;
		}
		return ((this.kind == Kind.INCLUDED) ? targetRows() : originRows()).from("");
	}

	/** Returns the referring columns. */
	public List<String> columns(RowSource source) {
		return this.association.slots().stream().map(column(source)).toList();
	}

	/** Returns the condition that they hold a reference of this traversal. */
	public String condition(RowSource source) {
		List<String> conditions = new ArrayList<>(source.membership());
		if (!source.model().isA(this.origin)) {
			conditions.add(source.type() + " in ("
					+ Sql.list(this.origin.family().stream().map((model) -> String.valueOf(model.id())).toList())
					+ ")");
		}
		if (this.via != null) {
			conditions.add(this.via.condition(VIA).text());
		}
		conditions.add(this.association.applies(column(source)).text());
		conditions.add(Sql.notNull(columns(source)));
		return Sql.and(conditions);
	}

	/**
	 * Returns the rows with the referring columns.
	 * @param uses the rest of the query
	 */
	public String from(RowSource source, String uses) {
		String join = (this.via == null) ? "" : " join " + this.via.table() + " " + VIA + " on " + Sql
			.equal(Sql.qualify(VIA, Slot.columns(this.via.ownerColumns())), source.columns(this.via.ownerSlots()));
		return source.from(uses, join) + join;
	}

	/**
	 * Returns {@code ... where ...} for the references, each with the row that it leads
	 * to. Only the database knows when two spellings of a value are equal.
	 * @param uses the rest of the query
	 */
	public String joined(RowSource source, RowSource target, String uses) {
		String on = Sql.equal(target.columns(this.targetSlots), columns(source));
		String where = condition(source) + " and " + Sql.and(target.membership());
		String all = uses + " " + on + " " + where;
		return from(source, all) + " join " + target.from(all) + " on " + on + " where " + where;
	}

	private Function<Slot, String> column(RowSource source) {
		return (this.via != null) ? (slot) -> VIA + "." + slot.column() : source::column;
	}

	enum Kind {

		/** A reference that the dumped row holds. */
		NEEDED,

		/** One in a soft-deleted join row, which only some dumps hold. */
		SOFT_DELETED,

		/** An inverse association that was asked for. */
		INCLUDED

	}

}
