package io.github.jpadatasets.internal.masking.rules;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.DeclaredReferences;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Which mask each column has: the declared ones, carried along every reference and to
 * other entities on the same table. A rule that hashes {@code customer.pk} thus also
 * holds for {@code order.customer}, so that each order keeps its customer.
 */
public final class MaskPlan {

	private final DeclaredRules declared;

	private final Map<ModelColumn, Mask> masks;

	private final DeclaredReferences declaredReferences;

	/** For a column that holds ids of several models: the mask under each guard. */
	private final Map<ModelColumn, Map<Association.Guard, Mask>> guarded = new LinkedHashMap<>();

	private final List<ColumnReference> references;

	private final Set<ModelColumn> referenced = new HashSet<>();

	public MaskPlan(DeclaredRules declared, List<ResolvedSpec> specs, UnitSession session) {
		this.declared = declared;
		this.masks = declared.masks();
		this.declaredReferences = DeclaredReferences.in(specs);
		this.references = ColumnReference.declared(session.models(), this.declaredReferences);
		spread(session);
		this.references.forEach((reference) -> this.referenced.addAll(reference.targets()));
		this.masks.forEach(this::check);
		this.references.stream().filter((reference) -> reference.guard() != null).forEach(this::guard);
		this.references.forEach(this::check);
		this.guarded.forEach((place, byGuard) -> maskTwins(place, byGuard, session));
	}

	private void spread(UnitSession session) {
		Deque<ModelColumn> open = new ArrayDeque<>(this.masks.keySet());
		while (!open.isEmpty()) {
			ModelColumn target = open.remove();
			Mask mask = Objects.requireNonNull(this.masks.get(target));
			this.references.addAll(ColumnReference.stored(target, session.models(), session.database()));
			for (ColumnReference reference : this.references) {
				if (reference.guard() == null && !mask.isNull() && reference.targets().contains(target)
						&& this.masks.putIfAbsent(reference.source(), mask) == null) {
					open.add(reference.source());
				}
			}
			for (ModelColumn twin : MappedTable.twinsOf(target, session.models(), session.database())) {
				if (!this.declared.names(twin) && this.masks.putIfAbsent(twin, mask) == null) {
					open.add(twin);
				}
			}
		}
	}

	private void check(ModelColumn place, Mask mask) {
		Hierarchy hierarchy = place.model().hierarchy();
		if (place.slot() == hierarchy.tenant() || place.slot() == hierarchy.discriminator()) {
			throw place.refuse(mask.rule(), "the column says which tenant or class a row belongs to");
		}
		if (place.isSoftDeleteColumn() && mask.kind() != MaskingRule.Kind.SHIFT_DATES) {
			throw place.refuse(mask.rule(), "the column says whether a row is deleted");
		}
		MemberRules members = mask.members();
		if (members != null && (place.isKey() || isReferenced(place))) {
			throw place.refuse(members.all().get(0).rule(),
					"the column identifies its row, and takes one rule as a whole");
		}
		if (mask.exemption() != null && isReferenced(place)) {
			throw place.refuse(mask.rule(),
					"other rows refer to the column, and could not tell which of its values are spared. Mask it in all rows, or keep it");
		}
		if (mask.isNull() && (place.isKey() || isReferenced(place))) {
			throw place.refuse(mask.rule(), "the column identifies its row. Use hash");
		}
		for (ModelPlan other : place.isKey() ? ModelColumn.concrete(hierarchy.models()) : List.<ModelPlan>of()) {
			if (!mask.rule().equals(Mask.ruleOf(maskOf(new ModelColumn(other, place.slot()))))) {
				throw place.refuse(mask.rule(),
						other + " shares these ids and masks them differently. Give the rule to " + hierarchy);
			}
		}
	}

	private void guard(ColumnReference reference) {
		Mask mask = maskOf(reference.targets().get(0));
		if (mask != null && !this.masks.containsKey(reference.source())) {
			this.guarded.computeIfAbsent(reference.source(), (key) -> new LinkedHashMap<>())
				.put(Objects.requireNonNull(reference.guard()), mask);
		}
	}

