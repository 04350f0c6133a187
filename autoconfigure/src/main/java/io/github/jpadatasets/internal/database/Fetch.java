package io.github.jpadatasets.internal.database;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * How the rows of a query are fetched so that few megabytes of them wait in the driver,
 * beside the largest one.
 *
 * @param query the query to run
 * @param rows how many rows a fetch brings
 * @param spacerColumn the column that is above zero in rows that only fill a fetch up, or
 * zero if there are no such rows
 */
public record Fetch(Sql query, int rows, int spacerColumn) {

	/** What a fetch should hold at most. */
	public static final int BYTES = 8 << 20;

	private static final int MOST_ROWS = 2000;

	/** The size of a fetch where nothing tells how long values are. */
	private static final int FEW_ROWS = 32;

	/** Text of this many characters is short, however full its column is. */
	private static final int SHORT_VALUE = 1024;

	private static final int FIXED_BYTES = 32;

	/** Fetches by the declared sizes alone. */
	static Fetch plain(Sql query, List<ColumnType> types) {
		return new Fetch(query, types.stream().anyMatch(Fetch::canBeLong) ? FEW_ROWS : rowsOf(types), 0);
	}

	/** Returns whether a type's declared size says too little about its values. */
	public static boolean canBeLong(ColumnType type) {
		return switch (type.kind()) {
			case TEXT, BINARY -> type.size() > SHORT_VALUE;
			case JSON, ARRAY -> true;
			case OTHER -> type.labels().isEmpty();
			default -> false;
		};
	}

	/** Returns how many rows fit into a fetch, but for the values that can be long. */
	public static int rowsOf(List<ColumnType> types) {
		long bytes = types.stream()
			.mapToLong((type) -> FIXED_BYTES + ((!canBeLong(type)
					&& (type.kind() == ColumnType.Kind.TEXT || type.kind() == ColumnType.Kind.BINARY))
							? 2L * type.size() : 0))
			.sum();
		return (int) Math.max(1, Math.min(MOST_ROWS, BYTES / bytes));
	}

	boolean isSpacer(ResultSet row) throws SQLException {
		return this.spacerColumn > 0 && row.getInt(this.spacerColumn) > 0;
	}

}
