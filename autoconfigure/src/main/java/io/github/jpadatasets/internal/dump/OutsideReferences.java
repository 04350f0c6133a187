package io.github.jpadatasets.internal.dump;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.TemporaryTable;
import io.github.jpadatasets.internal.format.Layout;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.support.Sql;

/**
 * Has the database count the references that leave a dump. A link into a model that is
 * dumped whole costs nothing.
 */
final class OutsideReferences {

	private final List<Selection> selections;

	private final Reached reached;

	private final Layout layout;

	private final Database database;

	private final Map<String, Long> counts = new LinkedHashMap<>();

	/**
	 * Prepares the counting.
	 * @param selections the rows that the dump's specs select
	 * @param reached the rows that came along with them
	 */
	OutsideReferences(List<Selection> selections, Reached reached, Layout layout) {
		this.selections = selections;
		this.reached = reached;
		this.layout = layout;
		this.database = layout.database();
	}

	/** Counts by link, for the objects of some specs. Links without any are left out. */
	Map<String, Long> count(List<Selection> holders, Steps steps) {
		Map<Step, List<Selection>> intoDump = new LinkedHashMap<>();
		for (Selection holder : holders) {
			List<Step> inRow = new ArrayList<>();
			for (Step step : steps.from(holder.model(), holder.scope().includeHidden())) {
				if (Selection.holdAll(this.selections, step.target()) || !steps.leadsToTable(step)) {
					continue;
				}
				this.counts.putIfAbsent(step.name(), 0L);
				if (step.via() == null && targetsOf(step).isEmpty()) {
					inRow.add(step);
				}
				else {
					intoDump.computeIfAbsent(step, (key) -> new ArrayList<>()).add(holder);
				}
				discountFollowed(holder, step);
			}
			countAll(holder, inRow);
		}
		intoDump.forEach(this::countUnselected);
		this.counts.values().removeIf((count) -> count <= 0);
		return this.counts;
	}

	private List<Selection> targetsOf(Step step) {
		return this.selections.stream()
			.filter((selection) -> selection.model().sharesRowsWith(step.target()) && !step.targetSlots().isEmpty())
			.toList();
	}

	/** One pass over the rows serves all their links into models without a spec. */
	private void countAll(Selection holder, List<Step> steps) {
		if (steps.isEmpty()) {
			return;
		}
		RowSource source = new RowSource(holder.model(), "r");
		Sql where = holder.matches(source);
		String select = Sql
			.list(steps.stream().map((step) -> "count(case when " + step.condition(source) + " then 1 end)").toList());
		this.database.stream(where.wrap("select " + select + " from " + source.from() + " where ", ""), (rows) -> {
			for (int i = 0; i < steps.size(); i++) {
				add(steps.get(i), rows.getLong(i + 1));
			}
		});
	}

	private void countUnselected(Step step, List<Selection> holders) {
		List<String> values = TemporaryTable.numbered("g.v", step.link().slots().size());
		List<Sql> conditions = new ArrayList<>(List.of(Sql.of("1 = 1")));
		for (Selection selection : targetsOf(step)) {
			RowSource target = new RowSource(selection.model(), "t");
			Sql selected = selection.matches(target);
			String equal = Sql.equal(target.columns(step.targetSlots()), values);
			conditions
				.add(selected.wrap("not exists (select 1 from " + target.from() + " where " + equal + " and ", ")"));
		}
		Sql held = Sql.join(" union all ", holders.stream().map((holder) -> valuesHeld(holder, step)).toList());
		add(step, this.database.number(Sql.join(" where ",
				List.of(held.wrap("select sum(g.n) from (", ") g"), Sql.join(" and ", conditions)))));
	}

	/** Grouping saves look-ups, and costs more than it saves where there are none. */
	private Sql valuesHeld(Selection holder, Step step) {
		RowSource source = new RowSource(holder.model(), "r");
		List<String> columns = step.columns(source);
		Sql where = holder.matches(source).wrap("", " and " + step.condition(source));
		boolean grouped = !this.database.dialect().joinsByHash();
		return where.wrap("select " + TemporaryTable.aliased(columns, "v") + (grouped ? ", count(*)" : ", 1")
				+ " as n from " + step.from(source) + " where ", grouped ? " group by " + Sql.list(columns) : "");
	}

	/** The database does not know which rows came along with other specs. */
	private void discountFollowed(Selection holder, Step step) {
		Hierarchy hierarchy = step.target().hierarchy();
		if (step.targetSlots().isEmpty()
				|| this.reached.groups().stream().noneMatch((group) -> group.model().hierarchy() == hierarchy)) {
			return;
		}
		KeyColumns key = new KeyColumns(hierarchy, this.layout);
		RowSource source = new RowSource(holder.model(), "r");
		RowSource target = new RowSource(step.target(), "t");
		String columns = Sql.list(target.key());
		Sql where = holder.matches(source);
		this.database
			.stream(where.wrap("select count(*), " + columns + " from " + step.joined(source, target) + " and ",
					" group by " + columns), (rows) -> {
						if (this.reached.cameAlong(hierarchy, key.read(rows, 2))) {
							add(step, -rows.getLong(1));
						}
					});
	}

	private void add(Step step, long references) {
		this.counts.merge(step.name(), references, Long::sum);
	}

}
