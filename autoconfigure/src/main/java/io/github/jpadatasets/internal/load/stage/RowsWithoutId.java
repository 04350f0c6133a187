package io.github.jpadatasets.internal.load.stage;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;

/**
 * What becomes of a stage's rows that have placeholders for ids. Models that the specs
 * copy or match as a whole are not listed.
 *
 * @param slots the id columns in which any has a placeholder
 * @param naturalKeys by which those of each model are matched
 * @param inserted the models without a natural key, whose rows are always new
 */
public record RowsWithoutId(List<Slot> slots, Map<ModelPlan, NaturalKey> naturalKeys, List<ModelPlan> inserted) {

	public static final RowsWithoutId NONE = new RowsWithoutId(List.of(), Map.of(), List.of());

	public boolean exist() {
		return !this.slots.isEmpty();
	}

}
