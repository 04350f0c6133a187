package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * A collection or an inverse link: rows that hold the owner's key, either in a table of
 * their own or in the table of the linked entity.
 */
public final class CollectionPlan {

	final List<Slot> slots = new ArrayList<>();

	final List<Link> links = new ArrayList<>();

	List<Slot> ownerColumns = List.of();

	List<ColumnName> referenced = List.of();

	Kind kind = Kind.SET;

	Shape element = new Shape.Group(List.of());

	@Nullable Shape index;

	int firstIndex;

	@Nullable String orderColumn;

	boolean owned;

	boolean cascades;

	boolean removesOrphans;

	@Nullable ModelPlan child;

	@Nullable SoftDelete softDelete;

	@Nullable CollectionPlan hiddenRows;

	@Nullable String condition;

	private final String name;

	private final ModelPlan owner;

	private final String table;

	CollectionPlan(String name, ModelPlan owner, String table) {
		this.name = name;
		this.owner = owner;
		this.table = table;
	}

	/** Returns the field's name, with those of any embeddables around it. */
	public String name() {
		return this.name;
	}

	public ModelPlan owner() {
		return this.owner;
	}

	public String table() {
		return this.table;
	}

	public Kind kind() {
		return this.kind;
	}

	/** Returns the columns of one row: the owner's, then index and element. */
	public List<Slot> slots() {
		return Collections.unmodifiableList(this.slots);
	}

	/** Returns the columns of a row that say whose it is. */
	public List<Slot> ownerColumns() {
		return this.ownerColumns;
	}

	/** Returns the owner's columns that {@link #ownerColumns()} refer to. */
	public List<Slot> ownerSlots() {
		return this.referenced.isEmpty() ? this.owner.hierarchy().keySlots() : this.owner.find(this.referenced);
	}

	public Shape element() {
		return this.element;
	}

	/** Returns the link of a collection of entities. */
	public @Nullable Link elementLink() {
		return (this.element instanceof Shape.ToOne toOne) ? toOne.link() : null;
	}

	/** Returns a list's position or a map's key. */
	public @Nullable Shape index() {
		return this.index;
	}

	/** Returns the columns that say whose an element is, and where it stands. */
	public List<Slot> placeColumns() {
		return (this.index == null) ? this.ownerColumns
				: Stream.concat(this.ownerColumns.stream(), this.index.slots().stream()).toList();
	}

	/**
	 * Returns the column of a list's positions, also where they travel with the children.
	 */
	public @Nullable String orderColumn() {
		return this.orderColumn;
	}

	public int firstIndex() {
		return this.firstIndex;
	}

	/** Returns every link in the index and the element. */
	public List<Link> links() {
		return Collections.unmodifiableList(this.links);
	}

	/** Returns whether the collection travels with its owner. */
	public boolean isOwned() {
		return this.owned;
	}

	/** Returns whether deleting the owner deletes the linked entities. */
	public boolean cascades() {
		return this.cascades;
	}

	public boolean removesOrphans() {
		return this.removesOrphans;
	}

	/** Returns the linked entity, if the rows are that entity's own. */
	public @Nullable ModelPlan child() {
		return this.child;
	}

	/** Returns the columns of {@link #child()} that these columns are. */
	public List<Slot> inChild(List<Slot> columns) {
		return Objects.requireNonNull(this.child)
			.find(columns.stream().map((slot) -> new ColumnName(slot.table(), slot.column())).toList());
	}

	/** Returns the mark of a collection whose removed rows stay in the table. */
	public @Nullable SoftDelete softDelete() {
		return this.softDelete;
	}

	/**
	 * Returns the rows that {@link #softDelete()} hides, as a collection of their own.
	 */
	public @Nullable CollectionPlan hiddenRows() {
		return this.hiddenRows;
	}

	/** Returns the condition that a row of the table belongs to this collection. */
	public String condition(String alias) {
		return (this.condition != null) ? Names.render(this.condition, alias) : "1 = 1";
	}

	@Override
	public String toString() {
		return this.owner + "." + this.name;
	}

	/**
	 * What the order and repetition of elements mean.
	 */
	public enum Kind {

		SET, BAG, LIST, MAP

	}

}
