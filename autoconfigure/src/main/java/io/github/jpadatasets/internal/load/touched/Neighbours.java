package io.github.jpadatasets.internal.load.touched;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Finds the rows that are concerned when a child comes, goes or moves, though their own
 * columns stay. Each query selects ids as {@code k0..}.
 */
final class Neighbours {

	private Neighbours() {
	}

	/** A join column is in the child's row, but in its owner's object. */
	static Sql owners(CollectionPlan plan, ObjectReader.Listed children) {
		RowSource owner = new RowSource(plan.owner().hierarchy().root(), "o");
		String id = TemporaryTable.aliased(owner.key(), "k");
		String owns = Sql.equal(owner.columns(plan.ownerSlots()), Sql.qualify("c", Slot.columns(plan.ownerColumns())));
		return Sql.of(children.rows()
			.join(plan.table() + " c", Sql.equal(Sql.qualify("c", Slot.columns(plan.element().slots())), children.id()))
			.join(owner.from(id, owns), owns)
			.select(id));
	}

	/** Returns all children of the {@code mappedBy} lists in which some are stored. */
	static Sql siblings(CollectionPlan plan, Rows children, List<String> id) {
		RowSource stored = childrenOf(plan, "p");
		List<String> owner = stored.columns(plan.inChild(plan.ownerColumns()));
		return inLists(plan, children.join(stored.from(Sql.list(owner)), Sql.equal(stored.key(), id)), owner);
	}

	/** Returns those of the lists that staged rows leave or enter, or move in. */
	static List<Sql> siblingsOfMoved(CollectionPlan plan, Slot position, Stage stage, Delta delta) {
		List<Slot> owner = plan.inChild(plan.ownerColumns());
		List<Slot> place = Stream.of(stage.hierarchy().idSlots(), owner, List.of(position))
			.flatMap(List::stream)
			.toList();
		RowSource stored = childrenOf(plan, "m");
		Rows moved = stage.where(delta.any())
			.where("not " + stored.exists(Sql.equal(stored.columns(place), Stage.columns(place))));
		return List.of(siblings(plan, moved, stage.key()), inLists(plan, moved, Stage.columns(owner)));
	}

	private static Sql inLists(CollectionPlan plan, Rows lists, List<String> owner) {
		RowSource sibling = childrenOf(plan, "o");
		String id = TemporaryTable.aliased(sibling.key(), "k");
		String isIn = Sql.equal(sibling.columns(plan.inChild(plan.ownerColumns())),
				TemporaryTable.numbered("l.v", owner.size()));
		return Sql.of(Rows.of("(" + lists.select("distinct " + TemporaryTable.aliased(owner, "v")) + ") l")
			.join(sibling.from(id, isIn), isIn)
			.select(id));
	}

	private static RowSource childrenOf(CollectionPlan plan, String alias) {
		return new RowSource(Objects.requireNonNull(plan.child()).hierarchy().root(), alias);
	}

}