	/**
	 * No spec says which rows of another entity on the same table hold a declared
	 * reference, so all their values are masked.
	 */
	private void maskTwins(ModelColumn place, Map<Association.Guard, Mask> byGuard, UnitSession session) {
		Map.Entry<Association.Guard, Mask> first = byGuard.entrySet().iterator().next();
		if (first.getKey().discriminator() != null) {
			return;
		}
		for (ModelColumn twin : MappedTable.twinsOf(place, session.models(), session.database())) {
			if (!this.declared.names(twin) && !this.guarded.containsKey(twin)) {
				this.masks.putIfAbsent(twin, first.getValue());
			}
		}
	}

	private void check(ColumnReference reference) {
		Mask own = maskOf(reference.source());
		if (own != null && own.isNull()) {
			return;
		}
		for (ModelColumn target : reference.targets()) {
			if (this.guarded.containsKey(target)) {
				throw target.refuse(masksOf(target).get(0).rule(),
						"it holds masked ids of several models, and is itself referred to");
			}
			MaskingRule theirs = Mask.ruleOf(maskOf(target));
			if (own != null && !own.rule().equals(theirs)) {
				throw reference.source()
					.refuse(own.rule(),
							"it refers to " + target + ", which "
									+ ((theirs != null) ? "has the rule " + theirs : "is not masked")
									+ ". Give the rule to the field referred to, and all references follow");
			}
		}
	}

	public DeclaredRules declared() {
		return this.declared;
	}

	public DeclaredReferences declaredReferences() {
		return this.declaredReferences;
	}

	public @Nullable Mask maskOf(ModelColumn place) {
		return this.masks.get(place);
	}

	public Map<Association.Guard, Mask> guardedMasksOf(ModelColumn place) {
		return this.guarded.getOrDefault(place, Map.of());
	}

	/** Returns every mask that a column's values can have. */
	public List<Mask> masksOf(ModelColumn place) {
		Mask mask = maskOf(place);
		return (mask != null) ? List.of(mask) : List.copyOf(guardedMasksOf(place).values());
	}

	/** Returns the masks that a column has in any model of a family. */
	public List<Mask> masksOf(List<ModelPlan> models, Slot slot) {
		return models.stream().flatMap((model) -> masksOf(new ModelColumn(model, slot)).stream()).toList();
	}

	/** Returns whether a column is kept or masked, by its own rule or another's. */
	public boolean hasRule(ModelColumn place) {
		return this.declared.covers(place) || !masksOf(place).isEmpty();
	}

	/**
	 * Returns whether a member of a column's JSON has a rule. A step may be {@code *}.
	 */
	public boolean hasRule(ModelColumn place, List<String> steps) {
		Mask mask = maskOf(place);
		MemberRules members = (mask != null) ? mask.members() : this.declared.memberRules().get(place);
		return (members != null) ? members.at(steps).inForce() != null : hasRule(place);
	}

	public List<ModelColumn> masked() {
		return Stream.concat(this.masks.keySet().stream(), this.guarded.keySet().stream()).toList();
	}

	public boolean isReferenced(ModelColumn place) {
		return this.referenced.contains(place);
	}

	/** Returns each set of a model's columns that an association refers to. */
	public List<List<Slot>> referencedColumnsOf(ModelPlan model) {
		return this.references.stream()
			.filter((reference) -> reference.targets().stream().anyMatch((target) -> target.model() == model))
			.map(ColumnReference::key)
			.distinct()
			.toList();
	}

	/** Returns the columns whose values a column holds. */
	public List<ModelColumn> targetsOf(ModelColumn place) {
		return this.references.stream()
			.filter((reference) -> reference.source().equals(place))
			.flatMap((reference) -> reference.targets().stream())
			.toList();
	}

}
