package io.github.jpadatasets.internal.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.dialect.StoredTable;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Sql;

/**
 * The rows that a deletion removes or changes, in groups that do not overlap, as a report
 * counts them.
 */
final class Losses {

	private Losses() {
	}

	static List<Loss> of(Doomed doomed) {
		List<Loss> losses = new ArrayList<>();
		for (DoomedRows set : doomed.sets()) {
			TableRole role = set.role();
			String rows = set.join("c") + " where "
					+ (set.marks() ? "not " + doomed.removes(set.stored(), "c") + " and " : "") + "d.origin = ";
			if (role.isRoot() || role.plan() == null) {
				losses.add(new Loss(role, RowChange.Kind.DELETED, rows + DoomedRows.Origin.MISSING.ordinal(), List.of(),
						false));
				losses.add(new Loss(role, RowChange.Kind.CASCADED, rows + DoomedRows.Origin.CASCADED.ordinal(),
						List.of(), role.collection() != null));
			}
			else if (role.plan().optional()) {
				StoredTable root = role.load()
					.database()
					.table(Objects.requireNonNull(role.hierarchy()).tables().get(0).name());
				String stays = "not " + Sql.exists(root.sql() + " o",
						Sql.equal(Sql.qualify("o", doomed.graph().role(root).identity()), set.key("d")) + " and "
								+ doomed.removes(root, "o"));
				losses.add(new Loss(role, RowChange.Kind.NULLED,
						rows + DoomedRows.Origin.CASCADED.ordinal() + " and " + stays,
						role.table().sqlNames(Slot.columns(role.slots())), false));
			}
		}
		Map<StoredTable, List<String>> earlier = new HashMap<>();
		List<Doomed.Reach> reaches = doomed.reaches()
			.stream()
			.sorted(Comparator.comparing((reach) -> reach.edge().effect()))
			.toList();
		for (Doomed.Reach reach : reaches) {
			TableRole role = doomed.graph().role(reach.child());
			boolean nulls = reach.edge().effect() == Edge.Effect.SET_NULL;
			if (nulls || (reach.edge().takesAlong() && role.identity().isEmpty())) {
				List<String> counted = earlier.computeIfAbsent(reach.child(), (key) -> new ArrayList<>());
				String rows = reach.from() + " and not " + Sql.or(counted)
						+ (nulls ? " and not " + doomed.removes(reach.child(), "c") : "");
				losses.add(new Loss(role, nulls ? RowChange.Kind.NULLED : RowChange.Kind.CASCADED, rows,
						nulls ? reach.edge().child().columns() : List.of(),
						reach.edge().effect() == Edge.Effect.OWNED));
				counted.add(reach.hits("c"));
			}
		}
		return losses;
	}

	/**
	 * Rows of one table with one fate.
	 *
	 * @param role the table
	 * @param kind the fate
	 * @param rows {@code from ... where ...} for the rows {@code c}
	 * @param columns the columns that become null
	 * @param owned whether they are the collection of a row that goes
	 */
	record Loss(TableRole role, RowChange.Kind kind, String rows, List<String> columns, boolean owned) {
	}

}
