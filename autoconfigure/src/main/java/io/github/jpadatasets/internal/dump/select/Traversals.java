package io.github.jpadatasets.internal.dump.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.DeclaredReferences;
import io.github.jpadatasets.internal.spec.Inclusion;
import io.github.jpadatasets.internal.spec.ModelChoice;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import org.jspecify.annotations.Nullable;

/**
 * Finds the traversals that the mapping and a dump's specs offer.
 */
public final class Traversals {

	private final UnitSession session;

	private final DeclaredReferences declared;

	private final Map<Hierarchy, List<Traversal>> references = new HashMap<>();

	private final Map<ModelPlan, ModelPlan> carriers = new HashMap<>();

	public Traversals(UnitSession session, List<ResolvedSpec> specs) {
		this.session = session;
		this.declared = DeclaredReferences.in(specs);
	}

	/** Returns the references that the objects of a model and its subclasses can hold. */
	public List<Traversal> from(ModelPlan model, boolean withSoftDeleted) {
		return this.references.computeIfAbsent(model.hierarchy(), this::referencesOf)
			.stream()
			.filter((traversal) -> traversal.startsFrom(model, withSoftDeleted))
			.toList();
	}

	/** Returns whether a load could write the rows, which it cannot into a view. */
	public boolean leadsToTable(Traversal traversal) {
		TablePlan first = traversal.target()
			.family()
			.stream()
			.flatMap((member) -> member.tables().stream())
			.findFirst()
			.orElse(null);
		if (first == null || traversal.target().isSubselect()) {
			return false;
		}
		StoredTable table = this.session.database().findTable(first.name());
		return table == null || !table.view();
	}

	private List<Traversal> referencesOf(Hierarchy hierarchy) {
		List<Traversal> traversals = new ArrayList<>();
		for (ModelPlan model : hierarchy.models()) {
			if (canBeDumped(model)) {
				model.declaredAssociations()
					.stream()
					.filter((association) -> isNeeded(model, association))
					.forEach((association) -> traversals.add(along(Traversal.Kind.NEEDED, model, null, association)));
			}
		}
		for (CollectionPlan collection : hierarchy.collections()) {
			if (canBeDumped(collection.owner())) {
				boolean softDeleted = hierarchy.collections()
					.stream()
					.anyMatch((other) -> other.hiddenRows() == collection);
				Traversal.Kind kind = softDeleted ? Traversal.Kind.SOFT_DELETED : Traversal.Kind.NEEDED;
				collection.associations()
					.forEach((association) -> traversals.add(along(kind, collection.owner(), collection, association)));
			}
		}
		Stream.concat(this.declared.of(hierarchy).stream(), this.declared.insideValuesOf(hierarchy).stream())
			.forEach((reference) -> traversals
				.add(along(Traversal.Kind.NEEDED, reference.model(), null, reference.association())));
		return withoutDuplicates(traversals);
	}

	/** The plan of a refused mapping may be incomplete. */
	private static boolean canBeDumped(ModelPlan model) {
		return model.family().stream().anyMatch((member) -> {
			try {
				member.requireSupported();
				return true;
			}
			catch (DatasetException ex) {
				return false;
			}
		});
	}

	/**
	 * A join column that only the owner's collection maps is dumped with the owner. The
	 * child needs its owner only if it cannot be stored without one.
	 */
	private boolean isNeeded(ModelPlan model, Association association) {
		boolean withOwner = association.target()
			.hierarchy()
			.collections()
			.stream()
			.filter((collection) -> collection.child() == model && canBeDumped(collection.owner()))
			.anyMatch((collection) -> collection.inChild(collection.ownerColumns()).equals(association.slots()));
		return !withOwner
				|| association.slots().stream().noneMatch((slot) -> this.session.layout().column(slot).nullable());
	}

	private Traversal along(Traversal.Kind kind, ModelPlan origin, @Nullable CollectionPlan via,
			Association association) {
		String name = origin + "." + ((via != null) ? via.name() : association.field());
		ModelPlan target = this.carriers.computeIfAbsent(association.target(),
				new ModelChoice(this.session)::carrierOf);
		if (!canBeDumped(association.target()) || !canBeDumped(target)) {
			return new Traversal(name, kind, origin, via, association, target, List.of());
		}
		return new Traversal(name, kind, origin, via, association, target, (target != association.target())
				? sameColumns(target.hierarchy(), association.targetSlots()) : association.targetSlots());
	}

	/** Columns that are mapped twice hold one reference. */
	private static List<Traversal> withoutDuplicates(List<Traversal> traversals) {
		Set<List<Object>> seen = new HashSet<>();
		return traversals.stream()
			.filter((traversal) -> seen.add(List.of(Objects.requireNonNullElse(traversal.via(), traversal.origin()),
					traversal.association().slots(), Optional.ofNullable(traversal.association().inside()),
					traversal.target(), traversal.targetSlots(), traversal.association().applies(Slot::column))))
			.toList();
	}

	/** Returns the traversals down an inverse association. */
	List<Traversal> down(Inclusion inclusion) {
		CollectionPlan collection = inclusion.collection();
		ModelPlan child = collection.child();
		if (child != null) {
			child.requireSupported();
			return List.of(down(inclusion, child, collection.inChild(collection.ownerColumns())));
		}
		List<Traversal> traversals = new ArrayList<>();
		collection.associations()
			.forEach((association) -> traversals
				.add(along(Traversal.Kind.INCLUDED, inclusion.model(), collection, association)));
		// The rows of a join table that an entity maps are dumped as that entity.
		for (Hierarchy hierarchy : this.session.models().hierarchies()) {
			List<Slot> slots = sameColumns(hierarchy, collection.ownerColumns());
			if (slots.size() == collection.ownerColumns().size()
					&& hierarchy.rootTables().stream().anyMatch((table) -> isSame(table.name(), collection.table()))) {
				traversals.add(down(inclusion, hierarchy.root(), slots));
			}
		}
		return traversals;
	}

	private static Traversal down(Inclusion inclusion, ModelPlan child, List<Slot> childSlots) {
		CollectionPlan collection = inclusion.collection();
		Association association = new Association(collection.name(), collection.ownerSlots(), child, List.of(), false,
				false, null);
		return new Traversal(inclusion.toString(), Traversal.Kind.INCLUDED, inclusion.model(), null, association, child,
				childSlots);
	}

	private static List<Slot> sameColumns(Hierarchy hierarchy, List<Slot> columns) {
		return columns.stream()
			.flatMap((column) -> hierarchy.slots()
				.stream()
				.filter((slot) -> isSame(slot.table(), column.table()) && isSame(slot.column(), column.column()))
				.limit(1))
			.toList();
	}

	private static boolean isSame(String name, String other) {
		return Names.plain(name).equals(Names.plain(other));
	}

}
