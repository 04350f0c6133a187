package io.github.jpadatasets.internal.spec;

import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.ModelPlan;

/**
 * A plain field that specs for one model declare as a reference to one target.
 *
 * @param model the model of those specs
 * @param association the association. It has a guard if it only holds for the rows that
 * match a filter of theirs
 * @param specs the specs
 */
public record DeclaredReference(ModelPlan model, Association association, List<ResolvedSpec> specs) {

	/** Returns whether it only holds under a spec's filter, and so needs it whole. */
	public boolean dependsOn(ResolvedSpec spec) {
		return this.association.guard() != null && this.specs.stream().anyMatch((each) -> each == spec);
	}

	/** Returns the association under some form of each spec's filter. */
	public Association under(Function<ResolvedSpec, Filter> filter) {
		return this.association.withGuard(Filter.guardOf(this.specs.stream().map(filter).toList()));
	}

	/** Returns whether no row that a spec's filter matches can hold this reference. */
	boolean isExcludedBy(ResolvedSpec spec) {
		return this.association.guard() != null
				&& this.specs.stream().allMatch((each) -> each.filter().excludes(spec.filter()));
	}

	/** Returns whether both could claim one row's value, each for other ids. */
	boolean contradicts(DeclaredReference other) {
		return this.model.sharesRowsWith(other.model) && this.association.hasPlaceOf(other.association)
				&& this.association.target().hierarchy() != other.association.target().hierarchy()
				&& !(other.association.guard() != null && other.specs.stream().allMatch(this::isExcludedBy));
	}

	/** Says in a message what is wrong with a row for which both hold. */
	public String contradictionWith(DeclaredReference other) {
		return "a spec that declares " + this.association.field() + " as a reference to " + this.association.target()
				+ ", and one that declares it as a reference to " + other.association.target();
	}

}
