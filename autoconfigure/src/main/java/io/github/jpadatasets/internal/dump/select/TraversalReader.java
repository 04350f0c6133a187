package io.github.jpadatasets.internal.dump.select;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RecursiveQueries;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spill.KeyIndex;
import io.github.jpadatasets.internal.spill.Spill;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that a traversal leads to, with one query for a batch of ids. A long
 * chain would take a query for each row. So it looks ahead where the database can
 * recurse. And once the queries have cost as much as reading all of the traversal's
 * references would, those are read, and the walk goes on in that copy.
 * <p>
 * For {@code employee.manager} from employee 9, the first queries bring one manager each.
 * From the fifth on, one recursive query brings the next 64, then 128, and so on.
 */
final class TraversalReader {

	/** The number of queries after which a copy is first considered. */
	private static final int FIRST_REVIEW = 16;

	/** The number of queries that most trees are done in. */
	private static final int FIRST_LOOK_AHEAD = 4;

	/** How many references can be copied in the time of the cheapest query. */
	private static final int ROWS_PER_QUERY = 50;

	private static final int NANOS_PER_ROW = 2000;

	private static final int NANOS_PER_ID = 5000;

	private static final String CHAIN = "jpads_chain";

	private static final int SOFT_DELETED = 1;

	private static final int OTHER_TENANT = 2;

	private static final int TYPE_UNIT = 4;

	private final Traversal traversal;

	private final Scope scope;

	private final Database database;

	private final Spill spill;

	private final IdColumns originIds;

	private final IdColumns targetIds;

	private long queries;

	private long nanos;

	private long nextReview = FIRST_REVIEW;

	private @Nullable KeyIndex copy;

	private final LookAhead ahead = new LookAhead();

	/** Set where the references form chains, and the database can recurse. */
	private final @Nullable RecursiveQueries recursion;

	TraversalReader(Traversal traversal, Scope scope, Spill spill) {
		this.traversal = traversal;
		this.scope = scope;
		this.database = scope.layout().database();
		this.spill = spill;
		this.originIds = new IdColumns(traversal.origin().hierarchy(), scope.layout());
		this.targetIds = new IdColumns(traversal.target().hierarchy(), scope.layout());
		this.recursion = traversal.formsChains() ? this.database.dialect().recursiveQueries().orElse(null) : null;
	}

	int batchSize() {
		return this.originIds.batchSize();
	}

	/** Hands over the rows that a spec's own rows lead to. */
	void read(Selection selection, Visitor visitor) {
		read(selection.model(), selection::matches, visitor);
	}

	/** Hands over the rows that those with these ids lead to, some more than once. */
	void read(List<Object> ids, Visitor visitor) {
		if (this.copy == null && this.queries >= this.nextReview) {
			this.nextReview *= 2;
			this.copy = (!this.traversal.targetSlots().isEmpty() && !this.traversal.isInsideValues()
					&& isWorthCopying()) ? copy() : null;
		}
		KeyIndex references = this.copy;
		if (references != null) {
			this.database.cancellation().check();
			ids.forEach((key) -> references.forEachStartingWith(key,
					(pair, traits) -> visitor.visit(target(((List<?>) pair).get(1), traits))));
			return;
		}
		List<Object> open = (this.recursion != null) ? readAhead(this.recursion, ids, visitor) : ids;
		if (!open.isEmpty()) {
			long start = System.nanoTime();
			read(this.traversal.origin(), (source) -> this.originIds.among(source, open), visitor);
			// What grows with the number of ids would not be saved by a copy.
			this.nanos += Math.max(0, System.nanoTime() - start - (long) NANOS_PER_ID * open.size());
			this.queries++;
		}
	}

	/** Returns the ids that are left to ask for, such as that of a chain's last row. */
	private List<Object> readAhead(RecursiveQueries recursion, List<Object> ids, Visitor visitor) {
		List<Object> unknown = this.ahead.answer(ids, visitor);
		if (unknown.isEmpty() || this.queries < FIRST_LOOK_AHEAD || !LookAhead.suits(unknown)) {
			return unknown;
		}
		readChain(recursion, unknown, this.ahead.restart());
		this.queries++;
		return this.ahead.answer(unknown, visitor);
	}

	/**
	 * Reads the next pairs along a chain. Each row hands on what it refers to as
	 * {@code v0..}, so that the next row is one look-up.
	 */
	private void readChain(RecursiveQueries recursion, List<Object> ids, int rows) {
		RowSource target = this.traversal.targetRows();
		List<String> key = target.key();
		String holds = this.traversal.condition(target);
		String onward = Sql.list(this.traversal.columns(target)
			.stream()
			.map((column) -> "case when " + holds + " then " + column + " end")
			.toList());
		Sql traits = traits(target);
		String isTarget = Sql.and(target.membership());
		Sql among = this.targetIds.among(target, ids);
		String from = target.from(onward, traits.text(), isTarget, among.text());
		List<String> reached = TemporaryTable.numbered("t", key.size());
		List<String> left = TemporaryTable.numbered("k", key.size());
		List<String> referred = TemporaryTable.numbered("v", key.size());
		Sql start = among.wrap(
				"select -1, " + Sql.list(key) + ", " + Sql.list(key) + ", " + onward + " from " + from + " where ", "");
		Sql further = traits.wrap("select ",
				", " + Sql.list(key) + ", " + Sql.list(Sql.qualify("w", reached)) + ", " + onward + " from " + CHAIN
						+ " w join " + from + " on " + Sql.equal(key, Sql.qualify("w", referred)) + " where "
						+ isTarget);
		Pairs pairs = new Pairs(Sql.of("traits"), reached, left);
		List<String> columns = Stream.of(List.of("traits"), reached, left, referred).flatMap(List::stream).toList();
		String result = pairs.select.from(Sql.of(CHAIN + " where traits >= 0")).text();
		pairs.read(recursion.firstRows(CHAIN, columns, start, further, result, rows),
				(origin, next, nextTraits) -> this.ahead.add(origin, target(next, nextTraits)));
	}

