package io.github.jpadatasets.internal.masking;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.masking.rules.DeclaredRules;
import io.github.jpadatasets.internal.masking.rules.Exemption;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.unique.Spellings;
import io.github.jpadatasets.internal.masking.values.MaskFailure;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Masks the rows of one concrete model in place, with their collections.
 */
final class RowMask {

	private final ModelPlan model;

	private final BoundSchema layout;

	private final Map<Slot, MaskedColumn> bySlot = new HashMap<>();

	private final List<MaskedColumn> key;

	private final List<MaskedColumn> fields;

	private final Map<CollectionPlan, List<MaskedColumn>> collections = new LinkedHashMap<>();

	/** The collections that are dumped empty, each with the rows that it spares. */
	private final Map<CollectionPlan, @Nullable Exemption> emptied = new HashMap<>();

	private final Map<CollectionPlan, Long> mergedMembers = new HashMap<>();

	RowMask(ModelPlan model, Map<ModelColumn, MaskedColumn> columns, DeclaredRules declared, BoundSchema layout) {
		this.model = model;
		this.layout = layout;
		columns.values()
			.stream()
			.filter((column) -> column.place().model() == model)
			.forEach((column) -> this.bySlot.put(column.place().slot(), column));
		this.key = columnsOf(model.hierarchy().idSlots());
		this.fields = columnsOf(
				model.slots().stream().filter((slot) -> !new ModelColumn(model, slot).isKey()).toList());
		declared.emptied(model).forEach((each) -> this.emptied.put(each, declared.exemptionOf(model, each)));
		declared.emptied(model).forEach(this::requireOptional);
		ModelColumn.collectionsOf(model).forEach((each) -> this.collections.put(each, columnsOf(each.slots())));
	}

	private void requireOptional(CollectionPlan collection) {
		if (collection.child() != null && collection.ownerColumns()
			.stream()
			.anyMatch((slot) -> new ModelColumn(this.model, slot).isStored(this.layout.database())
					&& !this.layout.column(slot).nullable())) {
			throw new ModelColumn(this.model, collection.element().slots().get(0)).refuse(MaskingRule.setNull(),
					"each " + collection.child() + " has to be in such a collection");
		}
	}

	private List<MaskedColumn> columnsOf(List<Slot> slots) {
		return slots.stream().flatMap((slot) -> Stream.ofNullable(this.bySlot.get(slot))).toList();
	}

	boolean changes() {
		return this.bySlot.values().stream().anyMatch(MaskedColumn::changes) || !this.emptied.isEmpty();
	}

	boolean changesKey() {
		return !this.key.isEmpty();
	}

	void applyToKey(Row row) {
		apply(this.key, row, null);
	}

	void applyTo(List<Slot> slots, Row row) {
		apply(columnsOf(slots.stream().distinct().toList()), row, null);
	}

	void apply(Row row, Witness witness) {
		Row original = new Row(row.values().clone());
		applyToKey(row);
		apply(this.fields, row, row);
		witness.masked(null, original, row);
		this.collections.forEach((collection, columns) -> {
			List<Row> members = row.get(collection);
			if (members != null && this.emptied.containsKey(collection)
					&& !Exemption.spares(this.emptied.get(collection), row)) {
				members.clear();
			}
			else if (members != null) {
				apply(collection, columns, members, row, witness);
			}
		});
	}

	/** Sets and maps are sorted later, and so by their masked values. */
	private void apply(CollectionPlan collection, List<MaskedColumn> columns, List<Row> members, Row owner,
			Witness witness) {
		List<Slot> element = collection.element().slots();
		boolean merges = collection.kind() == CollectionPlan.Kind.SET && columns.stream()
			.anyMatch((column) -> !column.oneToOne() && !Exemption.spares(column.exemption(), owner)
					&& element.contains(column.place().slot()));
		Set<String> seen = new HashSet<>();
		List<Row> kept = new ArrayList<>(members.size());
		for (Row member : members) {
			Row original = new Row(member.values().clone());
			apply(columns, member, owner);
			if (merges && !seen.add(Spellings.loose(Spellings.exact(member, element)))) {
				this.mergedMembers.merge(collection, 1L, Long::sum);
			}
			else {
				kept.add(member);
				witness.masked(collection, original, member);
			}
		}
		members.clear();
		members.addAll(kept);
	}

	/**
	 * Masks some columns of a row.
	 * @param owner the row that names the object in an error, once its id is masked
	 */
	private void apply(List<MaskedColumn> columns, Row row, @Nullable Row owner) {
		for (MaskedColumn column : columns) {
			try {
				column.apply(row, (owner != null) ? owner : row);
			}
			catch (RuntimeException ex) {
				if (ex instanceof DatasetException refusal && refusal.getReason() == Reason.GUARD) {
					throw refusal;
				}
				MaskFailure failure = (ex instanceof MaskFailure known) ? known : new MaskFailure("the rule", ex);
				Object key = (owner != null) ? this.layout.plainId(this.model.hierarchy(), owner.values()) : null;
				String field = column.place().field();
				throw new DatasetException(Reason.OTHER,
						"Masking failed on " + this.model + ((key != null) ? " " + Json.show(key) : "") + ", field "
								+ field + ": " + failure.getMessage() + ".",
						this.model.label(), key, field, (failure.getStackTrace().length > 0) ? failure : null);
			}
		}
	}

	/** Returns how many members each set has lost to equal ones. */
	Map<CollectionPlan, Long> mergedMembers() {
		return this.mergedMembers;
	}

	/** Sees each row, and each row of a collection, before and after. */
	@FunctionalInterface
	interface Witness {

		void masked(@Nullable CollectionPlan collection, Row original, Row masked);

	}

}
