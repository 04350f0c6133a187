package io.github.jpadatasets.internal.load.delete;

import java.util.List;
import java.util.Objects;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Rows of one table to which the same happens, as one count of the report.
 *
 * @param rows the rows
 * @param kind what happens to them
 * @param asked whether the dump asks for it, as it does for missing rows and orphans
 * @param columns the columns that change; none for rows that lose join rows
 * @param values the expressions for their new values; empty if they become null
 */
record DeletionEffect(AffectedRows rows, RowChange.Kind kind, boolean asked, List<String> columns,
		List<String> values) {

	static DeletionEffect deleted(AffectedRows rows, Origin origin) {
		return new DeletionEffect(rows, (origin == Origin.MISSING) ? RowChange.Kind.DELETED : RowChange.Kind.CASCADED,
				origin != Origin.CASCADED, List.of(), List.of());
	}

	static DeletionEffect nulled(AffectedRows rows, List<String> columns) {
		return new DeletionEffect(rows, RowChange.Kind.NULLED, false, columns, List.of());
	}

	/** The same where a foreign key's action may be {@code SET DEFAULT}. */
	static DeletionEffect reset(AffectedRows rows, List<String> columns, TableKeys.Action action) {
		if (action != TableKeys.Action.SET_DEFAULT) {
			return nulled(rows, columns);
		}
		// The branch that is never taken gives the default its column's type.
		List<String> defaults = columns.stream()
			.map((column) -> "case when 1 = 1 then "
					+ Objects.requireNonNullElse(rows.role().table().column(column).defaultSql(), "null") + " else "
					+ Alias.AFFECTED + "." + column + " end")
			.toList();
		return new DeletionEffect(rows, RowChange.Kind.NULLED, false, columns, defaults);
	}

	static DeletionEffect updated(AffectedRows rows, List<String> columns, List<String> values) {
		return new DeletionEffect(rows, RowChange.Kind.UPDATED, false, columns, values);
	}

	TableRole role() {
		return this.rows.role();
	}

	boolean keepsRows() {
		return this.kind == RowChange.Kind.NULLED || this.kind == RowChange.Kind.UPDATED;
	}

	/** Returns this effect without the rows that meet a condition. */
	DeletionEffect without(Sql condition) {
		return only(condition.wrap("not (", ")"));
	}

	/** Returns this effect with only the rows that meet a condition. */
	DeletionEffect only(Sql condition) {
		return new DeletionEffect(this.rows.where(condition), this.kind, this.asked, this.columns, this.values);
	}

}
