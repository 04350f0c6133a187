package io.github.jpadatasets.internal.database.postgresql;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.database.Fetch;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Bounds a fetch in bytes, where the driver only counts rows. The server puts spacers
 * before a long row, one for each 4 KB: rows without the long values. So a fetch of 2,000
 * has 2,000 short rows, or 80 rows of 100 KB, or one of 25 MB.
 */
final class SpacedFetch {

	private SpacedFetch() {
	}

	/** The offset keeps the order, and has each value computed once. */
	static Fetch of(Sql query, List<ColumnType> types, int idColumns) {
		List<String> columns = TemporaryTable.numbered("c", types.size());
		List<String> sizes = new ArrayList<>();
		List<String> values = new ArrayList<>(columns);
		for (int i = idColumns; i < types.size(); i++) {
			if (Fetch.canBeLong(types.get(i))) {
				String cast = (types.get(i).kind() == ColumnType.Kind.BINARY) ? "" : "::text";
				sizes.add("coalesce(octet_length(" + columns.get(i) + cast + "), 0)::bigint");
				values.set(i, "case when spacer = 0 then " + columns.get(i) + " end");
			}
		}
		int rows = Fetch.rowsOf(types);
		if (sizes.isEmpty()) {
			return new Fetch(query, rows, 0);
		}
		String spacers = "least(" + rows + ", (" + String.join(" + ", sizes) + ") / " + Fetch.BYTES / rows + ")::int";
		return new Fetch(
				query.wrap("select " + Sql.list(values) + ", spacer from (select q.*, generate_series(" + spacers
						+ ", 0, -1) as spacer from (", " offset 0) q (" + Sql.list(columns) + ")) spaced"),
				rows, types.size() + 1);
	}

}
