package io.github.jpadatasets.internal.expected;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a stored row has what an expected one gives. The id of a <em>free</em> row
 * only ties references together: the file has none, or a natural key or {@code ignoring}
 * sets it aside. A reference to a free row is to the stored row that it is paired with,
 * and to any row until it is paired.
 */
final class RowMatcher {

	private final BoundSchema layout;

	private final CombinedSpecs specs;

	private final Predicate<ModelPlan> ignoresIds;

	private final Map<Hierarchy, Map<List<@Nullable Object>, ExpectedRow>> byId = new HashMap<>();

	private final Map<ExpectedRow, Demand> demands = new HashMap<>();

	private final Map<ExpectedRow, List<ExpectedRow>> referrers = new HashMap<>();

	private final Map<ExpectedRow, StoredRow> pairs = new HashMap<>();

	RowMatcher(List<ExpectedRow> rows, CombinedSpecs specs, BoundSchema layout, Predicate<ModelPlan> ignoresIds) {
		this.layout = layout;
		this.specs = specs;
		this.ignoresIds = ignoresIds;
		rows.forEach((row) -> this.byId.computeIfAbsent(row.model().hierarchy(), (key) -> new HashMap<>())
			.put(idOf(row), row));
		rows.forEach((row) -> this.demands.put(row, demandOf(row)));
		rows.forEach((row) -> demand(row).targets()
			.distinct()
			.forEach((target) -> this.referrers.computeIfAbsent(target, (key) -> new ArrayList<>()).add(row)));
	}

	List<@Nullable Object> idOf(ExpectedRow row) {
		return Values.of(row.row(), row.model().hierarchy().idSlots(), this.layout);
	}

	/** Returns the pairs so far, for the search to change. */
	Map<ExpectedRow, StoredRow> pairs() {
		return this.pairs;
	}

	boolean isFree(ExpectedRow row) {
		return hasNoOwnId(row) || associationsOf(row).stream()
			.filter((association) -> row.model().hierarchy().idSlots().containsAll(association.slots()))
			.anyMatch((association) -> freeTarget(row.row(), association) != null);
	}

	private boolean hasNoOwnId(ExpectedRow row) {
		return isWithoutId(row) || this.specs.isMatched(row.model());
	}

	boolean isWithoutId(ExpectedRow row) {
		return row.isWithoutId() || this.ignoresIds.test(row.model());
	}

	private List<Association> associationsOf(ExpectedRow row) {
		return this.specs.associations(row.model().hierarchy())
			.stream()
			.filter((held) -> row.model().isA(held.holder()))
			.map(CombinedSpecs.ModelAssociation::association)
			.filter((association) -> association.slots().stream().allMatch(row.row()::isGiven))
			.toList();
	}

	private @Nullable ExpectedRow freeTarget(Row values, Association association) {
		Association.Guard guard = association.guard();
		Slot discriminator = (guard != null) ? guard.discriminator() : null;
		if (!association.isToId() || (guard != null && discriminator != null
				&& !guard.isNamedBy(String.valueOf(values.get(discriminator))))) {
			return null;
		}
		ExpectedRow target = this.byId.getOrDefault(association.target().hierarchy(), Map.of())
			.get(Values.of(values, association.slots(), this.layout));
		return (target != null && ((target.row() == values) ? hasNoOwnId(target) : isFree(target))) ? target : null;
	}

	private Demand demandOf(ExpectedRow row) {
		Hierarchy hierarchy = row.model().hierarchy();
		List<Association> associations = associationsOf(row);
		List<Slot> slots = hierarchy.slots()
			.stream()
			.filter((slot) -> row.row().isGiven(slot) && slot != hierarchy.version()
					&& slot != hierarchy.discriminator())
			.filter((slot) -> !hierarchy.idSlots().contains(slot) || !hasNoOwnId(row)
					|| associations.stream().anyMatch((association) -> association.slots().contains(slot)))
			.toList();
		Map<CollectionPlan, List<Demand>> collections = new HashMap<>();
		for (CollectionStage collection : row.collections()) {
			collections.put(collection.plan(),
					row.row()
						.open(collection.plan())
						.stream()
						.map((element) -> demandOf(element, collection.valueSlots(), collection.plan().associations(),
								Map.of()))

						.toList());
		}
		return demandOf(row.row(), slots, associations, collections);
	}

