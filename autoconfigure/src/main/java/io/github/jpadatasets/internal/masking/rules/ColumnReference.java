package io.github.jpadatasets.internal.masking.rules;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Association.Guard;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spec.DeclaredReferences;
import org.jspecify.annotations.Nullable;

/**
 * One column that holds the values of another.
 *
 * @param source the referring column
 * @param targets the column referred to, in each model that it can be in
 * @param key all columns that the association refers to, if the mapping has it
 * @param guard the condition under which it refers to that column
 */
record ColumnReference(ModelColumn source, List<ModelColumn> targets, List<Slot> key, @Nullable Guard guard) {

	/** Returns the references that the mapping and the specs declare. */
	static List<ColumnReference> declared(Models models, DeclaredReferences bySpecs) {
		List<ColumnReference> references = new ArrayList<>();
		for (ModelPlan model : ModelColumn.concrete(models.all())) {
			ModelColumn.lineOf(model).forEach((declaring) -> {
				declaring.declaredAssociations().forEach((association) -> add(references, model, association));
				for (CollectionPlan collection : declaring.declaredCollections()) {
					collection.associations().forEach((association) -> add(references, model, association));
					if (collection.isOwned()) {
						add(references, model, collection.ownerColumns(), List.of(model), collection.ownerSlots(),
								null);
					}
				}
			});
		}
		for (DeclaredReference reference : bySpecs.all()) {
			Association association = reference.association();
			ModelColumn.concrete(reference.model().family())
				.stream()
				.filter((model) -> association.inside() == null)
				.filter((model) -> model.slots().containsAll(association.slots())
						|| model.hierarchy().idSlots().containsAll(association.slots()))
				.forEach((model) -> add(references, model, association));
		}
		return references;
	}

	private static void add(List<ColumnReference> references, ModelPlan model, Association association) {
		List<ModelPlan> targets = ModelColumn.concrete(association.target().family());
		if (!targets.isEmpty()) {
			add(references, model, association.slots(), targets, association.targetSlots(), association.guard());
		}
	}

	private static void add(List<ColumnReference> references, ModelPlan model, List<Slot> slots,
			List<ModelPlan> targets, List<Slot> targetSlots, @Nullable Guard guard) {
		for (int i = 0; i < slots.size(); i++) {
			Slot targetSlot = targetSlots.get(i);
			references.add(new ColumnReference(new ModelColumn(model, slots.get(i)),
					targets.stream().map((target) -> new ModelColumn(target, targetSlot)).toList(), targetSlots,
					guard));
		}
	}

	/**
	 * Returns the references to a column that the database knows as foreign keys, where
	 * the mapping may see plain values.
	 */
	static List<ColumnReference> stored(ModelColumn target, Models models, Database database) {
		List<ColumnReference> references = new ArrayList<>();
		for (MappedTable table : MappedTable.of(target.model(), database)) {
			for (TableKeys.Reference key : database.keys(table.stored()).referrers()) {
				for (int i = 0; i < key.columns().size(); i++) {
					if (table.slots().get(key.targetColumns().get(i)) == target.slot()) {
						MappedTable
							.placesOf(key.table(), key.columns().get(i), ModelColumn.concrete(models.all()), database)
							.forEach((source) -> references
								.add(new ColumnReference(source, List.of(target), List.of(), null)));
					}
				}
			}
		}
		return references;
	}

}
