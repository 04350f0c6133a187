package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.End;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.FilterTranslation;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.load.stage.TableRoles;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.sql.Condition;
import org.jspecify.annotations.Nullable;

/**
 * The edges that lead from a table, by the schema and by the mapping. Those from
 * {@code author} might be: {@code PART} to its secondary table, {@code OWNED} to
 * {@code author_aliases}, {@code CASCADE} to {@code book} for a one-to-many with
 * {@code cascade = REMOVE}, and {@code RESTRICT} to {@code contract} for a foreign key.
 */
final class DeletionGraph {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final Database database;

	private final TableRoles tables;

	private final SparedRows spared;

	private final Map<StoredTable, List<DeletionEdge>> edges = new HashMap<>();

	private final Map<Hierarchy, List<Hierarchy>> referring = new HashMap<>();

	DeletionGraph(PlannedChanges changes) {
		this.changes = changes;
		this.dump = changes.dump();
		this.database = this.dump.database();
		this.tables = new TableRoles(this.dump);
		this.spared = new SparedRows(this.dump);
	}

	TableRole role(StoredTable table) {
		return this.tables.role(table);
	}

	List<DeletionEdge> from(StoredTable table) {
		return this.edges.computeIfAbsent(table, this::find);
	}

	private List<DeletionEdge> find(StoredTable table) {
		List<DeletionEdge> found = new ArrayList<>();
		addParts(role(table), found);
		for (ModelPlan model : this.dump.session().models().all()) {
			for (CollectionPlan collection : model.declaredCollections()) {
				addFromOwners(collection, table, found);
				addFromElements(collection, table, found);
			}
		}
		for (TableKeys.Reference key : this.database.keys(table).referrers()) {
			DeletionEdge edge = edgeOf(key, table);
			if (found.stream().noneMatch((other) -> makesNeedless(other, edge))) {
				found.add(this.spared.without(edge, found));
			}
		}
		for (Hierarchy hierarchy : referringTo(table)) {
			this.dump.specs()
				.associations(hierarchy, (declared) -> amongStoredRows(declared, table))
				.forEach((held) -> addToOne(held.holder(), held.association(), table, found));
		}
		return found;
	}

	/** Returns the hierarchies with an association that leads to a table, or from it. */
	private List<Hierarchy> referringTo(StoredTable table) {
		if (this.referring.isEmpty()) {
			for (Hierarchy hierarchy : this.dump.session().models().hierarchies()) {
				Stream
					.concat(Stream.of(hierarchy),
							this.dump.specs()
								.associations(hierarchy)
								.stream()
								.map((held) -> held.association().target().hierarchy()))
					.forEach((target) -> this.referring.computeIfAbsent(target, (key) -> new ArrayList<>())
						.add(hierarchy));
			}
		}
		return this.tables.hierarchiesOn(table)
			.stream()
			.flatMap((own) -> this.referring.getOrDefault(own, List.of()).stream())
			.distinct()
			.sorted(Comparator.comparing((hierarchy) -> hierarchy.root().label()))
			.toList();
	}

	DeletionEdge edgeOf(TableKeys.Reference key, StoredTable table) {
		Action action = switch (key.onDelete()) {
			case CASCADE -> Action.CASCADE;
			case SET_NULL, SET_DEFAULT -> Action.SET_NULL;
			case RESTRICT -> Action.RESTRICT;
		};
		return new DeletionEdge(referredEnd(key, table), referringEnd(key), action, key, null);
	}

	/** Returns the rows of a table that a foreign key can refer to. */
	End referredEnd(TableKeys.Reference key, StoredTable table) {
		End all = new End(table, key.targetColumns());
		return key.target().equals(table.sql()) ? all
				: this.database.partition(this.database.table(key.target()))
					.filter((partition) -> partition.ancestors().contains(table.sql()))
					.map((partition) -> all.and(partition.contains().apply(Alias.TEMPLATE)))
					.orElse(all);
	}

