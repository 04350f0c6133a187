package io.github.jpadatasets.internal.owned;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.owned.Claim.Kind;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.spec.ModelChoice;
import io.github.jpadatasets.internal.spec.QualifiedField;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import org.jspecify.annotations.Nullable;

/**
 * Finds the claims that lead from some models, and on from those, by the mapping and the
 * schema alone.
 */
final class Claims {

	private final UnitSession session;

	private final ModelChoice choice;

	private final List<ModelPlan> stoppedModels = new ArrayList<>();

	private final Set<String> stoppedAssociations = new HashSet<>();

	private final Set<String> askedFor = new LinkedHashSet<>();

	private final List<ModelPlan> models;

	private final Set<ModelPlan> reached = new LinkedHashSet<>();

	private final List<Claim> found = new ArrayList<>();

	/**
	 * Checks the names, and finds the claims.
	 * @param via the optional associations to walk, each as label and field
	 * @param stops labels of models, and associations, that are not to be walked
	 */
	Claims(UnitSession session, Collection<ModelPlan> selected, Collection<String> via, Collection<String> stops) {
		this.session = session;
		this.choice = new ModelChoice(session);
		this.models = this.choice.of(DatasetSpec.ofAll().getModels(), Exclusion.NONE)
			.stream()
			.flatMap((root) -> root.family().stream())
			.toList();
		via.forEach((name) -> this.askedFor.add(associationNamed(name, "own rows through", false)));
		for (String stop : stops) {
			if (QualifiedField.isField(stop)) {
				this.stoppedAssociations.add(associationNamed(stop, "stop at", true));
			}
			else {
				this.stoppedModels.add(QualifiedField.model(stop, "stop at", session.models()));
			}
		}
		this.reached.addAll(selected);
		walk();
		for (String name : this.askedFor) {
			if (walked().stream().noneMatch((claim) -> claim.name().equals(name))) {
				throw QualifiedField.refusal("own rows through", name,
						"it refers to no model that is selected or owned, or the walk stops at it.");
			}
		}
	}

	/** Returns the selected models, and those that walked claims lead to. */
	Set<ModelPlan> reached() {
		return this.reached;
	}

	List<Claim> walked() {
		return this.found.stream().filter((claim) -> claim.kind() != Kind.OPTIONAL).toList();
	}

	List<Claim> unwalked() {
		return this.found.stream().filter((claim) -> claim.kind() == Kind.OPTIONAL).toList();
	}

	/** Returns whether each child of a claim has an owner in a reached model. */
	boolean binds(Claim claim) {
		return claim.kind() == Kind.REQUIRED && this.reached.stream().anyMatch(claim.owner()::isA);
	}

	boolean isAskedFor(Claim claim) {
		return this.askedFor.contains(claim.name());
	}

	/**
	 * Returns the required associations of collections' elements, as in a table without a
	 * primary key. They claim no row, but an element may name another owner.
	 */
	List<Claim> ofElements() {
		return unwalked().stream()
			.filter((claim) -> this.reached.stream().anyMatch(claim.owner()::isA) && isRequiredInElement(claim)
					&& !this.stoppedAssociations.contains(claim.name()))
			.toList();
	}

	private boolean isRequiredInElement(Claim claim) {
		CollectionPlan collection = claim.via();
		if (collection == null || collection.elementAssociation() != null || claim.association().guard() != null) {
			return false;
		}
		StoredTable table = this.session.database().findTable(collection.table());
		return table != null && claim.association()
			.slots()
			.stream()
			.map((slot) -> table.find(slot.column()))
			.allMatch((column) -> column != null && !column.nullable());
	}

	private String associationNamed(String text, String purpose, boolean orCollection) {
		QualifiedField field = QualifiedField.parse(text, purpose, this.session.models());
		List<String> known = new ArrayList<>();
		for (ModelPlan model : field.model().hierarchy().models()) {
			if (model.sharesRowsWith(field.model())) {
				List<String> names = Stream
					.concat(model.declaredAssociations().stream().map(Association::field),
							model.declaredCollections()
								.stream()
								.filter((collection) -> orCollection && collection.child() == null
										&& !collection.associations().isEmpty())
								.map(CollectionPlan::name))
					.toList();
				for (String name : names) {
					if (pathOf(name).equals(Texts.snakeCase(field.path()))) {
						return model + "." + name;
					}
				}
				known.addAll(names);
			}
		}
		throw QualifiedField.refusal(purpose, text,
				field.model() + " has no such to-one association." + Texts.suggest(field.path(), known));
	}

	private static String pathOf(String field) {
		return field.replace(".", "__");
	}

	private void walk() {
		int before = 0;
		while (before < this.reached.size()) {
			before = this.reached.size();
			this.found.clear();
			for (ModelPlan model : this.models) {
				model.declaredAssociations().forEach((association) -> addClaimsOf(model, association));
				model.declaredCollections().forEach((collection) -> addClaimsOf(model, collection));
			}
		}
	}

