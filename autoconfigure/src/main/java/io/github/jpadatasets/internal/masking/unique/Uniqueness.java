package io.github.jpadatasets.internal.masking.unique;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.values.TextLimits;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Works out how each unique key that has a masked column stays unique: by the rule's
 * construction, or else by a check of the results.
 */
public final class Uniqueness {

	private final MaskPlan plan;

	private final BoundSchema layout;

	private final Map<ModelPlan, List<UniqueKey>> keys = new HashMap<>();

	private final TextLimits limits = new TextLimits();

	public Uniqueness(MaskPlan plan, BoundSchema layout) {
		this.plan = plan;
		this.layout = layout;
		for (ModelColumn place : plan.masked()) {
			if (place.isStored(layout.database())) {
				plan.masksOf(place).forEach((mask) -> add(place, mask));
			}
		}
	}

	private void add(ModelColumn place, Mask mask) {
		List<UniqueKey> covering = keysOf(place.model()).stream()
			.filter((key) -> key.slots().contains(place.slot()) && !key.isOfSetMembers())
			.toList();
		for (UniqueKey key : covering) {
			boolean alone = key.valueSlots().equals(List.of(place.slot()));
			if (alone && (mask.kind() == MaskingRule.Kind.CONSTANT || (mask.isNull() && !key.nullsDistinct()))) {
				throw place.refuse(mask.rule(), "the values are unique, and the rule makes them equal. Use hash");
			}
		}
		this.limits.add(mask.kind(), this.layout.type(place.slot()),
				!covering.isEmpty() || this.plan.isReferenced(place));
	}

	private List<UniqueKey> keysOf(ModelPlan model) {
		return this.keys.computeIfAbsent(model, (key) -> {
			Set<UniqueKey> found = new LinkedHashSet<>(UniqueKey.of(model, this.layout.database()));
			// What associations refer to is a key, whether or not a constraint says so.
			this.plan.referencedColumnsOf(model)
				.forEach((slots) -> found.add(new UniqueKey(slots, null, slots.size() == 1)));
			return new ArrayList<>(found);
		});
	}

	public TextLimits textLimits() {
		return this.limits;
	}

	/** Treats a spec's natural key as unique, and returns whether it is masked. */
	public boolean addNaturalKey(ResolvedSpec spec) {
		List<Slot> slots = NaturalKey.of(spec.source(), spec.model()).map(NaturalKey::slots).orElse(List.of());
		boolean masked = false;
		for (ModelPlan model : ModelColumn.concrete(spec.model().family())) {
			for (Slot slot : slots) {
				ModelColumn place = new ModelColumn(model, slot);
				for (Mask mask : this.plan.masksOf(place)) {
					masked = true;
					if (!mask.isPermutation() && !this.limits.isDistinct(mask.kind())
							&& mask.kind() != MaskingRule.Kind.FUNCTION) {
						throw place.refuse(mask.rule(), "the spec matches rows by it, and as the rule gives different"
								+ " values the same result, a load could update the wrong row. Use hash");
					}
				}
			}
			UniqueKey key = new UniqueKey(slots, null, true);
			if (masked && !keysOf(model).contains(key)) {
				keysOf(model).add(key);
			}
		}
		return masked;
	}

	/** Returns the keys of a model that only the results can tell about. */
	public List<Clashes.Check> checksOf(ModelPlan model) {
		List<ModelPlan> all = ModelColumn.concrete(model.hierarchy().models());
		if (this.plan.masked().stream().noneMatch((place) -> all.contains(place.model()))) {
			return List.of();
		}
		List<Clashes.Check> checks = new ArrayList<>();
		for (UniqueKey key : keysOf(model)) {
			List<ModelPlan> sharing = all.stream().filter((other) -> keysOf(other).contains(key)).toList();
			List<Slot> masked = key.valueSlots()
				.stream()
				.filter((slot) -> !this.plan.masksOf(sharing, slot).isEmpty())
				.toList();
			boolean oneToOne = masked.stream().allMatch((slot) -> isOneToOne(sharing, slot));
			Slot text = masked.stream()
				.filter((slot) -> this.layout.type(slot).kind() == ColumnType.Kind.TEXT)
				.findFirst()
				.orElse(null);
			// Equal members of a set are merged. Under a one-to-one rule, text can still
			// clash in a collation that ignores accents.
			if (oneToOne ? text != null : !key.isOfSetMembers()) {
				checks.add(new Clashes.Check(model, key, oneToOne ? text : null));
			}
		}
		return checks;
	}

	private boolean isOneToOne(List<ModelPlan> models, Slot slot) {
		return this.plan.masksOf(models, slot).stream().allMatch(Mask::isOneToOne) && models.stream()
			.map((model) -> Mask.ruleOf(this.plan.maskOf(new ModelColumn(model, slot))))
			.distinct()
			.count() == 1;
	}

}
