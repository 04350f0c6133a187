package io.github.jpadatasets.internal.dump.outside;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.dump.select.IdColumns;
import io.github.jpadatasets.internal.dump.select.ReachedRows;
import io.github.jpadatasets.internal.dump.select.Selection;
import io.github.jpadatasets.internal.dump.select.Traversal;
import io.github.jpadatasets.internal.dump.select.ValueReader;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Has the database count the references of a traversal that leave a dump.
 */
final class ReferenceQueries {

	private final ReachedRows reached;

	private final BoundSchema layout;

	private final Database database;

	ReferenceQueries(ReachedRows reached, BoundSchema layout) {
		this.reached = reached;
		this.layout = layout;
		this.database = layout.database();
	}

	/**
	 * Counts.
	 * @param origins the rows that hold the references
	 * @param targets the dump's rows of the model that they refer to
	 */
	long count(Traversal traversal, List<Selection> origins, List<Selection> targets) {
		if (traversal.isInsideValues()) {
			return countInsideValues(traversal, origins, targets);
		}
		List<String> values = TemporaryTable.numbered("g.v", traversal.association().slots().size());
		List<Sql> conditions = new ArrayList<>(List.of(Condition.ALWAYS.toSql()));
		for (Selection selection : targets) {
			RowSource target = new RowSource(selection.model(), "t");
			Sql selected = selection.matches(target);
			String equal = Sql.equal(target.columns(traversal.targetSlots()), values);
			conditions.add(target.exists(selected.wrap(equal + " and ", "")).wrap("not ", ""));
		}
		Sql referring = Sql.join(" union all ",
				origins.stream().map((origin) -> referringValues(origin, traversal)).toList());
		long unselected = this.database.number(Sql.join(" where ",
				List.of(referring.wrap("select sum(g.n) from (", ") g"), Sql.join(" and ", conditions))));
		boolean anyFollowed = targets.stream().anyMatch((target) -> target.followed() != null);
		return unselected
				- (anyFollowed ? origins.stream().mapToLong((origin) -> followed(origin, traversal)).sum() : 0);
	}

	private long countInsideValues(Traversal traversal, List<Selection> origins, List<Selection> targets) {
		Hierarchy hierarchy = traversal.target().hierarchy();
		ValueReader values = new ValueReader(traversal, this.layout);
		IdColumns key = new IdColumns(hierarchy, this.layout);
		AtomicLong references = new AtomicLong();
		for (Selection origin : origins) {
			values.forEachBatch(origin.rows(), origin.matches(origin.rows()), (batch) -> {
				batch.keySet().removeIf((id) -> this.reached.wasAdded(hierarchy, id));
				for (Selection selection : targets) {
					RowSource target = selection.rows();
					if (!batch.isEmpty()) {
						Sql where = Sql.join(" and ", List.of(values.among(target, batch), selection.matches(target)));
						this.database.stream(target.select(Sql.list(target.key()), where),
								(rows) -> batch.remove(key.read(rows, 1)));
					}
				}
				batch.values().forEach(references::addAndGet);
			});
		}
		return references.get();
	}

	/** Grouping saves look-ups, and costs more than it saves where there are none. */
	private Sql referringValues(Selection origin, Traversal traversal) {
		RowSource source = origin.rows();
		List<String> columns = traversal.columns(source);
		Sql where = origin.matches(source).wrap("", " and " + traversal.condition(source));
		boolean grouped = !this.database.dialect().joinsByHash();
		return where.wrap(
				"select " + TemporaryTable.aliased(columns, "v") + (grouped ? ", count(*)" : ", 1") + " as n from "
						+ traversal.from(source, Sql.list(columns) + " " + where.text()) + " where ",
				grouped ? " group by " + Sql.list(columns) : "");
	}

	/** The database does not know which rows were added by following other specs. */
	private long followed(Selection origin, Traversal traversal) {
		Hierarchy hierarchy = traversal.target().hierarchy();
		IdColumns key = new IdColumns(hierarchy, this.layout);
		RowSource source = origin.rows();
		RowSource target = traversal.targetRows();
		SelectList select = new SelectList();
		int count = select.add("count(*)");
		int id = select.add(target.key());
		Sql where = origin.matches(source);
		AtomicLong references = new AtomicLong();
		this.database.stream(select.from(where.wrap(traversal.joined(source, target, where.text()) + " and ",
				" group by " + Sql.list(target.key()))), (rows) -> {
					if (this.reached.wasAdded(hierarchy, key.read(rows, id))) {
						references.addAndGet(rows.getLong(count));
					}
				});
		return references.get();
	}

}
