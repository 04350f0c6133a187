package io.github.jpadatasets.internal.load.delete;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;

/**
 * The rows of one table that a deletion removes, or those that it soft-deletes. Its
 * temporary table has their id {@code k0..}, their {@code origin}, the {@code batch} that
 * found them, and a running number {@code n}.
 */
final class RowsToDelete {

	/** The running number of a {@link Alias#LISTED} row, from 1. */
	static final String NUMBER = Alias.LISTED + ".n";

	static final String BATCH = Alias.LISTED + ".batch";

	private final TableRole role;

	private final boolean soft;

	private final List<String> idColumns;

	private final TemporaryTable list;

	private final Set<Origin> origins = new HashSet<>();

	private long count;

	private long preparedAt;

	RowsToDelete(TableRole role, boolean soft) {
		this.role = role;
		this.soft = soft;
		this.idColumns = role.identity();
		this.list = role.database()
			.temporary()
			.columns("k", this.idColumns.stream().map((column) -> role.table().column(column).type()).toList())
			.column("origin", ColumnType.INT)
			.column("batch", ColumnType.BIGINT)
			.column("n", ColumnType.BIGINT)
			.index(TemporaryTable.numbered("k", this.idColumns.size()))
			.index("batch", "n")
			.index("n")
			.create();
	}

	TemporaryTable list() {
		return this.list;
	}

	TableRole role() {
		return this.role;
	}

	StoredTable table() {
		return this.role.table();
	}

	/** Returns whether the rows stay, soft-deleted. */
	boolean areSoftDeleted() {
		return this.soft;
	}

	List<String> idColumns() {
		return this.idColumns;
	}

	long count() {
		return this.count;
	}

	boolean has(Origin origin) {
		return this.origins.contains(origin);
	}

	/** Returns the id of a {@link Alias#LISTED} row. */
	List<String> id() {
		return id(Alias.LISTED);
	}

	/** Returns the id in the temporary table, or in a query with the same columns. */
	List<String> id(String alias) {
		return TemporaryTable.numbered(alias + ".k", this.idColumns.size());
	}

	/**
	 * Adds the rows whose id a query selects as {@code k0..}, and returns how many were
	 * new.
	 */
	long add(Sql ids, Origin origin, long batch) {
		Database database = this.role.database();
		String batchNumber = database.values().cast(Sql.of("?"), ColumnType.BIGINT).text();
		Sql insert = Sql.of("insert into " + this.list + " select " + Sql.list(id("q")) + ", " + origin.code() + ", "
				+ batchNumber + ", row_number() over () + ?", Sql.number(batch), Sql.number(this.count));
		Sql unlisted = ids.wrap("(select distinct * from (", ") u) q where " + containId(id("q")).not());
		long added = database.update(Sql.join(" from ", List.of(insert, unlisted)));
		this.count += added;
		if (added > 0) {
			this.origins.add(origin);
		}
		if (this.count > 2 * this.preparedAt) {
			database.prepare(this.list, this.count);
			this.preparedAt = this.count;
		}
		return added;
	}

	/** Returns the condition that a stored row is among these. */
	Condition contain(String alias) {
		return containId(Sql.qualify(alias, this.idColumns));
	}

	Condition containId(List<String> id) {
		return Rows.of(listAs("z")).where(Sql.equal(id("z"), id)).exist();
	}

	/**
	 * Returns the temporary table with an alias, for a {@code from} or a {@code join}.
	 */
	String listAs(String alias) {
		return this.list + " " + alias;
	}

	/** Returns these rows as {@link Alias#LISTED}. */
	Rows listed() {
		return Rows.of(listAs(Alias.LISTED));
	}

	/** Returns these rows as {@link Alias#LISTED}, joined to their stored rows. */
	Rows stored(String alias) {
		return listed().join(table().sql() + " " + alias, Sql.equal(Sql.qualify(alias, this.idColumns), id()));
	}

	/**
	 * Returns the statement that deletes some {@link Alias#LISTED} rows from their table.
	 */
	String delete(Rows listed) {
		return this.role.database().loadDialect().delete(new Target(table().sql(), this.idColumns, id(), listed));
	}

	/** Names the row with a running number. */
	RowName name(long number) {
		return new AffectedRows(this.role, stored(Alias.AFFECTED).where(NUMBER + " = " + number)).first().orElseThrow();
	}

	/**
	 * Why a row is deleted.
	 */
	enum Origin {

		/** A spec deletes it as missing. */
		MISSING,

		/** Its dumped owner no longer lists it. */
		ORPHAN,

		/** It is deleted by cascade. */
		CASCADED,

		/** It is one table's part of an entity that is deleted or changes its class. */
		PART;

		private String code() {
			return String.valueOf(ordinal());
		}

		/** Returns the condition that a {@link Alias#LISTED} row has this origin. */
		Condition applies() {
			return Condition.of(Alias.LISTED + ".origin = " + code());
		}

	}

}