	/**
	 * Returns the rows that have a foreign key. Those of a partition count as rows of the
	 * mapped table that it belongs to.
	 */
	End referringEnd(TableKeys.Reference key) {
		StoredTable table = this.database.table(key.table());
		Catalogue.Partition partition = (role(table).hierarchy() == null) ? this.database.partition(table).orElse(null)
				: null;
		if (partition != null) {
			for (String name : partition.ancestors()) {
				StoredTable whole = this.database.table(name);
				if (role(whole).hierarchy() != null
						&& key.columns().stream().allMatch((column) -> whole.find(column) != null)) {
					return new End(whole, key.columns(), partition.contains().apply(Alias.TEMPLATE));
				}
			}
		}
		return new End(table, key.columns());
	}

	/**
	 * Returns whether a foreign key ties a table to the entity that its rows are part of,
	 * and so has no effect of its own to count.
	 */
	boolean leadsToOwner(TableKeys.Reference key, StoredTable target) {
		End referring = referringEnd(key);
		return from(target).stream()
			.anyMatch(
					(edge) -> (edge.is(Action.PART) || edge.is(Action.OWNED)) && edge.child().hasColumnsOf(referring));
	}

	/** Returns whether an edge leaves a foreign key's action no row to act on. */
	private boolean makesNeedless(DeletionEdge edge, DeletionEdge foreignKey) {
		if (!edge.child().hasColumnsOf(foreignKey.child()) || !edge.child().coversAllRows()
				|| !edge.parent().coversAllRows()) {
			return false;
		}
		return switch (edge.action()) {
			case PART, OWNED -> true;
			// The mapping may only soft-delete a row that the database removes.
			case CASCADE -> foreignKey.is(Action.CASCADE) && !hasSoftDelete(edge.child().table());
			case SET_NULL -> foreignKey.is(Action.SET_NULL) || foreignKey.is(Action.RESTRICT);
			case RESTRICT -> foreignKey.is(Action.RESTRICT);
			case WHOLE, RESTRICT_UNLESS_DUMPED -> false;
		};
	}

	private boolean hasSoftDelete(StoredTable table) {
		TableRole role = role(table);
		return role.plan() != null && role.hierarchy() != null
				&& (role.hierarchy().softDelete() != null || !SoftDeletes.applyTo(role).isNever());
	}

	private void addParts(TableRole role, List<DeletionEdge> found) {
		Hierarchy hierarchy = role.hierarchy();
		TablePlan own = role.plan();
		if (hierarchy == null || own == null || hierarchy.isUnion()) {
			return;
		}
		End parent = new End(role.table(), role.identity());
		for (TablePlan other : hierarchy.tables()) {
			boolean whole = !own.optional() && hierarchy.rootTables().contains(other);
			if (!other.equals(own) && (role.isRoot() || whole)) {
				end(new Location(other.name(), other.keyColumns(), null)).ifPresent(
						(child) -> found.add(new DeletionEdge(parent, child, whole ? Action.WHOLE : Action.PART)));
			}
		}
	}

	private void addFromOwners(CollectionPlan collection, StoredTable table, List<DeletionEdge> found) {
		if (!collection.isOwned() && !collection.cascades()) {
			return;
		}
		for (End owner : endsIn(table, collection.owner(), collection::ownerSlots)) {
			ModelPlan child = collection.child();
			if (child != null) {
				addChildren(collection, owner, child, found);
			}
			else {
				addCollectionTable(collection, owner, found);
			}
		}
	}

	private void addChildren(CollectionPlan collection, End owner, ModelPlan child, List<DeletionEdge> found) {
		List<Slot> joinColumns = collection.inChild(collection.ownerColumns());
		// A child whose table does not exist has no end, and no columns to ask about.
		for (End end : ends(child, joinColumns)) {
			boolean nullable = joinColumns.stream().allMatch((slot) -> this.dump.layout().column(slot).nullable());
			Condition stays = (nullable && collection.isOwned()) ? this.spared.among(end) : Condition.NEVER;
			if (collection.cascades()) {
				found.add(new DeletionEdge(owner, end.and(stays.not()), Action.CASCADE));
				if (!stays.isNever()) {
					found.add(new DeletionEdge(owner, end.and(stays), Action.SET_NULL));
				}
			}
			else if (nullable) {
				found.add(new DeletionEdge(owner, end, Action.SET_NULL));
			}
		}
	}

