package io.github.jpadatasets.internal.load.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Some rows of a model as a warning names them: how many, and the first few ids.
 *
 * @param hierarchy their hierarchy
 * @param count how many there are
 * @param ids the lowest ids, as text
 */
public record RowList(Hierarchy hierarchy, long count, List<String> ids) {

	private static final int LISTED = 5;

	/**
	 * Returns the rows of {@code from ... where ...}, if there are any.
	 * @param id the expressions of their id
	 */
	public static Optional<RowList> of(BoundSchema layout, Hierarchy hierarchy, List<String> id, Sql rows) {
		Database database = layout.database();
		long count = database.number(rows.wrap("select count(*) from ", ""));
		if (count == 0) {
			return Optional.empty();
		}
		// A limit would tempt the planner into nested scans.
		List<String> ids = new ArrayList<>();
		database.stream(
				rows.wrap(
						"select * from (select row_number() over (order by " + Sql.list(id) + ") as place, "
								+ TemporaryTable.aliased(id, "k") + " from ",
						") q where q.place <= " + LISTED + " order by q.place"),
				(row) -> ids.add(Json
					.show(layout.plainId(hierarchy, database.read(row, 2, layout.types(hierarchy.idSlots()))))));
		return Optional.of(new RowList(hierarchy, count, ids));
	}

	/** Returns such as {@code 7 rows of cms.page (1, 2, 3, 5, 8, ...)}. */
	@Override
	public String toString() {
		return Texts.count(this.count, "row") + " of " + this.hierarchy + " (" + String.join(", ", this.ids)
				+ ((this.count > this.ids.size()) ? ", ...)" : ")");
	}

}
