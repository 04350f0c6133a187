package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spec.DeclaredReferences;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;

/**
 * What the specs of a dump say, added up by model.
 *
 * @param specs the specs, in the order of the dump
 * @param naturalKeys their natural keys, of which no row has two
 * @param references the references that they declare
 * @param remembered what a merge's memory adds about ids
 */
public record CombinedSpecs(List<ResolvedSpec> specs, List<NaturalKey> naturalKeys, DeclaredReferences references,
		Map<Hierarchy, RememberedIds> remembered) {

	public CombinedSpecs(List<ResolvedSpec> specs) {
		this(specs, NaturalKey.allOf(specs), DeclaredReferences.in(specs), Map.of());
	}

	/** Returns what holds among the rows that match one spec's filter. */
	public CombinedSpecs within(ResolvedSpec spec) {
		return new CombinedSpecs(this.specs, this.naturalKeys, this.references.within(spec), this.remembered);
	}

	public CombinedSpecs withoutNaturalKeys(List<NaturalKey> dropped) {
		return new CombinedSpecs(this.specs, this.naturalKeys.stream().filter((key) -> !dropped.contains(key)).toList(),
				this.references, this.remembered);
	}

	public CombinedSpecs remembering(Map<Hierarchy, RememberedIds> ids) {
		return new CombinedSpecs(this.specs, this.naturalKeys, this.references, ids);
	}

	public RememberedIds remembered(Hierarchy hierarchy) {
		return this.remembered.getOrDefault(hierarchy, RememberedIds.NONE);
	}

	/** Returns the specs with {@code delete_missing}, in the order of the dump. */
	public List<ResolvedSpec> deleting() {
		return this.specs.stream().filter((spec) -> spec.source().isDeleteMissing()).toList();
	}

	/** Returns whether a dumped collection lists its soft-deleted children too. */
	public boolean listsSoftDeleted(CollectionPlan collection) {
		Set<Boolean> answers = this.specs.stream()
			.filter((spec) -> spec.model().sharesRowsWith(collection.owner()) && !spec.onlyCovers())
			.map((spec) -> spec.source().isIncludeHidden())
			.collect(Collectors.toSet());
		return this.specs.isEmpty() || answers.equals(Set.of(true));
	}

	public boolean covers(ModelPlan model) {
		return this.specs.stream().anyMatch((spec) -> model.isA(spec.model()));
	}

	/** Returns whether any dumped id may mean another row in this database. */
	public boolean translatesIds() {
		return !this.naturalKeys.isEmpty() || this.remembered.values().stream().anyMatch(RememberedIds::differ);
	}

	/** Returns the same for the ids of one model. */
	public boolean translatesIdsOf(ModelPlan model) {
		return mayBeMatched(model) || remembered(model.hierarchy()).differ();
	}

	/** Returns whether any rows are copied, matched or renumbered. */
	public boolean replacesKeys() {
		return translatesIds() || specs().stream().anyMatch((spec) -> spec.source().isSaveAsNew());
	}

	public boolean isCopied(ModelPlan model) {
		return this.specs.stream().anyMatch((spec) -> spec.source().isSaveAsNew() && model.isA(spec.model()));
	}

	public Optional<NaturalKey> naturalKeyOf(ModelPlan model) {
		return this.naturalKeys.stream().filter((key) -> model.isA(key.model())).findFirst();
	}

	public List<NaturalKey> naturalKeys(Hierarchy hierarchy) {
		return this.naturalKeys.stream().filter((key) -> key.model().hierarchy() == hierarchy).toList();
	}

	public boolean isMatched(ModelPlan model) {
		return naturalKeyOf(model).isPresent();
	}

	/** Returns whether the model or one of its subclasses has a natural key. */
	public boolean mayBeMatched(ModelPlan model) {
		return model.family().stream().anyMatch(this::isMatched);
	}

	/** Says in a message why a dumped id of a model cannot be taken as it is. */
	public String whyKeysDiffer(ModelPlan model) {
		return this.naturalKeys.stream()
			.filter((key) -> key.model().sharesRowsWith(model))
			.findFirst()
			.map((key) -> "As " + key.model() + " is matched by " + key
					+ ", its dumped ids may mean other rows in this database.")
			.orElse(remembered(model.hierarchy()).differ()
					? "The merge has given rows of " + model + " other ids, and knows only those that it has loaded."
					: "Its id holds that of a matched model, and may mean another row in this database.");
	}

	public boolean isLenient(CollectionPlan collection) {
		return this.specs.stream().anyMatch((spec) -> spec.lenient().contains(collection));
	}

	/**
	 * Returns whether rows that the application would keep may go for good: a spec says
	 * so, and no deleting one disagrees.
	 */
	public boolean removesSoftDeleted(Hierarchy hierarchy) {
		return includesSoftDeleted(hierarchy) && of(hierarchy)
			.noneMatch((spec) -> spec.source().isDeleteMissing() && !spec.source().isIncludeHidden());
	}

	public boolean includesSoftDeleted(Hierarchy hierarchy) {
		return of(hierarchy).anyMatch((spec) -> spec.source().isIncludeHidden() && !spec.onlyCovers());
	}

	/**
	 * Returns whether the dump may contain soft-deleted rows of this hierarchy, followed
	 * ones included.
	 */
	public boolean bringsSoftDeleted(Hierarchy hierarchy) {
		return of(hierarchy).anyMatch((spec) -> spec.source().isIncludeHidden());
	}

	public List<Slot> deferred(Hierarchy hierarchy) {
		return of(hierarchy).flatMap((spec) -> spec.deferred().stream()).distinct().toList();
	}

	/**
	 * Returns the associations in a hierarchy's own columns, mapped or declared by a
	 * spec.
	 */
	public List<ModelAssociation> associations(Hierarchy hierarchy) {
		return associations(hierarchy, DeclaredReference::association);
	}

	/** Returns the same, with the association that a function gives each declared one. */
	public List<ModelAssociation> associations(Hierarchy hierarchy, Function<DeclaredReference, Association> declared) {
		return Stream
			.concat(hierarchy.models()
				.stream()
				.flatMap((model) -> model.declaredAssociations()
					.stream()
					.map((association) -> new ModelAssociation(model, association))),
					this.references.of(hierarchy)
						.stream()
						.map((reference) -> new ModelAssociation(reference.model(), declared.apply(reference))))
			.distinct()
			.toList();
	}

	/** Returns the associations that are part of a natural key. */
	public List<ModelAssociation> associations(NaturalKey key) {
		List<ModelAssociation> found = new ArrayList<>();
		for (ModelAssociation held : associations(key.model().hierarchy())) {
			Association association = held.association();
			if (!held.holder().sharesRowsWith(key.model())) {
				continue;
			}
			if (key.slots().containsAll(association.slots())) {
				found.add(held);
				continue;
			}
			MatchedAssociations shared = MatchedAssociations.in(this, List.of(association), key.slots());
			if (shared.incomplete() != null) {
				throw new DatasetException(Reason.BAD_FILE,
						"The spec for " + key.model() + " matches by " + key + ", which holds only a part of the id of "
								+ shared.incomplete() + ". Match by the association " + association.field() + ".",
						key.model().label(), null, key.toString(), null);
			}
			shared.associations().forEach((part) -> found.add(new ModelAssociation(held.holder(), part)));
		}
		return found;
	}

	private Stream<ResolvedSpec> of(Hierarchy hierarchy) {
		return this.specs.stream().filter((spec) -> spec.model().hierarchy() == hierarchy);
	}

	/**
	 * An association with the model whose table has its columns.
	 *
	 * @param holder the model
	 * @param association the association
	 */
	public record ModelAssociation(ModelPlan holder, Association association) {

		/** Returns the condition that a staged row is of that model. */
		public Condition isHeldIn(Stage stage) {
			return stage.isOf((model) -> model.isA(this.holder));
		}

	}

}