	private void addCollectionTable(CollectionPlan collection, End owner, List<DeletionEdge> found) {
		if (collection.isOwned()) {
			end(collection, collection.ownerColumns())
				.ifPresent((end) -> addOnce(found, new DeletionEdge(owner, end, Action.OWNED)));
		}
		Association element = collection.elementAssociation();
		if (collection.cascades() && element != null) {
			DeletionEdge.JoinTable via = new DeletionEdge.JoinTable(collection.table(),
					Slot.columns(collection.ownerColumns()), Slot.columns(element.slots()));
			ends(element.target(), element.targetSlots()).forEach((end) -> found.add(new DeletionEdge(owner,
					end.and(this.spared.among(end, collection, element.slots()).not()), Action.CASCADE, null, via)));
		}
	}

	/**
	 * A join row is deleted with either end. A reference inside an embeddable is one
	 * value among others, and keeps its target from being deleted.
	 */
	private void addFromElements(CollectionPlan collection, StoredTable table, List<DeletionEdge> found) {
		if (!collection.isOwned() || collection.child() != null) {
			return;
		}
		for (Association association : collection.associations()) {
			boolean joinRow = association == collection.elementAssociation()
					|| collection.element() instanceof Shape.AnyOne;
			for (End target : endsIn(table, association.target(), association::targetSlots)) {
				if (joinRow || !hasForeignKey(table, collection.table(), association.slots())) {
					end(collection, association.slots())
						.map((end) -> sparingDumped(restrictedTo(association, end), collection, association))
						.ifPresent((end) -> addOnce(found,
								new DeletionEdge(target, end, joinRow ? Action.CASCADE : Action.RESTRICT)));
				}
			}
		}
	}

	/**
	 * Returns whether a collection's reference stays as dumped when its target is
	 * deleted.
	 */
	boolean mayDangle(CollectionPlan collection, Association association) {
		return !association.constrained() && !this.dump.specs().isLenient(collection)
				&& !hasForeignKey(null, collection.table(), association.slots());
	}

	private End sparingDumped(End end, CollectionPlan collection, Association association) {
		Stage owners = this.dump.findStage(collection.owner().hierarchy());
		CollectionStage dumped = (owners != null) ? owners.findCollection(collection) : null;
		return (dumped == null || !mayDangle(collection, association)) ? end : end
			.and(dumped.owner().where(dumped.belongsToOwner(Alias.TEMPLATE).and(dumped.isGiven())).exist().not());
	}

	/**
	 * A row that moves to another table of its {@code TABLE_PER_CLASS} hierarchy keeps
	 * what belongs or refers to it as a row of a class that it still is.
	 */
	private End sparingMoved(End end, ModelPlan model) {
		if (model.hierarchy().isUnion() && model.family().size() > 1) {
			for (StagedTable staged : this.dump.tablesFor(end.table())) {
				if (this.changes.count(staged, Delta.Action.LEAVE) > 0) {
					return sparing(end, staged, staged.stage().isOf((member) -> member.isA(model)));
				}
			}
		}
		return end;
	}

	/**
	 * An entity that stays and gives up its row in a join table only loses the reference,
	 * and nothing cascades.
	 */
	private End sparingCleared(End end) {
		for (StagedTable staged : this.dump.tablesFor(end.table())) {
			if (staged.plan().optional() && this.changes.count(staged, Delta.Action.LEAVE) > 0) {
				return sparing(end, staged, this.changes.needs(staged, Delta.Action.LEAVE));
			}
		}
		return end;
	}

	private static End sparing(End end, StagedTable staged, Condition onStagedRow) {
		return end.and(StagedRows.counterpart(staged, Alias.TEMPLATE).where(onStagedRow).exist().not());
	}

