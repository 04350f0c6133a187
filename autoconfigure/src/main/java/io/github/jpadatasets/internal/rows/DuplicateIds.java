package io.github.jpadatasets.internal.rows;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Refuses models in which an id does not stand for one row. A load would merge such rows,
 * or write and delete both. A primary key does not always rule them out: a partitioned
 * table may have {@code (id, created)}, and each table of a {@code TABLE_PER_CLASS}
 * hierarchy has its own.
 */
public final class DuplicateIds {

	private DuplicateIds() {
	}

	/**
	 * Refuses two mapped tables of which one shows the rows of the other too, as under
	 * PostgreSQL's {@code INHERITS}.
	 */
	public static void refuseNestedTables(Collection<ModelPlan> models, Database database) {
		Map<String, ModelPlan> mappers = new LinkedHashMap<>();
		List<StoredTable> tables = new ArrayList<>();
		for (ModelPlan model : models.stream().flatMap((each) -> each.family().stream()).toList()) {
			for (TablePlan plan : model.isSubselect() ? List.<TablePlan>of() : model.tables()) {
				StoredTable table = database.findTable(plan.name());
				if (table != null && mappers.putIfAbsent(table.sql(), model) == null) {
					tables.add(table);
				}
			}
		}
		for (StoredTable table : (tables.size() > 1) ? tables : List.<StoredTable>of()) {
			for (String below : database.descendants(table)) {
				ModelPlan other = mappers.get(below);
				if (other != null) {
					ModelPlan model = Objects.requireNonNull(mappers.get(table.sql()));
					throw new DatasetException(Reason.UNSUPPORTED,
							model + " cannot be dumped or loaded together with " + other + ": its table "
									+ table.display() + " shows the rows of " + below
									+ " too, so each of those would count twice. "
									+ ((model.hierarchy() == other.hierarchy())
											? "Hibernate does not need the inheritance: alter table " + below
													+ " no inherit " + table.sql() + "."
											: "Leave one of the two out."),
							model.label(), null, null, null);
				}
			}
		}
	}

	/**
	 * Returns whether a unique key keeps two rows of a table from sharing these values.
	 */
	public static boolean areRuledOut(StoredTable table, List<String> idColumns, Database database) {
		List<String> columns = table.sqlNames(idColumns);
		return database.keys(table).unique().stream().anyMatch((key) -> columns.containsAll(key.columns()))
				&& database.descendants(table).isEmpty();
	}

	/** Returns whether a hierarchy's rows are in several tables, side by side. */
	public static boolean spanTables(Hierarchy hierarchy) {
		return hierarchy.isUnion() && hierarchy.tables().size() > 1;
	}

	/**
	 * Returns one of some ids that several stored rows of a hierarchy have.
	 * @param ids the expressions for the parts of the id
	 * @param from what they are selected from
	 * @param where the condition, under which no id comes twice
	 */
	public static Optional<Object> findAmong(Hierarchy hierarchy, List<String> ids, String from, Sql where,
			BoundSchema layout) {
		RowSource stored = new RowSource(hierarchy.root(), "twice");
		SelectList select = new SelectList();
		int id = select.add(stored.key());
		String membership = Sql.and(stored.membership());
		Sql rows = where.wrap(from + " join " + stored.from(membership) + " on " + Sql.equal(stored.key(), ids)
				+ " where " + membership + " and ", " group by " + select.text() + " having count(*) > 1");
		return layout.database()
			.first(select.from(rows), (row) -> layout.plainId(hierarchy,
					layout.database().read(row, id, layout.types(hierarchy.idSlots()))));
	}

	/** Fails if {@link #findAmong} finds an id among all of some rows. */
	public static void refuseAmong(Hierarchy hierarchy, List<String> ids, String from, BoundSchema layout) {
		findAmong(hierarchy, ids, from, Condition.ALWAYS.toSql(), layout).ifPresent((id) -> {
			throw refusal(hierarchy.root(), id);
		});
	}

	public static DatasetException refusal(ModelPlan model, Object id) {
		return new DatasetException(Reason.CONSTRAINT, "Several stored rows of " + model + " have the id "
				+ Json.show(id)
				+ ", so a load could not tell them apart. Give each its own id, or map all columns of the primary key as the id.",
				model.label(), id, null, null);
	}

}
