package io.github.jpadatasets.internal.model;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.metamodel.mapping.SelectableMapping;

/**
 * Hands out the slots of one row, and settles which field owns a column that is mapped
 * twice.
 */
final class Columns {

	private final Function<ColumnName, Optional<Slot>> existing;

	private final BiFunction<ColumnName, ValueType, Slot> factory;

	private final Set<String> writable = new HashSet<>();

	private final List<Link> links;

	private Columns(Function<ColumnName, Optional<Slot>> existing, BiFunction<ColumnName, ValueType, Slot> factory,
			List<Link> links) {
		this.existing = existing;
		this.factory = factory;
		this.links = links;
	}

	static Columns of(ModelPlan model) {
		return new Columns(model::findSlot, (name, type) -> add(model, name, type), model.links);
	}

	static Columns ofKey(ModelPlan root) {
		List<Slot> slots = root.hierarchy().slots;
		TablePlan table = root.hierarchy().tables().stream().findFirst().orElse(null);
		return new Columns((name) -> named(slots, name), (name, type) -> append(slots,
				(table != null) ? new ColumnName(table.name(), table.keyColumns().get(slots.size())) : name, type),
				root.links);
	}

	static Columns of(CollectionPlan collection) {
		return new Columns((name) -> named(collection.slots, name),
				(name, type) -> append(collection.slots, new ColumnName(collection.table(), name.column()), type),
				collection.links);
	}

	private static Optional<Slot> named(List<Slot> slots, ColumnName name) {
		return slots.stream().filter((slot) -> Names.same(slot.column(), name.column())).findFirst();
	}

	private static Slot append(List<Slot> slots, ColumnName name, ValueType type) {
		Slot slot = new Slot(slots.size(), name.table(), name.column(), type);
		slots.add(slot);
		return slot;
	}

	private static Slot add(ModelPlan model, ColumnName name, ValueType type) {
		Hierarchy hierarchy = model.hierarchy();
		Slot slot;
		if (hierarchy.union) {
			String table = model.family()
				.stream()
				.flatMap((member) -> member.tables.stream())
				.map(TablePlan::name)
				.findFirst()
				.orElse(name.table());
			slot = append(hierarchy.slots, new ColumnName(table, name.column()), type);
		}
		else if (model.tables.stream().noneMatch((table) -> table.name().equals(name.table()))) {
			throw new UnsupportedMapping("its column is in " + name.table() + ", which the entity does not write");
		}
		else {
			// Sibling classes in one table may share a column.
			slot = named(hierarchy.slots.stream().filter((each) -> each.table().equals(name.table())).toList(), name)
				.orElseGet(() -> append(hierarchy.slots, name, type));
		}
		model.slots.add(slot);
		return slot;
	}

	/**
	 * Notes the columns that an attribute writes, so that a read-only twin does not take
	 * them.
	 */
	void reserve(ModelPart attribute) {
		ColumnName.selectablesOf(attribute)
			.stream()
			.filter(Columns::isWritable)
			.map(Columns::identify)
			.forEach(this.writable::add);
	}

	Shape.Value claim(SelectableMapping column, ValueType type) {
		ColumnName name = ColumnName.of(column);
		Optional<Slot> known = this.existing.apply(name);
		boolean reserved = this.writable.contains(identify(column));
		boolean shared = reserved ? !isWritable(column) : known.isPresent();
		Slot slot = known.orElseGet(() -> this.factory.apply(name, type));
		return new Shape.Value(slot, type, shared, ValueTypes.readerOf(column));
	}

	/**
	 * Takes the columns that are already known out of the reservation: they have an
	 * owner.
	 */
	void releaseKnown(List<? extends ModelPart> attributes) {
		attributes.stream()
			.flatMap((attribute) -> ColumnName.selectablesOf(attribute).stream())
			.filter((column) -> !column.isFormula() && has(ColumnName.of(column)))
			.forEach((column) -> this.writable.remove(identify(column)));
	}

	boolean has(ColumnName name) {
		return this.existing.apply(name).isPresent();
	}

	/** Returns the slot of a column that no attribute maps, adding it if need be. */
	Shape.Value claim(ColumnName name, ValueType type) {
		Optional<Slot> known = this.existing.apply(name);
		return new Shape.Value(known.orElseGet(() -> this.factory.apply(name, type)), type, known.isPresent(), null);
	}

	void add(Link link) {
		this.links.add(link);
	}

	private static boolean isWritable(SelectableMapping column) {
		return !column.isFormula() && (column.isInsertable() || column.isUpdateable());
	}

	private static String identify(SelectableMapping column) {
		return column.getContainingTableExpression() + " " + Names.plain(column.getSelectionExpression());
	}

}
