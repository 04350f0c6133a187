package io.github.jpadatasets.internal.masking;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;

/**
 * Rewrites the specs' filters for a masked dump. An entry on a masked field gets the
 * masked values where those select the same rows. Any other is left out, which only a
 * spec can afford that deletes nothing and limits no reference. With {@code email}
 * hashed, {@code email__in} gets the hashed addresses, and {@code email__endswith} is
 * left out.
 */
final class MaskedFilters {

	private static final String FILTER = "filter";

	private final MaskPlan plan;

	private final BoundSchema layout;

	private final FilterReach reach;

	private final Function<ModelPlan, RowMask> rowMasks;

	MaskedFilters(MaskPlan plan, BoundSchema layout, Function<ModelPlan, RowMask> rowMasks) {
		this.plan = plan;
		this.layout = layout;
		this.reach = new FilterReach(plan, layout);
		this.rowMasks = rowMasks;
	}

	Map<String, Object> apply(ResolvedSpec spec) {
		Map<String, @Nullable Object> filter = new LinkedHashMap<>();
		List<Association> needing = this.plan.declaredReferences()
			.all()
			.stream()
			.filter((reference) -> reference.dependsOn(spec))
			.map(DeclaredReference::association)
			.toList();
		spec.source().getFilter().forEach((key, value) -> {
			FilterTarget target = FilterTarget.of(spec.model(), key);
			List<ModelPlan> models = ModelColumn.concrete(target.model().family());

			boolean matchesNothing = target.isAmong() && ObjectUtils.isEmpty(value);
			if (matchesNothing || !this.reach.isMasked(target)) {
				filter.put(key, value);
			}
			else if (!this.reach.isPathCut(target) && isTranslatable(target, models, spec)) {
				RowMask mask = this.rowMasks.apply(models.get(0));
				filter.put(key, target.rewrite(value, this.layout, (row) -> {
					needing.stream().map(Association::guard).filter(Objects::nonNull).forEach(row::meet);
					mask.applyTo(target.shape().slots(), row);
				}));
			}
			else if (spec.source().isDeleteMissing()) {
				throw cannotLeaveOut(spec, key, "deletes missing rows", "delete among other rows");
			}
			else if (!needing.isEmpty()) {
				throw cannotLeaveOut(spec, key,
						"says in which rows " + needing.get(0).field() + " refers to " + needing.get(0).target(),
						"apply that to other rows");
			}
		});
		Map<String, Object> plain = new LinkedHashMap<>(spec.toPlain());
		plain.computeIfPresent(FILTER, (name, original) -> filter.isEmpty() ? null : filter);
		return plain;
	}

	private static DatasetException cannotLeaveOut(ResolvedSpec spec, String key, String purpose, String effect) {
		return new DatasetException(Reason.BAD_REQUEST, "The spec for " + spec.model() + " " + purpose
				+ ", and its filter " + Json.show(key) + " depends on a masked field, so a load would " + effect + "."
				+ " Filter on a field that is kept, or use exact or in on one with the rule hash or shift-dates.",
				spec.model().label(), null, key, null);
	}

	private boolean isTranslatable(FilterTarget target, List<ModelPlan> models, ResolvedSpec spec) {
		List<Slot> slots = target.shape().slots();
		if (!target.isEquality() || this.layout.writable(slots).size() < slots.size()) {
			return false;
		}
		for (Slot slot : slots) {
			List<ModelColumn> places = models.stream().map((model) -> new ModelColumn(model, slot)).toList();
			boolean alike = places.stream()
				.map((place) -> Mask.ruleOf(this.plan.maskOf(place)))
				.distinct()
				.count() == 1;
			boolean modelKnown = places.stream()
				.flatMap((place) -> this.plan.guardedMasksOf(place).keySet().stream())
				.allMatch((guard) -> (guard.discriminator() != null) ? slots.containsAll(guard.slots())
						: target.isOwn() && isDecidedBy(spec, guard));
			if (!alike || !modelKnown || !this.plan.masksOf(models, slot).stream().allMatch(Mask::isOneToOne)) {
				return false;
			}
		}
		return true;
	}

	/** Returns whether a guard holds for all rows that a spec selects, or for none. */
	private boolean isDecidedBy(ResolvedSpec spec, Association.Guard guard) {
		return this.plan.declaredReferences()
			.within(spec)
			.all()
			.stream()
			.noneMatch((reference) -> guard.equals(reference.association().guard()));
	}

	/** Returns a failure without the value that it quotes, if it is about a filter's. */
	static DatasetException withoutValue(DatasetException failure, Models models) {
		String label = failure.getModel();
		String key = failure.getField();
		ModelPlan model = (label != null && key != null) ? models.find(label) : null;
		if (model == null || key == null || !Filter.isAboutValue(failure, model, key)) {
			return failure;
		}
		return new DatasetException(Reason.BAD_REQUEST,
				"The filter " + Json.show(key) + " on " + model + " is not valid: its value does not"
						+ " suit the field or the lookup. A masked dump does not show it.",
				label, null, key, null);
	}

}
