package io.github.jpadatasets.internal.load.merge;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Merges a set, bag or map that both sides changed. If the base has the tags 1 and 2, the
 * dump 1 and 3, and the database 1, 2 and 4, the result has 1, 3 and 4.
 * <p>
 * Each distinct element is counted on each side. A member is an element, or in a map all
 * elements with one key, and is taken from one side as often as that side has it.
 */
final class MemberMerge {

	private final Merge merge;

	private final MergedRows rows;

	private final CollectionPlan plan;

	private final CollectionStage collection;

	MemberMerge(Merge merge, MergedRows rows, CollectionPlan plan) {
		this.merge = merge;
		this.rows = rows;
		this.plan = plan;
		this.collection = Objects.requireNonNull(rows.dump().stage().findCollection(plan));
	}

	/** Adds the merged elements, and returns the owners with a member in conflict. */
	RowSet run(RowSet owners) {
		Database database = this.merge.database();
		TemporaryTable.Builder builder = database.temporary();
		Stream.of("seq", "dump_n", "stored_n", "in_dump", "in_stored", "by_dump", "by_target", "apart")
			.forEach((column) -> builder.column(column, ColumnType.BIGINT));
		TemporaryTable members = builder.create();
		database.prepare(members,
				database
					.update("insert into " + members + " select g.seq, g.dump_n, g.stored_n, g.in_dump, g.in_stored, "
							+ differs("in_dump", "in_base") + ", " + differs("in_stored", "in_base") + ", "
							+ differs("in_dump", "in_stored") + " from (" + counts(owners) + ") g"));
		Side dump = this.rows.dump();
		Condition conflict = Condition.of("g.by_dump = 1 and g.by_target = 1 and g.apart = 1");
		Condition fromDump = Condition.of("g.by_dump = 1")
			.and(conflict.not().or(this.merge.conflicts().answers().is(dump, Kind.CHANGED, Answer.DUMP)));
		Rows all = Rows.of(members + " g").join(dump.from(), dump.seq() + " = g.seq");
		take(all.where(fromDump), dump, "dump");
		take(all.where(fromDump.not()), this.rows.stored(), "stored");
		return this.merge.sets().of(Rows.of(members + " g").where(conflict), "g.seq");
	}

	private String counts(RowSet owners) {
		List<String> values = Differences.comparableValues(this.collection);
		Side dump = this.rows.dump();
		Function<Side, Rows> elements = (side) -> side.withElements(
				side.equals(dump) ? owners.in(dump) : owners.in(dump).join(side.from(), side.sameId(dump)), this.plan);
		String list = ", e.n, " + TemporaryTable.aliased(values, "v");
		String groups = "u.seq, " + Sql.list(TemporaryTable.numbered("u.v", values.size()));
		return "select " + groups + ", sum(u.d) as in_dump, sum(u.b) as in_base, sum(u.x) as in_stored,"
				+ " max(u.d * u.n) as dump_n, max(u.x * u.n) as stored_n from ("
				+ elements.apply(dump).select(dump.seq() + ", 1 as d, 0 as b, 0 as x" + list) + " union all "
				+ elements.apply(this.rows.base()).select(dump.seq() + ", 0, 1, 0" + list) + " union all "
				+ elements.apply(this.rows.stored()).select(dump.seq() + ", 0, 0, 1" + list) + ") u group by " + groups;
	}

	/** Returns 1 if two sides do not have the same of a member. */
	private String differs(String one, String other) {
		String differs = "case when g." + one + " <> g." + other + " then 1 else 0 end";
		Shape key = this.plan.index();
		return (key == null) ? differs
				: "max(" + differs + ") over (partition by g.seq, "
						+ Sql.list(key.slots()
							.stream()
							.filter(this.collection.valueSlots()::contains)
							.map((slot) -> "g.v" + this.collection.valueSlots().indexOf(slot))
							.toList())
						+ ")";
	}

	private void take(Rows members, Side side, String name) {
		Rows elements = members.join(Objects.requireNonNull(side.stage().findCollection(this.plan)).table() + " e",
				"e.n = g." + name + "_n");
		long most = this.merge.database().number(members.select("max(g.in_" + name + ")"));
		for (long copy = 1; copy <= Math.max(1, most); copy++) {
			this.rows.addElements(this.plan, elements.where("g.in_" + name + " >= " + copy));
		}
	}

}
