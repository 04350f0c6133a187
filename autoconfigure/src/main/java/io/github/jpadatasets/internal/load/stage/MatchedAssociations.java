package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Association.Guard;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Finds, in some columns, the ids of models that are matched by natural key, or that a
 * merge has renumbered. That is more than the associations to those models.
 * <p>
 * If a {@code Profile} shares its id with a matched {@code User}, then
 * {@code post.profile_id} holds a user's id too, and must follow the match.
 */
public final class MatchedAssociations {

	private final CombinedSpecs rules;

	private final String field;

	private final Set<Association> associations = new LinkedHashSet<>();

	private final Set<Association> path = new HashSet<>();

	private @Nullable ModelPlan incomplete;

	private MatchedAssociations(CombinedSpecs rules, String field) {
		this.rules = rules;
		this.field = field;
	}

	public static MatchedAssociations in(CombinedSpecs rules, Association association) {
		MatchedAssociations found = new MatchedAssociations(rules, association.field());
		if (rules.translatesIds()) {
			found.enter(association.target(), association.targetSlots(), association.slots(), association.guard());
		}
		return found;
	}

	/** Looks at columns of a model's own rows. */
	public static MatchedAssociations in(CombinedSpecs rules, ModelPlan model, List<Slot> slots) {
		MatchedAssociations found = new MatchedAssociations(rules, "");
		found.enter(model, slots, slots, null);
		return found;
	}

	/** Looks at columns that may be, or be part of, some associations. */
	public static MatchedAssociations in(CombinedSpecs rules, List<Association> associations, List<Slot> slots) {
		MatchedAssociations found = new MatchedAssociations(rules, "");
		associations.forEach((association) -> found.follow(association, slots, slots, null));
		return found;
	}

	/**
	 * Returns an association, if it leads to an id, and the associations to matched
	 * models inside it.
	 */
	public static Stream<Association> withKeysIn(CombinedSpecs rules, Association association) {
		return Stream.concat(Stream.of(association).filter(Association::isToId),
				in(rules, association).associations.stream()
					.filter((part) -> !(association.isToId() && part.target() == association.target())));
	}

	/**
	 * Returns, for each whole id, an association from its columns to the matched model.
	 */
	public List<Association> associations() {
		return List.copyOf(this.associations);
	}

	/**
	 * Returns a matched model of whose id the columns hold too little to tell the row.
	 */
	public @Nullable ModelPlan incomplete() {
		return this.incomplete;
	}

	public boolean isEmpty() {
		return this.associations.isEmpty() && this.incomplete == null;
	}

	/**
	 * Searches columns of a model.
	 * @param holders for each of them, the column that holds its value
	 */
	private void enter(ModelPlan model, List<Slot> columns, List<Slot> holders, @Nullable Guard guard) {
		Hierarchy hierarchy = model.hierarchy();
		List<Association> inner = this.rules.associations(hierarchy)
			.stream()
			.filter((held) -> held.holder().sharesRowsWith(model))
			.map(CombinedSpecs.ModelAssociation::association)
			.toList();
		List<Slot> rest = new ArrayList<>(columns);
		if (this.rules.translatesIdsOf(model)) {
			if (columns.containsAll(hierarchy.idSlots())) {
				this.associations.add(new Association(this.field, select(hierarchy.idSlots(), columns, holders), model,
						List.of(), false, false, guard));
				rest.removeAll(hierarchy.idSlots());
			}
			else if (hierarchy.idSlots()
				.stream()
				.anyMatch((slot) -> columns.contains(slot) && slot != hierarchy.tenant()
						&& inner.stream().noneMatch((association) -> association.slots().contains(slot)))) {
				this.incomplete = model;
			}
		}
		inner.stream()
			.filter((association) -> !Collections.disjoint(association.slots(), rest))
			.forEach((association) -> follow(association, columns, holders, guard));
	}

	private void follow(Association association, List<Slot> columns, List<Slot> holders, @Nullable Guard outer) {
		List<Slot> held = association.slots().stream().filter(columns::contains).toList();
		if (held.isEmpty() || !this.path.add(association)) {
			return;
		}
		Guard guard = association.guard();
		if (guard == null || columns.containsAll(guard.slots())) {
			Guard own = (guard != null) ? guard.on(select(guard.slots(), columns, holders)) : null;
			enter(association.target(), select(held, association.slots(), association.targetSlots()),
					select(held, columns, holders), (own == null) ? outer : (outer == null) ? own : own.and(outer));
		}
		else if (!in(this.rules, association).isEmpty()) {
			this.incomplete = association.target();
		}
		this.path.remove(association);
	}

	private static List<Slot> select(List<Slot> wanted, List<Slot> from, List<Slot> counterparts) {
		return wanted.stream().map((slot) -> counterparts.get(from.indexOf(slot))).toList();
	}

}
