package io.github.jpadatasets.internal.dump.outside;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiConsumer;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.dump.select.ReachedRows;
import io.github.jpadatasets.internal.dump.select.Selection;
import io.github.jpadatasets.internal.dump.select.Traversal;
import io.github.jpadatasets.internal.dump.select.Traversals;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;

/**
 * Counts the references that leave a dump, by association. An association into a model
 * that is dumped whole, or by the same filter, needs no count. Most others are counted in
 * the rows as they pass, and the rest by the database. A dump of the orders 1 and 2 alone
 * gives {@code shop.order.customer=2}.
 */
public final class OutsideReferences {

	private final List<Selection> selections;

	private final BoundSchema layout;

	private final ReferenceQueries queries;

	private final Map<Traversal, List<Selection>> origins = new LinkedHashMap<>();

	private final Map<Traversal, ReferenceTally> tallies = new HashMap<>();

	private final Map<Hierarchy, DumpedIds> dumped = new HashMap<>();

	/**
	 * Prepares the counting.
	 * @param counted the rows whose references are counted
	 * @param selections all rows of the dump
	 */
	public OutsideReferences(List<Selection> counted, List<Selection> selections, Traversals traversals,
			ReachedRows reached, BoundSchema layout) {
		this.selections = selections;
		this.layout = layout;
		this.queries = new ReferenceQueries(reached, layout);
		for (Selection origin : counted) {
			traversals.from(origin.model(), origin.scope().includeHidden())
				.stream()
				.filter((traversal) -> !staysInside(origin, traversal) && traversals.leadsToTable(traversal))
				.forEach(
						(traversal) -> this.origins.computeIfAbsent(traversal, (key) -> new ArrayList<>()).add(origin));
		}
		this.origins.keySet().forEach(this::startTally);
	}

	private boolean staysInside(Selection origin, Traversal traversal) {
		return Selection.holdAll(this.selections, traversal.target())
				|| targetsOf(traversal).stream().anyMatch((target) -> target.holdsTargetsOf(origin, traversal));
	}

	private List<Selection> targetsOf(Traversal traversal) {
		return this.selections.stream()
			.filter((selection) -> selection.model().sharesRowsWith(traversal.target())
					&& !traversal.targetSlots().isEmpty())
			.toList();
	}

	/** Only the database knows when other values than whole numbers are equal. */
	private void startTally(Traversal traversal) {
		List<Slot> slots = traversal.association().slots();
		if (traversal.association().guard() != null || traversal.isInsideValues()
				|| !this.layout.writable(slots).equals(slots)) {
			return;
		}
		Hierarchy target = traversal.target().hierarchy();
		if (targetsOf(traversal).isEmpty()) {
			this.tallies.put(traversal, new ReferenceTally(traversal, null));
		}
		else if (traversal.targetSlots().equals(target.idSlots()) && isNumber(slots) && isNumber(target.idSlots())) {
			this.tallies.put(traversal,
					new ReferenceTally(traversal, this.dumped.computeIfAbsent(target, (key) -> new DumpedIds())));
		}
	}

	private boolean isNumber(List<Slot> slots) {
		return slots.size() == 1 && this.layout.type(slots.get(0)).kind() == ColumnType.Kind.INTEGER;
	}

	/** Returns what is to see each of a selection's rows, as it is stored. */
	public BiConsumer<ModelPlan, Row> watch(Selection selection) {
		Hierarchy hierarchy = selection.model().hierarchy();
		DumpedIds ids = this.dumped.get(hierarchy);
		List<ReferenceTally> own = this.tallies.entrySet()
			.stream()
			.filter((entry) -> this.origins.getOrDefault(entry.getKey(), List.of())
				.stream()
				.anyMatch((origin) -> origin == selection))
			.map(Map.Entry::getValue)
			.toList();
		return (model, row) -> {
			if (ids != null && row.get(hierarchy.idSlots().get(0)) instanceof Long key) {
				ids.add(key);
			}
			for (ReferenceTally tally : own) {
				tally.add(model, row);
			}
		};
	}

	/**
	 * Returns the counts once all rows are written. Associations without any are left
	 * out.
	 */
	public Map<String, Long> count() {
		Map<String, Long> counts = new LinkedHashMap<>();
		this.origins.forEach((traversal, selected) -> {
			ReferenceTally tally = this.tallies.get(traversal);
			long references = ((tally != null) ? tally.result() : OptionalLong.empty())
				.orElseGet(() -> this.queries.count(traversal, selected, targetsOf(traversal)));
			if (references > 0) {
				counts.merge(traversal.name(), references, Long::sum);
			}
		});
		return Collections.unmodifiableMap(counts);
	}

}
