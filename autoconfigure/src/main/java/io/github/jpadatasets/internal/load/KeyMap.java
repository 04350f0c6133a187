package io.github.jpadatasets.internal.load;

import java.util.List;

import io.github.jpadatasets.KeyListener;
import io.github.jpadatasets.internal.dialect.ColumnType;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.TemporaryTable;
import io.github.jpadatasets.internal.format.Layout;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.support.Sql;

/**
 * The rows of a hierarchy whose keys change.
 *
 * @param hierarchy the hierarchy
 * @param table has {@code seq}, the model's id {@code t}, the dumped key {@code o0..} and
 * the new key {@code n0..}
 */
record KeyMap(Hierarchy hierarchy, TemporaryTable table) {

	List<String> dumped(String alias) {
		return TemporaryTable.numbered(alias + ".o", this.hierarchy.keySlots().size());
	}

	/** Hands over the pairs that meet a condition on {@code x}, in dump order. */
	void read(Layout layout, Sql condition, String limit, KeyListener listener) {
		Database database = layout.database();
		List<ColumnType> types = layout.types(this.hierarchy.keySlots());
		database.stream(
				condition.wrap("select x.t, " + Sql.list(dumped("x")) + ", "
						+ Sql.list(TemporaryTable.numbered("x.n", types.size())) + " from " + this.table + " x where ",
						" order by x.seq" + limit),
				(row) -> listener.onNewKey(this.hierarchy.models().get(row.getInt(1)).label(),
						layout.plainKey(this.hierarchy, database.read(row, 2, types)),
						layout.plainKey(this.hierarchy, database.read(row, 2 + types.size(), types))));
	}

}
