package io.github.jpadatasets.internal.masking.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import org.jspecify.annotations.Nullable;

/**
 * A plain value or an association, somewhere in a model's id or fields.
 *
 * @param name its path, as rules spell it
 * @param shape its columns
 * @param collection the collection that it is in, if any
 */
public record Leaf(String name, Shape shape, @Nullable CollectionPlan collection) {

	public static final String KEY = "pk";

	public static final String MAP_KEY = "key";

	public static final String MAP_VALUE = "value";

	public static final String SEPARATOR = "__";

	public static List<Leaf> of(ModelPlan model) {
		List<Leaf> leaves = new ArrayList<>(within(KEY, model.hierarchy().key(), null));
		model.fields().forEach((field) -> leaves.addAll(within(field.name(), field.shape(), null)));
		return leaves;
	}

	public static List<Leaf> within(String name, Shape shape, @Nullable CollectionPlan collection) {
		List<Leaf> leaves = new ArrayList<>();
		if (shape instanceof Shape.Group group) {
			group.fields()
				.forEach((field) -> leaves.addAll(within(name + SEPARATOR + field.name(), field.shape(), collection)));
		}
		else if (shape instanceof Shape.Many many && many.travels()) {
			CollectionPlan plan = many.collection();
			if (plan.kind() == CollectionPlan.Kind.MAP) {
				leaves.addAll(within(name + SEPARATOR + MAP_KEY, Objects.requireNonNull(plan.index()), plan));
			}
			leaves.addAll(within(name, plan.element(), plan));
		}
		else if (!shape.values().isEmpty()) {
			leaves.add(new Leaf(name, shape, collection));
		}
		return leaves;
	}

	public boolean isAssociation() {
		return !(this.shape instanceof Shape.Value);
	}

	/** Returns the columns that are dumped under this name, and not under another. */
	public List<Slot> ownSlots() {
		return this.shape.values().stream().filter((value) -> !value.shared()).map(Shape.Value::slot).toList();
	}

}
