package io.github.jpadatasets.internal.database.postgresql;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.sql.Sql;

import org.springframework.util.function.SingletonSupplier;

/**
 * One of PostgreSQL's sequences. {@code setval} survives a rollback, and holds no lock.
 */
final class PostgresSequence implements Sequence {

	private static final String STATE = """
			select seqrelid::regclass::text, seqincrement < 0, seqcache,
			  has_sequence_privilege(seqrelid, 'select, usage'), has_sequence_privilege(seqrelid, 'update')
			from pg_sequence where seqrelid = to_regclass(?)""";

	private final Database database;

	private final String name;

	private final Supplier<State> state = SingletonSupplier.of(this::read);

	PostgresSequence(Database database, String name) {
		this.database = database;
		this.name = name;
	}

	private State read() {
		return this.database
			.first(Sql.of(STATE, PostgresDialect.text(this.name)),
					(row) -> new State(row.getString(1), row.getBoolean(2), row.getLong(3), row.getBoolean(4),
							row.getBoolean(5)))
			.orElseThrow(() -> Sequence.missing(this.name));
	}

	@Override
	public String name() {
		return this.state.get().sql();
	}

	@Override
	public boolean descends() {
		return this.state.get().descends();
	}

	@Override
	public Optional<Spent> spent() {
		if (!this.state.get().mayRead()) {
			return Optional.empty();
		}
		return this.database
			.first(Sql.of("select seqstart, least(coalesce(pg_sequence_last_value(seqrelid)::numeric + seqincrement,"
					+ " seqstart), seqmax)::bigint from pg_sequence where seqincrement > 0 and seqrelid = "
					+ regclass()), (row) -> Spent.between(row.getLong(1), row.getLong(2)))
			.flatMap(Function.identity());
	}

	private String regclass() {
		return "'" + this.name.replace("'", "''") + "'::regclass";
	}

	/** An unused sequence does not tell its last value, so it counts as lagging. */
	private String ifLagging(long next) {
		return " from pg_sequence where seqrelid = " + regclass() + " and coalesce(pg_sequence_last_value(" + regclass()
				+ (descends() ? ") > " : ") < ") + next + " - seqincrement, true)";
	}

	@Override
	public void requireRights(long next) {
		State found = this.state.get();
		if (!found.mayRead() || (!found.mayMove() && this.database.number("select count(*)" + ifLagging(next)) > 0)) {
			throw new DatasetException(Reason.DATABASE, "The load must move the sequence " + name()
					+ ", and the role lacks a right on it. Grant USAGE and UPDATE, or set datasets.load.move-generators=false.");
		}
	}

	@Override
	public void advanceTo(long next) {
		String last = descends() ? "least(greatest(" + next + " - seqincrement, seqmin)"
				: "greatest(least(" + next + " - seqincrement, seqmax)";
		this.database
			.update("select setval(" + regclass() + ", " + last + ", nextval(" + regclass() + ")))" + ifLagging(next));
	}

	/**
	 * Altering a sequence, which only its owner may, empties each session's cache. It
	 * waits for all transactions that have used the sequence, which may wait for the load
	 * in turn.
	 */
	@Override
	public boolean dropCachedValues() {
		long cache = this.state.get().cache();
		if (cache == 1) {
			return true;
		}
		String timeout = this.database.first(Sql.of("show lock_timeout"), (row) -> row.getString(1)).orElseThrow();
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			this.database.update("set local lock_timeout = '500ms'; alter sequence " + name() + " cache " + cache
					+ "; set local lock_timeout = '" + timeout + "'");
			checkpoint.release();
			return true;
		}
		catch (SqlFailure ex) {
			checkpoint.rollback();
			return false;
		}
	}

	@Override
	public String reserve(long count) {
		return "select nextval(" + regclass() + ") as v from generate_series(1, " + count + ")";
	}

	private record State(String sql, boolean descends, long cache, boolean mayRead, boolean mayMove) {
	}

}