	private void read(ModelPlan model, Function<RowSource, Sql> condition, Visitor visitor) {
		RowSource source = Selection.rowsOf(model);
		Sql where = condition.apply(source);
		if (this.traversal.targetSlots().isEmpty()) {
			refuseAny(source, where);
			return;
		}
		RowSource target = this.traversal.targetRows();
		SelectList select = new SelectList();
		int traits = select.add(traits(target));
		int id = select.add(target.key());
		Database.RowHandler handler = (rows) -> visitor
			.visit(target(this.targetIds.read(rows, id), rows.getInt(traits)));
		if (this.traversal.isInsideValues()) {
			ValueReader values = new ValueReader(this.traversal, this.scope.layout());
			String isTarget = " and " + Sql.and(target.membership());
			values.forEachBatch(source, where, (batch) -> {
				Sql among = values.among(target, batch);
				this.database.stream(
						select
							.from(among.wrap(target.from(select.text(), among.text(), isTarget) + " where ", isTarget)),
						handler);
			});
			return;
		}
		Sql rest = where.wrap(this.traversal.joined(source, target, select.text() + " " + where.text()) + " and ",
				" order by " + Sql.list(target.key()));
		this.database.stream(select.distinctFrom(rest), handler);
	}

	/** A refused mapping stops the dump only if a row of it is needed. */
	private void refuseAny(RowSource source, Sql where) {
		Sql held = where.wrap("", " and " + this.traversal.condition(source));
		if (this.database.number(
				held.wrap("select count(*) from " + this.traversal.from(source, held.text()) + " where ", "")) > 0) {
			this.traversal.association().target().requireSupported();
			this.traversal.target().requireSupported();
		}
	}

	/** Counts no further than it must, as the table may be huge. */
	private boolean isWorthCopying() {
		long affordable = Math.max(this.queries * ROWS_PER_QUERY, this.nanos / NANOS_PER_ROW);
		return this.database.countUpTo(Sql.of(this.traversal.referringTable()), affordable) < affordable;
	}

	private KeyIndex copy() {
		KeyIndex references = this.spill.newIndex();
		RowSource source = this.traversal.originRows();
		RowSource target = this.traversal.targetRows();
		Pairs pairs = new Pairs(traits(target), target.key(), source.key());
		pairs.read(pairs.select.from(Sql.of(this.traversal.joined(source, target, pairs.select.text()))),
				(key, next, traits) -> references.update(List.of(key, next), (before) -> traits));
		return references;
	}

	/**
	 * Returns a row's class, and whether it is soft-deleted or another tenant's, as one
	 * number.
	 */
	private Sql traits(RowSource target) {
		Hierarchy hierarchy = target.model().hierarchy();
		String traits = "(" + target.type() + " + 1) * " + TYPE_UNIT + (hierarchy.hasSoftDeletedRows()
				? " + case when " + Sql.and(target.visibility()) + " then 0 else " + SOFT_DELETED + " end" : "");
		Slot tenant = hierarchy.tenant();
		return (tenant == null || this.scope.tenant() == null) ? Sql.of(traits) : this.scope.boundTenant(tenant)
			.wrap(traits + " + case when " + target.column(tenant) + " = ", " then 0 else " + OTHER_TENANT + " end");
	}

	/**
	 * A row of no known class counts as the association's target, and is refused when
	 * read.
	 */
	private Target target(Object key, int traits) {
		int type = traits / TYPE_UNIT - 1;
		ModelPlan model = (type >= 0) ? this.traversal.target().hierarchy().models().get(type)
				: this.traversal.target();
		return new Target(model, key, (traits & SOFT_DELETED) != 0, (traits & OTHER_TENANT) != 0);
	}

	/**
	 * A row that a traversal leads to.
	 *
	 * @param model its class
	 * @param key its id
	 * @param softDeleted whether it is soft-deleted
	 * @param otherTenant whether it is another tenant's
	 */
	record Target(ModelPlan model, Object key, boolean softDeleted, boolean otherTenant) {
	}

	/** The result of a query for references: each with the ids of both its ends. */
	private final class Pairs {

		private final SelectList select = new SelectList();

		private final int traits;

		private final int targetId;

		private final int originId;

		Pairs(Sql traits, List<String> targetId, List<String> originId) {
			this.traits = this.select.add(traits);
			this.targetId = this.select.add(targetId);
			this.originId = this.select.add(originId);
		}

		void read(Sql query, PairHandler handler) {
			TraversalReader reader = TraversalReader.this;
			reader.database.stream(query, (rows) -> handler.handle(reader.originIds.read(rows, this.originId),
					reader.targetIds.read(rows, this.targetId), rows.getInt(this.traits)));
		}

	}

	@FunctionalInterface
	private interface PairHandler {

		void handle(Object originId, Object targetId, int traits);

	}

	@FunctionalInterface
	interface Visitor {

		void visit(Target target);

	}

}
