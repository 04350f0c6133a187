package io.github.jpadatasets.internal.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Where several collections map the same rows of a table, lets one of them carry the
 * rows. Each would otherwise write them again.
 */
final class SharedTables {

	private final List<CollectionPlan> collections;

	SharedTables(Collection<ModelPlan> models) {
		List<CollectionPlan> all = models.stream().flatMap((model) -> model.collections.stream()).toList();
		this.collections = all.stream()
			.filter((plan) -> plan.owned && plan.child == null
					&& all.stream().noneMatch((other) -> other.hiddenRows == plan))
			.sorted(Comparator.comparing(CollectionPlan::toString))
			.toList();
	}

	/**
	 * Returns the collections that have a table, in the order in which they get to keep
	 * its rows.
	 */
	List<CollectionPlan> collections() {
		return this.collections;
	}

	void settle(CollectionPlan plan) {
		for (CollectionPlan other : this.collections) {
			if (other == plan || !plan.owned || !other.owned || !Names.same(plan.table(), other.table())) {
				continue;
			}
			boolean sameOwners = names(plan.ownerColumns).equals(names(other.ownerColumns))
					&& (plan.owner().isA(other.owner()) || other.owner().isA(plan.owner()));
			if (!sameOwners && !(leadsToOwnerOf(plan, other) && leadsToOwnerOf(other, plan))) {
				continue;
			}
			if (carries(plan, other, sameOwners)) {
				disown(other);
			}
			else if (carries(other, plan, sameOwners)) {
				disown(plan);
			}
			else {
				throw new UnsupportedMapping("a collection that shares its rows with " + other
						+ ", while neither maps all that the other does");
			}
		}
	}

	private static boolean leadsToOwnerOf(CollectionPlan plan, CollectionPlan other) {
		Link link = plan.elementLink();
		return link != null && names(link.slots()).equals(names(other.ownerColumns))
				&& link.target().hierarchy() == other.owner().hierarchy();
	}

	/** Returns whether one collection holds every row and column of the other. */
	private static boolean carries(CollectionPlan plan, CollectionPlan other, boolean sameOwners) {
		ModelPlan owners = sameOwners ? other.owner() : Objects.requireNonNull(other.elementLink()).target();
		return owners.isA(plan.owner()) && columnsOf(plan).containsAll(columnsOf(other));
	}

	private static Set<String> columnsOf(CollectionPlan plan) {
		return names(Objects.requireNonNullElse(plan.hiddenRows, plan).slots);
	}

	private static Set<String> names(List<Slot> slots) {
		return slots.stream()
			.map((slot) -> Names.plain(slot.column()).toLowerCase(Locale.ROOT))
			.collect(Collectors.toSet());
	}

	private static void disown(CollectionPlan plan) {
		plan.owned = false;
		if (plan.hiddenRows != null) {
			plan.hiddenRows.owned = false;
		}
	}

}
