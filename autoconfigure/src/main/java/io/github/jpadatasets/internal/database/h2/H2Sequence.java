package io.github.jpadatasets.internal.database.h2;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * One of H2's sequences or identity columns. Neither restart commits, and both survive a
 * rollback.
 */
final class H2Sequence implements Sequence {

	private final Database database;

	private final Sql state;

	private final String alter;

	private final @Nullable String name;

	private H2Sequence(Database database, Sql state, String alter, @Nullable String name) {
		this.database = database;
		this.state = state;
		this.alter = alter;
		this.name = name;
	}

	/** The names become patterns, as H2's upper() follows the JVM's locale. */
	static Sequence named(Database database, String name) {
		List<String> parts = Pattern.compile("\"[^\"]+\"|`[^`]+`|[^.\"`]+")
			.matcher(name)
			.results()
			.map((part) -> part.group().replaceAll("[\"`]", "").replaceAll("[!_%]", "!$0"))
			.toList();
		String schema = (parts.size() > 1) ? parts.get(parts.size() - 2) : null;
		Sql state = H2Catalogue
			.query("select base_value, increment, sequence_schema, maximum_value, minimum_value, start_value, rand() from information_schema.sequences"
					+ " where sequence_name ilike ?1 escape '!' and (sequence_schema = current_schema and ?2 is null or sequence_schema ilike ?2 escape '!')",
					H2Catalogue.text(parts.get(parts.size() - 1)), H2Catalogue.text(schema));
		return new H2Sequence(database, state, "alter sequence " + name, name);
	}

	static Sequence identity(Database database, StoredTable table, StoredColumn column) {
		Sql state = H2Catalogue.query(
				"select identity_base, identity_increment, table_schema, identity_maximum, identity_minimum, identity_start, rand() from information_schema.columns"
						+ " where table_schema = ? and table_name = ? and column_name = ?",
				H2Catalogue.text(table.schema()), H2Catalogue.text(table.name()), H2Catalogue.text(column.name()));
		return new H2Sequence(database, state, "alter table " + table.sql() + " alter column " + column.sql(), null);
	}

	/**
	 * The query selects a random number, as H2 would otherwise reuse its result from
	 * before a restart.
	 */
	private State read() {
		return this.database
			.first(this.state,
					(row) -> new State(row.getLong(1), row.getLong(2), row.getString(3), row.getLong(4), row.getLong(5),
							row.getLong(6)))
			.orElseThrow(() -> Sequence.missing(this.name));
	}

	@Override
	public String name() {
		return this.alter.split(" ")[2].replace("\"", "");
	}

	@Override
	public boolean descends() {
		return read().increment() < 0;
	}

	@Override
	public Optional<Spent> spent() {
		State current = read();
		return Spent.between(current.start(), current.next());
	}

	@Override
	public void requireRights(long next) {
		State current = read();
		if (current.isBefore(next)) {
			requireOwner(current);
		}
	}

	private void requireOwner(State current) {
		Sql owns = H2Catalogue
			.query("select count(*) from information_schema.users u where u.user_name = current_user and (u.is_admin"
					+ " or exists (select 1 from information_schema.schemata s where s.schema_name = ? and s.schema_owner = current_user)"
					+ " or exists (select 1 from information_schema.rights r where r.grantee = current_user and r.rights like '%ALTER ANY SCHEMA%'))",
					H2Catalogue.text(current.schema()));
		if (this.database.number(owns) == 0) {
			throw new DatasetException(Reason.DATABASE,
					"The load must move the id generator of " + name()
							+ ", and H2 allows that only to the owner of the schema " + current.schema()
							+ ". Load as that user, or set datasets.load.move-generators=false.");
		}
	}

	@Override
	public void advanceTo(long next) {
		State current = read();
		if (current.isBefore(next)) {
			this.database
				.update(this.alter + " restart with " + Math.max(current.minimum(), Math.min(next, current.maximum())));
		}
	}

	@Override
	public String reserve(long count) {
		if (this.name != null) {
			return "select next value for " + this.name + " as v from SYSTEM_RANGE(1, " + count + ")";
		}
		State current = read();
		requireOwner(current);
		this.database.update(this.alter + " restart with " + (current.next() + count * current.increment()));
		return "select " + current.next() + " + r.n * " + current.increment() + " as v from SYSTEM_RANGE(0, "
				+ (count - 1) + ") r (n)";
	}

	private record State(long next, long increment, String schema, long maximum, long minimum, long start) {

		boolean isBefore(long value) {
			return (this.increment > 0) ? this.next < value : this.next > value;
		}

	}

}
