package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * What merges as one: a field with all its columns and collections. The last-modified
 * columns are one field of their own, and the version is in none.
 *
 * @param name its name
 * @param slots its columns
 * @param collections its collections
 * @param rule how it merges
 */
record MergeField(String name, List<Slot> slots, List<CollectionPlan> collections, Rule rule) {

	/** Stands for a row's class in conflicts. */
	static final MergeField CLASS = new MergeField("model", List.of(), List.of(), Rule.WHOLE);

	static List<MergeField> allOf(Hierarchy hierarchy, UnitSession session) {
		BoundSchema layout = session.layout();
		List<Slot> open = new ArrayList<>(layout.writable(hierarchy.slots()));
		open.removeIf((slot) -> hierarchy.idSlots().contains(slot) || slot == hierarchy.discriminator()
				|| slot == hierarchy.version());
		List<Slot> stamps = open.stream()
			.filter((slot) -> hierarchy.lastModified().contains(slot) || layout.column(slot).stampedOnUpdate())
			.toList();
		open.removeAll(stamps);
		List<CollectionPlan> openCollections = new ArrayList<>(hierarchy.collections());
		List<MergeField> fields = new ArrayList<>();
		session.models()
			.inverseListsOf(hierarchy)
			.keySet()
			.stream()
			.filter(open::remove)
			.forEach((slot) -> fields
				.add(new MergeField(hierarchy.root().fieldName(slot), List.of(slot), List.of(), Rule.POSITION)));
		for (ModelPlan model : hierarchy.models()) {
			for (Field field : model.fields()) {
				List<Slot> slots = ownSlots(field.shape()).filter(open::remove).toList();
				List<CollectionPlan> collections = collectionsIn(field.shape()).filter(openCollections::remove)
					.toList();
				if (!slots.isEmpty() || !collections.isEmpty()) {
					boolean byMember = field.shape() instanceof Shape.Many many
							&& many.collection().kind() != CollectionPlan.Kind.LIST;
					fields
						.add(new MergeField(field.name(), slots, collections, byMember ? Rule.BY_MEMBER : Rule.WHOLE));
				}
			}
		}
		// A dump may give a column through a read-only field.
		open.forEach((slot) -> fields
			.add(new MergeField(hierarchy.root().fieldName(slot), List.of(slot), List.of(), Rule.WHOLE)));
		if (!stamps.isEmpty()) {
			fields.add(new MergeField("", stamps, List.of(), Rule.LAST_MODIFIED));
		}
		return fields;
	}

	private static Stream<Slot> ownSlots(Shape shape) {
		return shape.values().stream().filter((value) -> !value.shared()).map(Shape.Value::slot);
	}

	static Stream<CollectionPlan> collectionsIn(Shape shape) {
		if (shape instanceof Shape.Group group) {
			return group.fields().stream().flatMap((field) -> collectionsIn(field.shape()));
		}
		return (shape instanceof Shape.Many many) ? Stream.of(many.collection()) : Stream.empty();
	}

	boolean isIn(ModelPlan model) {
		return !Collections.disjoint(model.slots(), this.slots)
				|| this.collections.stream().anyMatch((plan) -> model.isA(plan.owner()));
	}

	/** Sibling classes may each have a name for one column. */
	String nameIn(ModelPlan model) {
		return (this.slots.isEmpty() || !isIn(model)) ? this.name : model.fieldName(this.slots.get(0));
	}

	boolean isLastModified() {
		return this.rule == Rule.LAST_MODIFIED;
	}

	/** Returns the condition that another holds for any of its columns or collections. */
	Condition any(Function<Slot, Condition> onSlot, Function<CollectionPlan, Condition> onCollection) {
		return Condition
			.any(Stream.concat(this.slots.stream().map(onSlot), this.collections.stream().map(onCollection)).toList());
	}

	enum Rule {

		WHOLE, BY_MEMBER,

		/** {@link ChildPositions} finds its conflicts, list by list. */
		POSITION,

		/** It never conflicts. */
		LAST_MODIFIED

	}

}
