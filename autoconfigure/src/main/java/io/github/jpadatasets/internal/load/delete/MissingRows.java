package io.github.jpadatasets.internal.load.delete;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.SpecFilter;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * The rows that one spec deletes: those that match its filter and that the load neither
 * inserted nor matched. With the filter {@code district = 42} and the dumped exercise 2,
 * they are the other exercises of that district.
 */
final class MissingRows {

	private static final int LARGE_STAGE_ROWS = 5000;

	private final StagedDump dump;

	private final ResolvedSpec spec;

	private final Filter filter;

	private final Scope.Overlay realValues;

	MissingRows(StagedDump dump, AssignedIds ids, ResolvedSpec spec, Scope.Overlay realValues) {
		this.realValues = realValues;
		this.dump = dump;
		this.spec = spec;
		this.filter = new SpecFilter(dump, ids, spec).filter();
	}

	ResolvedSpec spec() {
		return this.spec;
	}

	/** Returns the condition that a stored row matches the filter, dumped or not. */
	Sql matches(RowSource source) {
		return this.filter.matches(source, new Scope(this.dump.layout(), this.spec.source().isIncludeHidden(),
				this.dump.session().tenant(), this.realValues));
	}

	/**
	 * Returns the condition that the entity that a table's affected row is or belongs to
	 * is among these.
	 */
	Sql containEntityOf(TableRole role) {
		RowSource entity = new RowSource(this.spec.model().hierarchy().root(), "y");
		return entity.exists(
				ids().wrap(role.isEntityOf(Alias.AFFECTED, entity) + " and " + Sql.tuple(entity.key()) + " in (", ")"));
	}

	/** Returns the query for their ids, as {@code k0..}. It sees the state so far. */
	private Sql ids() {
		if (this.dump.isMerged()) {
			return matching((id) -> this.dump.isLost(this.spec.model().hierarchy(), id));
		}
		Stage stage = this.dump.findStage(this.spec.model().hierarchy());
		return matching((id) -> (stage != null)
				? stage.all().where(Sql.equal(stage.key(), id)).where(stage.isObject()).exist().not()
				: Condition.ALWAYS);
	}

	/**
	 * Hands over such a query that is cheap to run twice: to lock the rows, and to see
	 * which still match. A large staging table is searched only once.
	 */
	long withIdsToLock(ToLongFunction<Sql> use) {
		Stage stage = this.dump.findStage(this.spec.model().hierarchy());
		if (stage == null || this.dump.isMerged() || stage.rows() < LARGE_STAGE_ROWS) {
			return use.applyAsLong(ids());
		}
		List<Slot> idSlots = stage.hierarchy().idSlots();
		TemporaryTable found = this.dump.database()
			.temporary()
			.columns("k", this.dump.layout().types(idSlots))
			.index(TemporaryTable.numbered("k", idSlots.size()))
			.create();
		this.dump.database().prepare(found, this.dump.database().update(ids().wrap("insert into " + found + " ", "")));
		long result = use
			.applyAsLong(matching((id) -> Condition.of(Sql.tuple(id) + " in (select * from " + found + ")")));
		this.dump.database().release(List.of(found));
		return result;
	}

	private Sql matching(Function<List<String>, Condition> onId) {
		RowSource source = new RowSource(this.spec.model(), "r");
		return source.select(TemporaryTable.aliased(source.key(), "k"),
				matches(source).wrap("", " and " + onId.apply(source.key())));
	}

}
