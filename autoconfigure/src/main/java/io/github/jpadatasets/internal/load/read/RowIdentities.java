package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.RowsWithoutId;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.NaturalKey;

/**
 * Decides by which natural key the rows without an id are matched.
 */
final class RowIdentities {

	private final UnitSession session;

	private final CombinedSpecs specs;

	private final List<NaturalKey> forRowsWithoutId;

	/**
	 * Sorts the specs' natural keys. One that holds for no row with an id says nothing
	 * about ids, so references by id keep meaning stored rows.
	 */
	RowIdentities(UnitSession session, CombinedSpecs specs, Collection<StageWriter> writers) {
		this.session = session;
		this.forRowsWithoutId = specs.naturalKeys()
			.stream()
			.filter((key) -> writers.stream().anyMatch((writer) -> writer.hasOnlyRowsWithoutId(key.model())))
			.toList();
		this.specs = specs.withoutNaturalKeys(this.forRowsWithoutId);
	}

	/** Returns the specs, with the natural keys that translate ids. */
	CombinedSpecs specs() {
		return this.specs;
	}

	RowsWithoutId of(StageWriter writer) {
		Map<ModelPlan, NaturalKey> keys = new LinkedHashMap<>();
		List<ModelPlan> unmatched = new ArrayList<>();
		for (ModelPlan model : writer.modelsWithoutId()) {
			if (!this.specs.isMatched(model) && !this.specs.isCopied(model)) {
				naturalKeyOf(model).ifPresentOrElse((key) -> keys.put(model, key), () -> unmatched.add(model));
			}
		}
		return new RowsWithoutId(writer.missingIdSlots(), keys, unmatched);
	}

	private Optional<NaturalKey> naturalKeyOf(ModelPlan model) {
		return this.forRowsWithoutId.stream().filter((key) -> model.isA(key.model())).findFirst().or(() -> {
			Map<ModelPlan, List<String>> declared = this.session.naturalKeys().get();
			for (ModelPlan owner = model; owner != null; owner = owner.parent()) {
				List<String> fields = declared.get(owner);
				if (fields != null) {
					Optional<NaturalKey> key = NaturalKey
						.of(DatasetSpec.ofLabel(owner.label()).matchBy(fields.toArray(String[]::new)), owner);
					key.ifPresent((found) -> found.requireComparable(this.session.layout()));
					return key;
				}
			}
			return Optional.empty();
		});
	}

}
