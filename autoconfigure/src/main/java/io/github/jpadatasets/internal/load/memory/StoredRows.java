package io.github.jpadatasets.internal.load.memory;

import java.util.List;

import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Conditions on the stored row with an id, whatever its class and tenant, and whether or
 * not it is soft-deleted.
 */
final class StoredRows {

	private StoredRows() {
	}

	static Condition exists(Hierarchy hierarchy, List<String> id) {
		RowSource stored = new RowSource(hierarchy.root(), "r");
		return Condition.of(stored.exists(Sql.equal(stored.key(), id)));
	}

	/**
	 * Returns the condition that it has each value that the staged row gives, of which
	 * there is at least one. Versions, last-modified values and collections do not count.
	 */
	static Condition equalsStaged(Stage stage, List<String> id) {
		Hierarchy hierarchy = stage.hierarchy();
		return equalsStaged(stage, id,
				stage.layout()
					.writable(hierarchy.slots())
					.stream()
					.filter((slot) -> !hierarchy.idSlots().contains(slot) && slot != hierarchy.version()
							&& !hierarchy.lastModified().contains(slot))
					.toList());
	}

	static Condition equalsStaged(Stage stage, List<String> id, List<Slot> compared) {
		BoundSchema layout = stage.layout();
		ValueAccess values = layout.database().values();
		RowSource stored = new RowSource(stage.hierarchy().root(), "r");
		Condition same = Condition.all(compared.stream()
			.map((slot) -> stage.isGiven(slot.index())
				.and(values.distinct(values.comparable(layout.content(stored.column(slot), slot), layout.type(slot)),
						values.comparable(Stage.column(slot), layout.type(slot))))
				.not())
			.toList());
		return Condition.any(compared.stream().map((slot) -> stage.isGiven(slot.index())).toList())
			.and(stored.exists(Sql.equal(stored.key(), id) + " and " + same));
	}

}
