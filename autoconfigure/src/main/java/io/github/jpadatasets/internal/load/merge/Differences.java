package io.github.jpadatasets.internal.load.merge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Where the rows of one side differ from those with the same ids on another, as far as
 * both give their fields. The conditions are for a query that joins the two. Collections
 * are compared once, when this is made, so the first side should be the smaller.
 */
final class Differences {

	private final Side one;

	private final Side other;

	private final List<MergeField> fields;

	private final Map<CollectionPlan, RowSet> owners = new HashMap<>();

	Differences(Side one, Side other, List<MergeField> fields, RowSets sets) {
		this.one = one;
		this.other = other;
		this.fields = fields;
		for (CollectionStage collection : one.stage().collections()) {
			if (other.stage().findCollection(collection.plan()) != null) {
				RowSet differing = sets.empty();
				differing.add(Sql.of(differingOwners(collection)));
				this.owners.put(collection.plan(), differing);
			}
		}
	}

	private String differingOwners(CollectionStage collection) {
		List<String> values = comparableValues(collection);
		Rows pairs = this.one.all().join(this.other.from(), this.one.sameId(this.other));
		return "select u.seq from ("
				+ Rows.of(collection.table() + " e").select("e.seq, 1 as d, " + TemporaryTable.aliased(values, "v"))
				+ " union all "
				+ this.other.withElements(pairs, collection.plan()).select(this.one.seq() + ", -1, " + Sql.list(values))
				+ ") u group by u.seq, " + Sql.list(TemporaryTable.numbered("u.v", values.size()))
				+ " having sum(u.d) <> 0";
	}

	/** Returns what tells the elements {@code e} of one owner apart. */
	static List<String> comparableValues(CollectionStage collection) {
		BoundSchema layout = collection.owner().layout();
		return collection.valueSlots()
			.stream()
			.map((slot) -> layout.database().values().comparable("e." + Stage.name(slot), layout.type(slot)))
			.toList();
	}

	Condition in(MergeField field) {
		return field.any(
				(slot) -> this.one.gives(slot).and(this.other.gives(slot)).and(this.one.differs(slot, this.other)),
				(plan) -> this.owners.containsKey(plan) ? this.one.gives(plan)
					.and(this.other.gives(plan))
					.and(this.owners.get(plan).has(this.one.seq())) : Condition.NEVER);
	}

	Condition inAny(Predicate<MergeField> wanted) {
		return Condition.any(this.fields.stream().filter(wanted).map(this::in).toList());
	}

	/** Returns the condition that the rows differ in more than when they were changed. */
	Condition inContent() {
		return inAny((field) -> !field.isLastModified()).or(inClass());
	}

	/** An object without {@code exact} does not say that its row is of no subclass. */
	Condition inClass() {
		return (this.one.stage().hierarchy().models().size() == 1) ? Condition.NEVER
				: Condition.of(this.one.model() + " <> " + this.other.model())
					.and(includes(this.one, this.other).not())
					.and(includes(this.other, this.one).not());
	}

	private static Condition includes(Side general, Side specific) {
		return general.hasFlag(Stage.EXACT)
			.not()
			.and(Condition.any(general.stage()
				.labels()
				.stream()
				.filter((label) -> label.family().size() > 1)
				.map((label) -> general.isOf(label::equals).and(specific.isOf((model) -> model.isA(label))))
				.toList()));
	}

	/** Returns the condition that the first side gives what the other does not. */
	Condition unknownToOther(MergeField field) {
		return field.any((slot) -> this.one.gives(slot).and(this.other.gives(slot).not()),
				(plan) -> this.one.gives(plan).and(this.other.gives(plan).not()));
	}

}
