package io.github.jpadatasets.internal.database.mysql;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * One of MariaDB's sequences. {@code ALTER SEQUENCE} would commit; {@code setval} does
 * not, and never goes backwards.
 *
 * @param database where it is
 * @param name its name, ready for SQL
 */
record MariaDbSequence(Database database, String name) implements Sequence {

	private static final int PROBES_PER_QUERY = 1000;

	private static final int MOST_PROBES = 100_000;

	@Override
	public void requireRights(long next) {
		if (this.database.findTable(this.name) == null) {
			throw Sequence.missing(this.name);
		}
	}

	@Override
	public boolean descends() {
		return select("increment") < 0;
	}

	@Override
	public Optional<Spent> spent() {
		try {
			long start = select("start_value");
			long end = select("next_not_cached_value");
			long cached = select("cache_size * increment");
			if (end <= start) {
				return Optional.empty();
			}
			return Spent.between(start, (cached > MOST_PROBES) ? end : findNext(Math.max(start, end - cached), end));
		}
		catch (SqlFailure ex) {
			if (!MySqlFailures.ACCESS_DENIED.equals(ex.state())) {
				throw ex;
			}
			return Optional.empty();
		}
	}

	/**
	 * The server shows only where its cache ends. But {@code setval} answers null below
	 * the next value, and changes nothing at it, so counting up finds that value.
	 */
	private long findNext(long from, long end) {
		for (long low = from; low < end; low += PROBES_PER_QUERY) {
			String probes = LongStream.range(low, Math.min(end, low + PROBES_PER_QUERY))
				.mapToObj((value) -> "setval(" + this.name + ", " + value + ", 0)")
				.collect(Collectors.joining(", ", "select coalesce(", ", " + end + ")"));
			long found = this.database.glance(Sql.of(probes), (row) -> row.getLong(1)).orElseThrow();
			if (found < end) {
				return found;
			}
		}
		return end;
	}

	@Override
	public void advanceTo(long next) {
		long within = select("greatest(minimum_value, least(maximum_value, " + next + "))");
		try {
			this.database.update("do setval(" + this.name + ", " + within + ", 0)");
		}
		catch (SqlFailure ex) {
			if (!MySqlFailures.ACCESS_DENIED.equals(ex.state())) {
				throw ex;
			}
			throw new DatasetException(Reason.DATABASE, "The load must move the sequence " + this.name + ": "
					+ ex.reason() + ". Grant SELECT and INSERT on it, or set datasets.load.move-generators=false.", ex);
		}
	}

	private long select(String expression) {
		requireRights(0);
		return this.database.glance(Sql.of("select " + expression + " from " + this.name), (row) -> row.getLong(1))
			.orElseThrow();
	}

	@Override
	public String reserve(long count) {
		return "select nextval(" + this.name + ") as v from (" + this.database.loadDialect().series(1, count) + ") n";
	}

}
