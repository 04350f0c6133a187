package io.github.jpadatasets.internal.masking;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.masking.rules.MappedTable;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Tells whether masking changes what a filter's entry looks at.
 */
final class FilterReach {

	private final MaskPlan plan;

	private final BoundSchema layout;

	FilterReach(MaskPlan plan, BoundSchema layout) {
		this.plan = plan;
		this.layout = layout;
	}

	boolean isMasked(FilterTarget target) {
		return isPathCut(target) || !isUnaffected(target, ModelColumn.concrete(target.model().family()));
	}

	/**
	 * Returns whether the path leads through an association or collection that is dumped
	 * empty.
	 */
	boolean isPathCut(FilterTarget target) {
		return target.associations()
			.stream()
			.anyMatch((association) -> isNulled(association.getKey(), association.getValue().slots()))
				|| target.collections().stream().anyMatch(this::isCut);
	}

	private boolean isCut(CollectionPlan collection) {
		ModelPlan child = collection.child();
		if (child != null && isNulled(child, collection.inChild(collection.ownerColumns()))) {
			return true;
		}
		// Either end of a many-to-many association may be the one that dumps its table.
		return Stream.concat(Stream.of(collection.owner()), collection.associations().stream().map(Association::target))
			.flatMap((model) -> ModelColumn.concrete(model.family()).stream())
			.flatMap((model) -> this.plan.declared().emptied(model).stream())
			.anyMatch((emptied) -> emptied.table().equals(collection.table()));
	}

	private boolean isNulled(ModelPlan model, List<Slot> slots) {
		List<ModelPlan> models = ModelColumn.concrete(model.family());
		return slots.stream().anyMatch((slot) -> this.plan.masksOf(models, slot).stream().anyMatch(Mask::isNull));
	}

	private boolean isUnaffected(FilterTarget target, List<ModelPlan> models) {
		Stream<Slot> masked = this.plan.masked()
			.stream()
			.filter((place) -> models.contains(place.model()))
			.map(ModelColumn::slot);
		if (target.shape() instanceof Shape.Computed formula) {
			return masked.noneMatch((slot) -> Names.mentions(formula.template(), slot)) && !queriesMasked(formula);
		}
		List<Slot> slots = target.shape().slots();
		if (this.layout.writable(slots).size() < slots.size()) {
			// The catalogue does not say what a generated column is made of.
			return masked.findAny().isEmpty();
		}
		// An association is there or not, however the id that it holds is masked.
		boolean association = target.shape() instanceof Shape.ToOne || target.shape() instanceof Shape.AnyOne;
		return (association && target.isNullTest()) ? !isNulled(target.model(), slots)
				: masked.noneMatch(slots::contains);
	}

	/** A subquery reaches any table, under an alias of its own. */
	private boolean queriesMasked(Shape.Computed formula) {
		List<String> words = Names.wordsOf(formula.template()).map(Names::bare).toList();
		return this.plan.masked()
			.stream()
			.anyMatch((place) -> words.contains(Names.bare(place.slot().column()))
					&& !Collections.disjoint(words, MappedTable.tableNamesOf(place.model())));
	}

}
