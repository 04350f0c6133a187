package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Sorts the rows that a plan deletes or changes into groups that do not overlap, as a
 * report counts them. The rows of a collection's table are part of their owner, and do
 * not count.
 * <p>
 * Deleting a tag that two articles have gives two effects: one tag deleted, and two
 * articles nulled, as they lose a join row.
 */
final class DeletionEffects {

	private final DeletionPlan plan;

	private final List<DeletionEffect> effects = new ArrayList<>();

	private final Map<StoredTable, Condition> counted = new HashMap<>();

	private DeletionEffects(DeletionPlan plan) {
		this.plan = plan;
	}

	static List<DeletionEffect> of(DeletionPlan plan) {
		DeletionEffects result = new DeletionEffects(plan);
		plan.sets().forEach(result::addListed);
		List<Dependents> dependents = plan.dependents();
		dependents.stream().filter((each) -> each.edge().deletesChild()).forEach(result::addDeleted);
		dependents.stream().filter((each) -> each.edge().is(Action.SET_NULL)).forEach(result::addNulled);
		return result.effects;
	}

	private void addListed(RowsToDelete set) {
		TableRole role = set.role();
		Rows rows = set.stored(Alias.AFFECTED).where(set.areSoftDeleted() ? stays(set.table()) : Condition.ALWAYS);
		if (role.isRoot() || role.hierarchy() == null) {
			Stream.of(Origin.MISSING, Origin.ORPHAN, Origin.CASCADED)
				.filter(set::has)
				.forEach((origin) -> this.effects
					.add(DeletionEffect.deleted(new AffectedRows(role, rows.where(origin.applies())), origin)));
		}
		else if (role.plan() != null && role.plan().optional()) {
			// An entity that stays loses the row in which it had a reference.
			StoredTable root = role.database().table(role.hierarchy().tables().get(0).name());
			Condition entityIsDeleted = Rows.of(root.sql() + " o")
				.where(Sql.equal(Sql.qualify("o", this.plan.graph().role(root).identity()), set.id()))
				.where(this.plan.removes(root, "o"))
				.exist();
			this.effects.add(DeletionEffect.nulled(
					new AffectedRows(role, rows.where(Origin.CASCADED.applies()).where(entityIsDeleted.not())),
					role.table().sqlNames(Slot.columns(role.slots()))));
		}
	}

	private void addDeleted(Dependents dependents) {
		CollectionPlan collection = dependents.role().collection();
		if (collection != null && dependents.edge().is(Action.CASCADE)) {
			addOwners(dependents, collection);
		}
		else if (collection == null && dependents.areDeletedUnlisted()) {
			this.effects.add(DeletionEffect.deleted(new AffectedRows(dependents.role(), uncounted(dependents)),
					Origin.CASCADED));
		}
	}

	private void addNulled(Dependents dependents) {
		CollectionPlan collection = dependents.role().collection();
		if (collection != null) {
			addOwners(dependents, collection);
		}
		else {
			TableKeys.Reference key = dependents.edge().foreignKey();
			this.effects.add(DeletionEffect.reset(
					new AffectedRows(dependents.role(), uncounted(dependents).where(stays(dependents.table()))),
					dependents.edge().clearedColumns(), (key != null) ? key.onDelete() : TableKeys.Action.SET_NULL));
		}
	}

	/** Adds the owners that stay and lose join rows. */
	private void addOwners(Dependents joinRows, CollectionPlan collection) {
		for (Location owners : collection.owner().locate(collection.ownerSlots())) {
			StoredTable table = joinRows.role().database().table(owners.table());
			TableRole role = this.plan.graph().role(table);
			Rows lost = Rows.of(joinRows.table().sql() + " " + Alias.JOIN_ROW).where(joinRows.contain(Alias.JOIN_ROW));
			String owned = Sql.equal(Sql.qualify(Alias.JOIN_ROW, Slot.columns(collection.ownerColumns())),
					Alias.affected(owners.columns()));
			Condition losesAny = lost.where(owned).exist();
			Rows rows = Rows.of(Alias.affected(table))
				.where(losesAny)
				.where(stays(table))
				.where(claim(table, losesAny));
			this.effects.add(DeletionEffect.nulled(new AffectedRows(role, rows), List.of()));
		}
	}

	private Condition stays(StoredTable table) {
		return this.plan.removes(table, Alias.AFFECTED).not();
	}

	private Rows uncounted(Dependents dependents) {
		return dependents.rows().where(claim(dependents.table(), dependents.contain(Alias.AFFECTED)));
	}

	/**
	 * Notes which rows an effect has, and returns the condition that no earlier one has a
	 * row.
	 */
	private Condition claim(StoredTable table, Condition rows) {
		Condition earlier = this.counted.getOrDefault(table, Condition.NEVER);
		this.counted.put(table, earlier.or(rows));
		return earlier.not();
	}

}
