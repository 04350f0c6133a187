package io.github.jpadatasets.internal.dump;

import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.keys.KeyIndex;
import io.github.jpadatasets.internal.keys.Spill;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that a step leads to, with one query for a batch of keys. A long chain
 * would take a query for each row. So once the queries have cost as much as reading all
 * of the step's references would, they are read, and the walk goes on in that copy.
 */
final class StepReader {

	/** The number of queries after which a copy is first considered. */
	private static final int FIRST_REVIEW = 16;

	/** How many references can be copied in the time of the cheapest query. */
	private static final int ROWS_PER_QUERY = 50;

	private static final int NANOS_PER_ROW = 2000;

	private static final int NANOS_PER_KEY = 5000;

	private static final int HIDDEN = 1;

	private static final int FOREIGN = 2;

	private static final int TYPE_UNIT = 4;

	private final Step step;

	private final Scope scope;

	private final Database database;

	private final Spill spill;

	private final KeyColumns holderKey;

	private final KeyColumns targetKey;

	private long queries;

	private long nanos;

	private long nextReview = FIRST_REVIEW;

	private @Nullable KeyIndex copy;

	StepReader(Step step, Scope scope, Spill spill) {
		this.step = step;
		this.scope = scope;
		this.database = scope.layout().database();
		this.spill = spill;
		this.holderKey = new KeyColumns(step.holder().hierarchy(), scope.layout());
		this.targetKey = new KeyColumns(step.target().hierarchy(), scope.layout());
	}

	int batchSize() {
		return this.holderKey.batchSize();
	}

	/** Hands over the rows that a spec's own rows lead to. */
	void read(Selection selection, Visitor visitor) {
		read(selection.model(), selection::matches, visitor);
	}

	/** Hands over the rows that those with these keys lead to, some more than once. */
	void read(List<Object> keys, Visitor visitor) {
		if (this.copy == null && this.queries == this.nextReview) {
			this.nextReview *= 2;
			this.copy = (!this.step.targetSlots().isEmpty() && isWorthCopying()) ? copy() : null;
		}
		KeyIndex references = this.copy;
		if (references != null) {
			this.database.cancellation().check();
			keys.forEach((key) -> references.forEachStartingWith(key,
					(pair, traits) -> visitor.visit(target(((List<?>) pair).get(1), traits))));
			return;
		}
		long start = System.nanoTime();
		read(this.step.holder(), (source) -> this.holderKey.among(source, keys), visitor);
		// What grows with the number of keys would not be saved by a copy.
		this.nanos += Math.max(0, System.nanoTime() - start - (long) NANOS_PER_KEY * keys.size());
		this.queries++;
	}

	private void read(ModelPlan model, Function<RowSource, Sql> condition, Visitor visitor) {
		RowSource source = new RowSource(model, "r");
		Sql where = condition.apply(source);
		if (this.step.targetSlots().isEmpty()) {
			refuseAny(source, where);
			return;
		}
		RowSource target = new RowSource(this.step.target(), "t");
		Sql select = traits(target).wrap("select distinct ", ", " + Sql.list(target.key()));
		this.database.stream(Sql.join(" from " + this.step.joined(source, target) + " and ", List.of(select, where)),
				(rows) -> visitor.visit(target(this.targetKey.read(rows, 2), rows.getInt(1))));
	}

	/** A refused mapping stops the dump only if a row of it is needed. */
	private void refuseAny(RowSource source, Sql where) {
		Sql held = where.wrap("", " and " + this.step.condition(source));
		if (this.database.number(held.wrap("select count(*) from " + this.step.from(source) + " where ", "")) > 0) {
			this.step.link().target().requireSupported();
			this.step.target().requireSupported();
		}
	}

	/** Counts no further than it must, as the table may be huge. */
	private boolean isWorthCopying() {
		long affordable = Math.max(this.queries * ROWS_PER_QUERY, this.nanos / NANOS_PER_ROW);
		RowSource holder = new RowSource(this.step.holder(), "r");
		String referrers = (this.step.via() != null) ? this.step.via().table() + " c"
				: (this.step.kind() == Step.Kind.INCLUDED) ? new RowSource(this.step.target(), "t").from()
						: holder.from();
		return this.database.number("select count(*) from (select 1 as one from " + referrers + " limit " + affordable
				+ ") x") < affordable;
	}

	private KeyIndex copy() {
		KeyIndex references = this.spill.newIndex();
		RowSource source = new RowSource(this.step.holder(), "r");
		RowSource target = new RowSource(this.step.target(), "t");
		Sql select = traits(target).wrap("select ", ", " + Sql.list(target.key()) + ", " + Sql.list(source.key()));
		this.database.stream(select.wrap("", " from " + this.step.joined(source, target)), (rows) -> {
			int traits = rows.getInt(1);
			references.update(
					List.of(this.holderKey.read(rows, 2 + this.targetKey.width()), this.targetKey.read(rows, 2)),
					(before) -> traits);
		});
		return references;
	}

	/**
	 * Returns a row's class, and whether it is hidden or another tenant's, as one number.
	 */
	private Sql traits(RowSource target) {
		Hierarchy hierarchy = target.model().hierarchy();
		String traits = "(" + target.type() + " + 1) * " + TYPE_UNIT + (hierarchy.hidesRows()
				? " + case when " + Sql.and(target.visibility()) + " then 0 else " + HIDDEN + " end" : "");
		Slot tenant = hierarchy.tenant();
		return (tenant == null || this.scope.tenant() == null) ? Sql.of(traits) : this.scope.boundTenant(tenant)
			.wrap(traits + " + case when " + target.column(tenant) + " = ", " then 0 else " + FOREIGN + " end");
	}

	/** A row of no known class counts as the link's target, and is refused when read. */
	private Target target(Object key, int traits) {
		int type = traits / TYPE_UNIT - 1;
		ModelPlan model = (type >= 0) ? this.step.target().hierarchy().models().get(type) : this.step.target();
		return new Target(model, key, (traits & HIDDEN) != 0, (traits & FOREIGN) != 0);
	}

	/**
	 * A row that a step leads to.
	 *
	 * @param model its class
	 * @param key its key
	 * @param hidden whether the application does not see it
	 * @param foreign whether it is another tenant's
	 */
	record Target(ModelPlan model, Object key, boolean hidden, boolean foreign) {
	}

	@FunctionalInterface
	interface Visitor {

		void visit(Target target);

	}

}
