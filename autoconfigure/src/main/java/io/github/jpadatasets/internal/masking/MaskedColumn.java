package io.github.jpadatasets.internal.masking;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import io.github.jpadatasets.internal.database.Unreadable;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.masking.rules.Exemption;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.MemberRules;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.values.ColumnMasks;
import io.github.jpadatasets.internal.masking.values.MaskFailure;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Masks one column of a row.
 *
 * @param place the column
 * @param oneToOne whether different values always stay different
 * @param mask gives the masked value
 * @param exemption the rows that it spares, if any
 * @param members takes the place of the mask where rules name members of JSON values
 * @param byGuard for a column that holds ids of several models, the masks of those
 */
record MaskedColumn(ModelColumn place, boolean oneToOne, Function<Object, @Nullable Object> mask,
		@Nullable Exemption exemption, @Nullable JsonMask members,
		Map<Association.Guard, Function<Object, @Nullable Object>> byGuard) {

	/**
	 * Checks every rule of the application against its column. Declared rules come before
	 * the references that follow them, so that an error names the rule's own field.
	 */
	static Map<ModelColumn, MaskedColumn> allOf(MaskPlan plan, ColumnMasks masks, BoundSchema layout, boolean strict) {
		Map<ModelColumn, MaskedColumn> columns = new HashMap<>();
		plan.masked()
			.stream()
			.filter((place) -> place.isStored(layout.database()))
			.forEach((place) -> columns.put(place, of(place, plan, masks, layout.column(place.slot()), strict)));
		// Members that are all kept still have to be the only ones.
		plan.declared().memberRules().forEach((place, rules) -> {
			if (strict && place.isStored(layout.database())) {
				columns.computeIfAbsent(place, (key) -> ofMembers(place, true,
						new JsonMask(place, rules, masks, layout.column(place.slot()), true)));
			}
		});
		return columns;
	}

	private static MaskedColumn ofMembers(ModelColumn place, boolean oneToOne, JsonMask members) {
		return new MaskedColumn(place, oneToOne, (stored) -> stored, null, members, Map.of());
	}

	private static MaskedColumn of(ModelColumn place, MaskPlan plan, ColumnMasks masks, StoredColumn column,
			boolean strict) {
		List<Mask> all = plan.masksOf(place);
		MemberRules members = all.get(0).members();
		if (members != null) {
			return ofMembers(place, false, new JsonMask(place, members, masks, column, strict));
		}
		boolean identifies = place.isKey() || plan.isReferenced(place) || !plan.targetsOf(place).isEmpty();
		Function<Mask, Function<Object, @Nullable Object>> bind = (mask) -> {
			try {
				return masks.of(mask, column, identifies);
			}
			catch (MaskFailure ex) {
				throw place.refuse(mask.rule(), String.valueOf(ex.getMessage()));
			}
		};
		Map<Association.Guard, Function<Object, @Nullable Object>> byGuard = new LinkedHashMap<>();
		plan.guardedMasksOf(place).forEach((guard, mask) -> byGuard.put(guard, bind.apply(mask)));
		return new MaskedColumn(place, all.stream().allMatch(Mask::isOneToOne), bind.apply(all.get(0)),
				all.get(0).exemption(), null, byGuard);
	}

	/**
	 * Masks the column in a row.
	 * @param owner that row, or the one whose collection it is in
	 */
	void apply(Row row, Row owner) {
		Object stored = row.get(this.place.slot());
		Function<Object, @Nullable Object> chosen = this.byGuard.isEmpty() ? this.mask : maskFor(row);
		if (stored != null && chosen != null && !Exemption.spares(this.exemption, owner)) {
			Object masked = (this.members != null) ? this.members.apply(stored, owner) : chosen.apply(stored);
			// Writing it would fail with an error that shows it.
			if (masked instanceof Unreadable) {
				throw new MaskFailure("the stored value is none that a dump can hold");
			}
			row.set(this.place.slot(), masked);
		}
	}

	boolean changes() {
		return this.members == null || !this.oneToOne;
	}

	private @Nullable Function<Object, @Nullable Object> maskFor(Row row) {
		for (Map.Entry<Association.Guard, Function<Object, @Nullable Object>> entry : this.byGuard.entrySet()) {
			if (meets(row, entry.getKey())) {
				return entry.getValue();
			}
		}
		return null;
	}

	private static boolean meets(Row row, Association.Guard guard) {
		Slot discriminator = guard.discriminator();
		if (discriminator == null) {
			return row.meets(guard);
		}
		Object model = row.get(discriminator);
		// An id whose model is not stored may be that of a masked one.
		return model == null || guard.isNamedBy(model);
	}

}
