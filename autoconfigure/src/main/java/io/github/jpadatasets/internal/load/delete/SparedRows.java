package io.github.jpadatasets.internal.load.delete;

import java.util.List;
import java.util.function.Predicate;

import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.End;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * The rows at which a cascade stops, because the dump says that they stay without their
 * present owner. Say room 2 was made after a snapshot and took over item 7. The restore
 * deletes the room and its join row, but not the item.
 */
final class SparedRows {

	private final StagedDump dump;

	SparedRows(StagedDump dump) {
		this.dump = dump;
	}

	/**
	 * Returns the template for objects of the dump whose model has a spec that deletes.
	 * That spec decides which of its rows exist.
	 */
	Condition among(End end) {
		Predicate<ModelPlan> decided = (
				model) -> this.dump.specs().deleting().stream().anyMatch((spec) -> model.isA(spec.model()));
		return Condition.any(this.dump.asDumped()
			.tablesFor(end.table())
			.stream()
			.map((staged) -> StagedRows.counterpart(staged, Alias.TEMPLATE)
				.where(staged.stage().isObject())
				.where(staged.stage().isOf(decided))
				.exist())
			.toList());
	}

	/**
	 * Returns the same for the elements of a collection with a join table. Where an
	 * element has one owner at most, one that a dumped owner lists has moved there.
	 */
	Condition among(End end, CollectionPlan collection, List<Slot> element) {
		Stage owners = this.dump.findStage(collection.owner().hierarchy());
		CollectionStage dumped = (owners != null) ? owners.findCollection(collection) : null;
		if (dumped == null || this.dump.database()
			.keys(dumped.stored())
			.unique()
			.stream()
			.noneMatch((unique) -> dumped.slotsOf(unique.columns()).filter(element::containsAll).isPresent())) {
			return among(end);
		}
		return among(end).or(Rows.of(dumped.table() + " e")
			.where(Sql.equal(dumped.columns(element), end.columns(Alias.TEMPLATE)))
			.exist());
	}

	/**
	 * Returns a foreign key's edge without the children whose join column the mapping's
	 * edges set to null first, so that {@code ON DELETE CASCADE} does not find them.
	 */
	DeletionEdge without(DeletionEdge foreignKey, List<DeletionEdge> mapped) {
		End child = foreignKey.child();
		if (!foreignKey.is(Action.CASCADE) || mapped.stream()
			.noneMatch((edge) -> edge.is(Action.SET_NULL) && !edge.byDatabase() && edge.child().hasColumnsOf(child))) {
			return foreignKey;
		}
		return new DeletionEdge(foreignKey.parent(), child.and(among(child).not()), Action.CASCADE,
				foreignKey.foreignKey(), null);
	}

}