	private void addClaimsOf(ModelPlan model, Association association) {
		ModelPlan carrier = this.choice.carrierOf(association.target());
		ModelPlan target = (carrier != association.target() && association.isToId()) ? carrier : association.target();
		if (isReached(target)) {
			add(referring(model, association, target));
		}
		if (association.cascades() && isReached(model)) {
			add(new Claim(model + "." + association.field(), Kind.WALKED, model, association.target(), association,
					true, null, inversePath(model, association)));
		}
	}

	private void addClaimsOf(ModelPlan model, CollectionPlan collection) {
		Association element = collection.elementAssociation();
		if (element != null && cascadesThroughTable(collection) && isReached(model)) {
			add(new Claim(collection.toString(), Kind.WALKED, model, element.target(), element, true, collection,
					null));
		}
		if (collection.isOwned() && collection.child() == null) {
			collection.associations()
				.stream()
				.filter((association) -> isReached(association.target())
						&& this.session.database().findTable(collection.table()) != null)
				.forEach((association) -> add(new Claim(collection.toString(), Kind.OPTIONAL, association.target(),
						model, association, false, collection, null)));
		}
	}

	private static boolean cascadesThroughTable(CollectionPlan collection) {
		return collection.cascades() && collection.child() == null;
	}

	private boolean isReached(ModelPlan model) {
		return this.reached.stream().anyMatch(model::sharesRowsWith);
	}

	private void add(@Nullable Claim claim) {
		if (claim == null || !this.models.contains(claim.child())
				|| this.stoppedModels.stream().anyMatch(claim.child()::isA)
				|| (claim.forward() && this.stoppedAssociations.contains(claim.name()))) {
			return;
		}
		this.found.add(claim);
		if (claim.kind() != Kind.OPTIONAL) {
			for (ModelPlan stop : this.stoppedModels) {
				if (stop.isA(claim.child())) {
					throw QualifiedField.refusal("stop at", stop.label(), "its rows are owned as rows of "
							+ claim.child() + ", through " + claim.name() + ". Stop at " + claim.child() + ".");
				}
			}
			claim.child().requireSupported();
			Exclusion.requireTables(claim.child(), this.session.database());
			this.reached.add(claim.child());
		}
	}

	/** Returns nothing for columns that the database lacks, as they refer to no row. */
	private @Nullable Claim referring(ModelPlan child, Association association, ModelPlan owner) {
		String name = child + "." + association.field();
		boolean required = child.tables()
			.stream()
			.noneMatch((table) -> table.optional()
					&& association.slots().stream().anyMatch((slot) -> slot.table().equals(table.name())));
		boolean cascades = this.askedFor.contains(name) || isCascadedByMapping(child, association);
		List<Location> locations = child.locate(association.slots());
		for (Location location : locations) {
			StoredTable table = this.session.database().findTable(location.table());
			if (table == null || location.columns().stream().anyMatch((column) -> table.find(column) == null)) {
				return null;
			}
			// Deleting the owner only clears a reference that has a join table.
			cascades |= required && isCascadedBySchema(table, location);
			required &= location.columns().stream().map(table::column).noneMatch(StoredColumn::nullable);
		}
		if (locations.isEmpty()) {
			return null;
		}
		Kind kind = this.stoppedAssociations.contains(name) ? Kind.OPTIONAL : (required && association.guard() == null)
				? Kind.REQUIRED : (required || cascades) ? Kind.WALKED : Kind.OPTIONAL;
		String path = (owner != association.target()) ? null
				: firstPath(child, Stream.of(pathOf(association.field()), "pk__" + pathOf(association.field())),
						(target) -> target.shape() instanceof Shape.ToOne toOne && toOne.association().target() == owner
								&& toOne.association().slots().equals(association.slots()));
		return new Claim(name, kind, owner, child, association, false, null, path);
	}

	private boolean isCascadedBySchema(StoredTable table, Location location) {
		Set<String> columns = Set.copyOf(table.sqlNames(location.columns()));
		return this.session.database()
			.keys(table)
			.references()
			.stream()
			.anyMatch((key) -> key.onDelete() == TableKeys.Action.CASCADE && columns.equals(Set.copyOf(key.columns())));
	}

	private static boolean isCascadedByMapping(ModelPlan child, Association association) {
		return inverseSides(child, association).anyMatch(CollectionPlan::cascades);
	}

	private static Stream<CollectionPlan> inverseSides(ModelPlan referring, Association association) {
		return association.target()
			.hierarchy()
			.models()
			.stream()
			.flatMap((model) -> model.declaredCollections().stream())
			.filter((collection) -> collection.child() != null && collection.child().sharesRowsWith(referring)
					&& Slot.columns(collection.ownerColumns()).equals(Slot.columns(association.slots())));
	}

	private static @Nullable String inversePath(ModelPlan owner, Association association) {
		return firstPath(association.target(),
				inverseSides(owner, association).filter((collection) -> collection.child() == owner)
					.map((collection) -> pathOf(collection.name())),
				(target) -> true);
	}

	private static @Nullable String firstPath(ModelPlan child, Stream<String> candidates,
			Predicate<FilterTarget> leadsToOwner) {
		return candidates.filter((path) -> {
			try {
				return leadsToOwner.test(FilterTarget.of(child, path));
			}
			catch (BadValue ex) {
				return false;
			}
		}).findFirst().orElse(null);
	}

}