	private Demand demandOf(Row values, List<Slot> slots, List<Association> associations,
			Map<CollectionPlan, List<Demand>> collections) {
		Map<List<Slot>, ExpectedRow> references = new LinkedHashMap<>();
		List<Slot> plain = new ArrayList<>(slots);
		for (Association association : associations) {
			ExpectedRow target = freeTarget(values, association);
			if (target != null) {
				references.put(association.slots(), target);
				plain.removeAll(association.slots());
			}
		}
		return new Demand(values, plain, Values.of(values, plain, this.layout), references, collections);
	}

	Demand demand(ExpectedRow row) {
		return Objects.requireNonNull(this.demands.get(row));
	}

	boolean matches(ExpectedRow expected, StoredRow stored) {
		return expected.fitsClassOf(stored) && meets(demand(expected), stored.row());
	}

	/**
	 * Returns whether a row that has just been paired, and the paired ones that refer to
	 * it, match.
	 */
	boolean holds(ExpectedRow row, Predicate<ExpectedRow> counts) {
		return Stream.concat(Stream.of(row), this.referrers.getOrDefault(row, List.of()).stream().filter(counts))
			.allMatch((each) -> {
				StoredRow stored = this.pairs.get(each);
				return stored == null || matches(each, stored);
			});
	}

	private boolean meets(Demand demand, Row stored) {
		return demand.values().equals(Values.of(stored, demand.slots(), this.layout))
				&& demand.references().entrySet().stream().allMatch((reference) -> {
					StoredRow target = this.pairs.get(reference.getValue());
					List<@Nullable Object> id = Values.of(stored, reference.getKey(), this.layout);
					return (target != null) ? target.id().equals(id) : !id.contains(null);
				})
				&& demand.collections()
					.entrySet()
					.stream()
					.allMatch((collection) -> meets(collection.getValue(), stored.open(collection.getKey())));
	}

	/**
	 * An element that takes any row comes last, so as not to take the one that another
	 * needs.
	 */
	private boolean meets(List<Demand> elements, List<Row> stored) {
		List<Row> left = new ArrayList<>(stored);
		return elements.size() == stored.size() && elements.stream()
			.sorted(Comparator.comparing((element) -> !element.targets().allMatch(this.pairs::containsKey)))
			.allMatch((element) -> left.stream()
				.filter((each) -> meets(element, each))
				.findFirst()
				.map(left::remove)
				.orElse(false));
	}

	/**
	 * What a row or an element of a collection must hold.
	 *
	 * @param row the values that the file gives
	 * @param slots the columns that are compared as they are
	 * @param values their values
	 * @param references the free row that other columns refer to
	 * @param collections the elements of each given collection
	 */
	record Demand(Row row, List<Slot> slots, List<@Nullable Object> values, Map<List<Slot>, ExpectedRow> references,
			Map<CollectionPlan, List<Demand>> collections) {

		boolean gives(Shape shape) {
			if (shape instanceof Shape.Group group) {
				return group.fields().stream().anyMatch((field) -> gives(field.shape()));
			}
			return (shape instanceof Shape.Many many) ? this.collections.containsKey(many.collection())
					: this.references.containsKey(shape.slots()) || !Collections.disjoint(shape.slots(), this.slots);
		}

		Stream<ExpectedRow> targets() {
			return Stream.concat(this.references.values().stream(),
					this.collections.values().stream().flatMap(List::stream).flatMap(Demand::targets));
		}

	}

}
