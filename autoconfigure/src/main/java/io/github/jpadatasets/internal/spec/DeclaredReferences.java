package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.support.Json;

/**
 * The references that a dump's specs declare, with the rows for which each holds. That is
 * the whole model, unless the specs that select its rows differ in the reference. Votes
 * with {@code target_type = photo} can thus refer to photos, and others to clips or to
 * nothing.
 *
 * @param all the references, in the order of the specs
 */
public record DeclaredReferences(List<DeclaredReference> all) {

	/** Fails if a reference depends on a filter that objects alone cannot answer. */
	public static DeclaredReferences in(List<ResolvedSpec> specs) {
		Map<Map.Entry<ModelPlan, Association>, List<ResolvedSpec>> declaring = new LinkedHashMap<>();
		for (ResolvedSpec spec : specs) {
			spec.references()
				.forEach((association) -> declaring
					.computeIfAbsent(Map.entry(spec.model(), association), (key) -> new ArrayList<>())
					.add(spec));
		}
		List<DeclaredReference> all = new ArrayList<>();
		declaring.forEach((key, own) -> all
			.add(narrow(new DeclaredReference(key.getKey(), key.getValue(), List.copyOf(own)), specs)));
		return new DeclaredReferences(List.copyOf(all));
	}

	private static DeclaredReference narrow(DeclaredReference reference, List<ResolvedSpec> specs) {
		if (reference.specs().stream().anyMatch((spec) -> spec.source().getFilter().isEmpty())
				|| !differ(specs, reference)) {
			return reference;
		}
		reference.specs().forEach((spec) -> requireOwnFields(spec, reference.association()));
		return new DeclaredReference(reference.model(), reference.under(ResolvedSpec::filter), reference.specs());
	}

	/**
	 * Following adds specs that select nothing and declare nothing. Their silence is no
	 * difference.
	 */
	private static boolean differ(List<ResolvedSpec> specs, DeclaredReference reference) {
		Association association = reference.association();
		List<ResolvedSpec> related = specs.stream()
			.filter((spec) -> spec.model().sharesRowsWith(reference.model())
					&& ReferenceField.find(spec.model(), association.field()) != null)
			.toList();
		return related.stream()
			.flatMap((spec) -> targetIn(spec, association).stream())
			.anyMatch((target) -> target != association.target().hierarchy())
				|| related.stream()
					.filter((spec) -> !spec.onlyCovers())
					.map((spec) -> targetIn(spec, association))
					.distinct()
					.count() > 1;
	}

	/** The classes of a hierarchy share their ids, and so are one target. */
	private static Optional<Hierarchy> targetIn(ResolvedSpec spec, Association association) {
		return spec.references()
			.stream()
			.filter(association::hasPlaceOf)
			.map((each) -> each.target().hierarchy())
			.findFirst();
	}

	private static void requireOwnFields(ResolvedSpec spec, Association association) {
		spec.filter().objectionsToGuard().forEach((key, objection) -> {
			throw new DatasetException(Reason.BAD_REQUEST,
					"The specs for " + spec.model() + " differ in what " + association.field()
							+ " refers to, so the reference to " + association.target()
							+ " holds for the objects that match its filter on their own fields. But the filter "
							+ Json.show(key) + " " + objection
							+ ". Filter on plain fields of the model, or declare the same reference in each spec.",
					spec.model().label(), null, key, null);
		});
	}

	/** Returns those that are whole columns of a hierarchy's rows. */
	public List<DeclaredReference> of(Hierarchy hierarchy) {
		return of(hierarchy, false);
	}

	/** Returns those that are inside its JSON values and arrays. */
	public List<DeclaredReference> insideValuesOf(Hierarchy hierarchy) {
		return of(hierarchy, true);
	}

	private List<DeclaredReference> of(Hierarchy hierarchy, boolean inside) {
		return this.all.stream()
			.filter((reference) -> reference.model().hierarchy() == hierarchy
					&& (reference.association().inside() != null) == inside)
			.toList();
	}

	/**
	 * Returns the references as they are among the rows that match a spec's filter: its
	 * own hold without a guard, and those that cannot hold there are left out.
	 */
	public DeclaredReferences within(ResolvedSpec spec) {
		List<DeclaredReference> found = new ArrayList<>();
		for (DeclaredReference reference : this.all) {
			Association association = reference.association();
			if (reference.dependsOn(spec)) {
				found.add(new DeclaredReference(reference.model(), association.withGuard(null), reference.specs()));
			}
			else if (association.guard() == null
					|| (targetIn(spec, association).isEmpty() && !reference.isExcludedBy(spec))) {
				found.add(reference);
			}
		}
		return new DeclaredReferences(found);
	}

	/** Hands over each pair that must not both hold for one row. */
	public void forEachContradiction(BiConsumer<DeclaredReference, DeclaredReference> action) {
		for (int i = 0; i < this.all.size(); i++) {
			DeclaredReference one = this.all.get(i);
			this.all.stream().skip(i + 1L).filter(one::contradicts).forEach((other) -> action.accept(one, other));
		}
	}

}
