package io.github.jpadatasets.internal.load;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Link;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.ResolvedSpec;

/**
 * What the specs of a dump say, added up by model.
 *
 * @param specs the specs, in the order of the dump
 */
record Rules(List<ResolvedSpec> specs) {

	boolean covers(ModelPlan model) {
		return this.specs.stream().anyMatch((spec) -> model.isA(spec.model()));
	}

	boolean isCopied(ModelPlan model) {
		return this.specs.stream().anyMatch((spec) -> spec.source().isSaveAsNew() && model.isA(spec.model()));
	}

	boolean isLenient(CollectionPlan collection) {
		return this.specs.stream().anyMatch((spec) -> spec.lenient().contains(collection));
	}

	/**
	 * Returns whether rows that the application would keep may go for good: a spec says
	 * so, and no deleting one disagrees.
	 */
	boolean removesHidden(Hierarchy hierarchy) {
		return includesHidden(hierarchy) && of(hierarchy)
			.noneMatch((spec) -> spec.source().isDeleteMissing() && !spec.source().isIncludeHidden());
	}

	boolean includesHidden(Hierarchy hierarchy) {
		return of(hierarchy).anyMatch((spec) -> spec.source().isIncludeHidden());
	}

	List<Slot> deferred(Hierarchy hierarchy) {
		return of(hierarchy).flatMap((spec) -> spec.deferred().stream()).distinct().toList();
	}

	/** Returns the links in a hierarchy's own columns, mapped or declared by a spec. */
	List<HeldLink> links(Hierarchy hierarchy) {
		return Stream
			.concat(hierarchy.models()
				.stream()
				.flatMap((model) -> model.declaredLinks().stream().map((link) -> new HeldLink(model, link))),
					of(hierarchy)
						.flatMap((spec) -> spec.references().stream().map((link) -> new HeldLink(spec.model(), link))))
			.distinct()
			.toList();
	}

	private Stream<ResolvedSpec> of(Hierarchy hierarchy) {
		return this.specs.stream().filter((spec) -> spec.model().hierarchy() == hierarchy);
	}

	/**
	 * A link with the model whose rows hold it.
	 *
	 * @param holder the model
	 * @param link the link
	 */
	record HeldLink(ModelPlan holder, Link link) {
	}

}
