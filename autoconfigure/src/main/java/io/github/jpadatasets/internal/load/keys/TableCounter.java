package io.github.jpadatasets.internal.load.keys;

import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * The row of a table generator. It is changed on a connection of its own, as Hibernate
 * does: a lock on it in the load's transaction would stop every insert of the
 * application, the caller's included.
 *
 * @param context the load's context
 * @param table the generator's table
 * @param row how to find the counter in it
 */
record TableCounter(UnitSession context, String table, KeyGenerator.CounterRow row) implements Sequence {

	@Override
	public String name() {
		return this.table;
	}

	@Override
	public Optional<Spent> spent() {
		Database database = this.context.database();
		Optional<Long> next = database.session().locksEveryRead()
				? this.context.unit()
					.withOwnConnection(this.context.entityManager(),
							(connection) -> read(database.on(connection), UnaryOperator.identity()))
				: read(database, UnaryOperator.identity());
		return next.flatMap((value) -> Spent.between(this.row.initial(), value));
	}

	@Override
	public void requireRights(long next) {
		// It takes the same rights as any other row.
	}

	@Override
	public void advanceTo(long next) {
		if (this.context.database().session().locksEveryRead()
				|| read(this.context.database(), UnaryOperator.identity()).filter((value) -> value >= next).isEmpty()) {
			change((value) -> Math.max(value, next));
		}
	}

	@Override
	public String reserve(long count) {
		long first = change((value) -> value + count * this.row.step());
		return "select " + first + " + n.v * " + this.row.step() + " as v from ("
				+ this.context.database().loadDialect().series(0, count - 1) + ") n";
	}

	/** Returns the value before the change. */
	private long change(LongUnaryOperator change) {
		return this.context.unit().withOwnConnection(this.context.entityManager(), (connection) -> {
			Database database = this.context.database().on(connection);
			Optional<Long> stored = read(database, database.loadDialect()::locking);
			long before = stored.orElse(this.row.initial());
			long after = change.applyAsLong(before);
			if (stored.isPresent()) {
				database.update(
						where().wrap("update " + this.table + " set " + this.row.valueColumn() + " = " + after, ""));
			}
			else {
				String segmentColumn = (this.row.segmentColumn() != null) ? ", " + this.row.segmentColumn() : "";
				database.update(new Sql("insert into " + this.table + " (" + this.row.valueColumn() + segmentColumn
						+ ") values (" + after + (segmentColumn.isEmpty() ? ")" : ", ?)"), where().parameters()));
			}
			return before;
		});
	}

	private Optional<Long> read(Database database, UnaryOperator<String> adapt) {
		Sql query = where().wrap("select " + this.row.valueColumn() + " from " + this.table, "");
		return database.glance(new Sql(adapt.apply(query.text()), query.parameters()), (rows) -> rows.getLong(1));
	}

	private Sql where() {
		return (this.row.segmentColumn() == null) ? Sql.of("") : Sql.of(" where " + this.row.segmentColumn() + " = ?",
				(statement, index) -> statement.setString(index, this.row.segment()));
	}

}
