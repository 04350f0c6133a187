package io.github.jpadatasets.internal.masking;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.values.MaskFailure;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spec.DeclaredReferences;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.IdsInValue;
import io.github.jpadatasets.internal.value.Row;

/**
 * Masks the ids inside the JSON values and arrays of one concrete model as their targets'
 * ids are masked, so that the references still hold.
 */
final class MaskedIds {

	private final ModelPlan model;

	private final Map<Association, MaskedColumn> targets = new LinkedHashMap<>();

	private final Map<Slot, IdsInValue> values = new LinkedHashMap<>();

	private final Set<Slot> withMemberRules = new HashSet<>();

	MaskedIds(ModelPlan model, DeclaredReferences references, Map<ModelColumn, MaskedColumn> columns,
			BoundSchema layout) {
		this.model = model;
		for (DeclaredReference reference : references.insideValuesOf(model.hierarchy())) {
			Association association = reference.association();
			Slot slot = association.slots().get(0);
			Optional<MaskedColumn> target = ModelColumn.concrete(association.target().family())
				.stream()
				.flatMap((member) -> Stream
					.ofNullable(columns.get(new ModelColumn(member, association.targetSlots().get(0)))))
				.findFirst();
			if (target.isPresent() && model.isA(reference.model()) && model.slots().contains(slot)) {
				this.targets.put(association, target.get());
				this.values.computeIfAbsent(slot, (key) -> new IdsInValue(slot, layout));
				MaskedColumn own = columns.get(new ModelColumn(model, slot));
				if (own != null && own.members() != null) {
					this.withMemberRules.add(slot);
				}
			}
		}
	}

	Stream<Association.Guard> guards() {
		return this.targets.keySet().stream().flatMap((association) -> Stream.ofNullable(association.guard()));
	}

	/**
	 * Masks the ids, and then applies the rules, which must not mask them a second time.
	 */
	void apply(Row row, Runnable rules) {
		Map<Slot, List<Object>> masked = new HashMap<>();
		this.values.keySet().forEach((slot) -> replace(row, slot, (association, id) -> {
			Object other = Objects
				.requireNonNull(Objects.requireNonNull(this.targets.get(association)).mask().apply(id));
			masked.computeIfAbsent(slot, (key) -> new ArrayList<>()).add(other);
			return other;
		}));
		rules.run();
		for (Slot slot : this.withMemberRules) {
			List<Object> ids = masked.getOrDefault(slot, List.of());
			AtomicInteger left = new AtomicInteger();
			replace(row, slot, (association, id) -> {
				left.incrementAndGet();
				return id;
			});
			if (left.get() == ids.size()) {
				Iterator<Object> next = ids.iterator();
				replace(row, slot, (association, id) -> next.next());
			}
		}
	}

	private void replace(Row row, Slot slot, BiFunction<Association, Object, Object> change) {
		Object stored = row.get(slot);
		if (stored == null) {
			return;
		}
		List<Association> holding = this.targets.keySet()
			.stream()
			.filter((association) -> association.slots().contains(slot)
					&& (association.guard() == null || row.meets(association.guard())))
			.toList();
		try {
			row.set(slot, holding.isEmpty() ? stored
					: Objects.requireNonNull(this.values.get(slot)).replace(stored, holding, change));
		}
		catch (BadValue | MaskFailure ex) {
			String field = this.model.fieldName(slot);
			throw new DatasetException(Reason.OTHER,
					"Masking failed on " + this.model + ", field " + field + ": " + ex.getMessage() + ".",
					this.model.label(), null, field, null);
		}
	}

}