	/**
	 * Returns the columns that a child loses with its owner: these, and its position or
	 * map key in the owner's collection.
	 */
	List<String> clearedWith(End child) {
		for (ModelPlan model : this.dump.session().models().all()) {
			for (CollectionPlan collection : model.declaredCollections()) {
				if (collection.isOwned() && collection.child() != null && collection.index() != null
						&& end(collection, collection.ownerColumns()).filter(child::hasColumnsOf).isPresent()) {
					return child.table()
						.sqlNames(Slot.columns(collection.placeColumns()))
						.stream()
						.filter((column) -> child.table().column(column).nullable())
						.toList();
				}
			}
		}
		return child.columns();
	}

	private void addToOne(ModelPlan model, Association association, StoredTable table, List<DeletionEdge> found) {
		for (End target : endsIn(table, association.target(), association::targetSlots)) {
			for (Location location : model.locate(association.slots())) {
				End source = end(location).orElse(null);
				if (source == null) {
					continue;
				}
				TableRole role = role(source.table());
				End referring = source
					.and(association.applies((slot) -> model.columnFrom(location, Alias.TEMPLATE, slot)));
				if (role.plan() != null && role.plan().optional() && association.slots().containsAll(role.slots())) {
					addOnce(found, new DeletionEdge(target, referring, Action.CASCADE));
				}
				else if (!hasForeignKey(null, source.table().sql(), association.slots()) && found.stream()
					.noneMatch((other) -> other.is(Action.SET_NULL) && other.child().hasColumnsOf(source))) {
					addOnce(found, new DeletionEdge(target, referring,
							association.constrained() ? Action.RESTRICT : Action.RESTRICT_UNLESS_DUMPED));
				}
			}
		}
		if (association.cascades()) {
			for (End source : endsIn(table, model, association::slots)) {
				ends(association.target(), association.targetSlots())
					.forEach((target) -> found.add(new DeletionEdge(sparingCleared(restrictedTo(association, source)),
							target.and(this.spared.among(target).not()), Action.CASCADE)));
			}
		}
	}

	/** A filter names dumped ids, and stored rows have those of this database. */
	private Association amongStoredRows(DeclaredReference declared, StoredTable table) {
		Association association = declared.association();
		return (association.guard() == null || !isTableOf(association.target(), table)) ? association : declared
			.under((spec) -> new FilterTranslation(this.dump, this.changes.ids(), spec).apply(spec.filter()));
	}

	private static void addOnce(List<DeletionEdge> found, DeletionEdge edge) {
		if (!found.contains(edge)) {
			found.add(edge);
		}
	}

	private boolean hasForeignKey(@Nullable StoredTable target, String tableName, List<Slot> slots) {
		StoredTable table = this.tables.existing(tableName);
		return table != null && this.database.keys(table)
			.references()
			.stream()
			.anyMatch((key) -> (target == null || key.target().equals(target.sql()))
					&& slots.stream()
						.map((slot) -> table.find(slot.column()))
						.allMatch((column) -> column != null && key.columns().contains(column.sql()))
					&& key.columns().size() == slots.size());
	}

	/**
	 * Keeps the rows in which the columns are this association, as under {@code @Any}.
	 */
	private static End restrictedTo(Association association, End end) {
		return end.and(association.applies((slot) -> Alias.TEMPLATE + "." + slot.column()));
	}

	private List<End> endsIn(StoredTable table, ModelPlan model, Supplier<List<Slot>> slots) {
		return isTableOf(model, table) ? ends(model, slots.get()).stream()
			.filter((end) -> end.table().equals(table))
			.map((end) -> sparingMoved(end, model))
			.toList() : List.of();
	}

	private boolean isTableOf(ModelPlan model, StoredTable table) {
		return this.tables.hierarchiesOn(table).contains(model.hierarchy());
	}

	private List<End> ends(ModelPlan model, List<Slot> slots) {
		return model.locate(slots).stream().flatMap((location) -> end(location).stream()).toList();
	}

	private Optional<End> end(CollectionPlan collection, List<Slot> slots) {
		return end(new Location(collection.table(), Slot.columns(slots), null));
	}

	private Optional<End> end(Location location) {
		Condition template = (location.condition() != null) ? Condition.of(location.condition()) : Condition.ALWAYS;
		return Optional.ofNullable(this.tables.existing(location.table()))
			.map((table) -> new End(table, table.sqlNames(location.columns()), template));
	}

}
