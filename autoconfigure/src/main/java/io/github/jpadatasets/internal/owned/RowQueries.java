package io.github.jpadatasets.internal.owned;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * Asks the database about sets of rows. Soft-deleted ones count, and ids are returned as
 * a dump writes them.
 */
final class RowQueries {

	private final UnitSession session;

	private final Scope scope;

	RowQueries(UnitSession session) {
		this.session = session;
		this.scope = session.scope(true);
	}

	/**
	 * Returns the rows that some owners claim, and that none of the known sets has.
	 * @param except the owners to pass over
	 */
	Query claimed(RowSet owners, Claim claim, Collection<RowSet> known, Collection<RowSet> except) {
		RowSource parents = new RowSource(narrower(owners.model(), claim.owner()), "p");
		RowSource children = new RowSource(claim.child(), "c");
		List<Sql> conditions = new ArrayList<>(this.scope.conditions(children));
		conditions.add(Sql.of(claim.joins(parents, children)));
		conditions.add(owners.filter().matches(parents, this.scope));
		conditions.addAll(inNone(parents, except));
		conditions.addAll(inNone(children, known));
		Sql where = Sql.join(" and ", conditions);
		return new Query(children, where.wrap(parents.from(where.text()) + claim.joinTable() + " cross join "
				+ children.from(where.text()) + " where ", ""));
	}

	/** Returns the rows of a set whose owner by a claim is in none of the known sets. */
	Query ownedElsewhere(RowSet rows, Claim claim, Collection<RowSet> known) {
		RowSource children = new RowSource(narrower(rows.model(), claim.child()), "c");
		List<Sql> conditions = new ArrayList<>(
				List.of(rows.filter().matches(children, this.scope), Sql.of(claim.refers(children))));
		for (RowSet owners : known) {
			if (owners.model().sharesRowsWith(claim.owner())) {
				RowSource parents = new RowSource(narrower(owners.model(), claim.owner()), "p");
				conditions.add(parents.exists(
						owners.filter().matches(parents, this.scope).wrap(claim.joins(parents, children) + " and ", ""))
					.wrap("not ", ""));
			}
		}
		conditions.addAll(inNone(children, known.stream().filter(RowSet::isSelected).toList()));
		Sql where = Sql.join(" and ", conditions);
		return new Query(children, where.wrap(children.from(where.text()) + claim.joinTable() + " where ", ""));
	}

	/** Returns the rows of a set, with or without the soft-deleted ones. */
	Query all(RowSet rows, boolean withSoftDeleted) {
		RowSource source = new RowSource(rows.model(), "c");
		return query(source, List.of(rows.filter().matches(source, this.session.scope(withSoftDeleted))));
	}

	/** Returns the live rows of a set whose path leads through a soft-deleted row. */
	Query belowSoftDeleted(RowSet rows) {
		Scope live = this.session.scope(false);
		RowSource source = new RowSource(rows.model(), "c");
		List<Sql> conditions = new ArrayList<>(live.conditions(source));
		conditions.add(rows.filter().matches(source, this.scope));
		conditions.add(rows.filter().excludes(source, live));
		return query(source, conditions);
	}

	private Query query(RowSource source, List<Sql> conditions) {
		Sql where = Sql.join(" and ", conditions);
		return new Query(source, where.wrap(source.from(where.text()) + " where ", ""));
	}

	private List<Sql> inNone(RowSource source, Collection<RowSet> sets) {
		return sets.stream()
			.filter((set) -> set.model().sharesRowsWith(source.model()))
			.map((set) -> set.filter().excludes(source, this.scope))
			.toList();
	}

	private static ModelPlan narrower(ModelPlan one, ModelPlan other) {
		return one.isA(other) ? one : other;
	}

	/** Rows that are yet to be asked for. */
	final class Query {

		private final RowSource source;

		private final Sql from;

		private Query(RowSource source, Sql from) {
			this.source = source;
			this.from = from;
		}

		long count() {
			return RowQueries.this.session.database().number(this.from.wrap("select count(*) from ", ""));
		}

		boolean exists() {
			return RowQueries.this.session.database().countUpTo(this.from, 1) > 0;
		}

		/** Streams the rows, as a driver would otherwise fetch them all at once. */
		Optional<Object> anyId() {
			AtomicReference<@Nullable Object> last = new AtomicReference<>();
			RowQueries.this.session.database().stream(select(), (rows) -> last.set(readId(rows)));
			return Optional.ofNullable(last.get());
		}

		List<Object> ids() {
			return RowQueries.this.session.database().list(select(), this::readId);
		}

		private Sql select() {
			return this.from.wrap("select " + Sql.list(this.source.key()) + " from ", "");
		}

		private Object readId(ResultSet rows) throws SQLException {
			BoundSchema layout = RowQueries.this.session.layout();
			Hierarchy hierarchy = this.source.model().hierarchy();
			return layout.plainId(hierarchy, layout.database().read(rows, 1, layout.types(hierarchy.idSlots())));
		}

	}

}
