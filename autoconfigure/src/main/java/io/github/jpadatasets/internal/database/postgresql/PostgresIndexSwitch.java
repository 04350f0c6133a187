package io.github.jpadatasets.internal.database.postgresql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.IndexSwitch;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Drops only what it can make again exactly, from the server's own definitions. All else
 * stays, and works as in any load.
 */
final class PostgresIndexSwitch implements IndexSwitch {

	private static final String OBJECTION = """
			select case when c.relkind <> 'r' or c.relispartition
			    or exists (select 1 from pg_inherits i where c.oid in (i.inhparent, i.inhrelid))
			    then 'it has partitions, is one, inherits or is a foreign table'
			  when not pg_has_role(c.relowner, 'usage') then 'only its owner, ' || c.relowner::regrole || ', may alter it' end
			from pg_class c where c.oid = to_regclass(?)""";

	/** Keeps what an extension has a part in. */
	private static final String NO_EXTENSION = """
			not exists (select 1 from pg_depend d where d.classid = %1$s.tableoid and d.objid = %1$s.oid and d.deptype in ('e', 'x'))""";

	/**
	 * An expression or a condition could fail on a row without naming it. The definition
	 * leaves the tablespace out.
	 */
	private static final String INDEXES = """
			select format('drop index %%s', c.oid::regclass), array_remove(array[
			  format('%%s tablespace %%I', pg_get_indexdef(c.oid), s.spcname),
			  'comment on index ' || c.oid::regclass || ' is ' || quote_literal(obj_description(c.oid, 'pg_class')),
			  case when i.indisclustered then format('alter table %%s cluster on %%I', i.indrelid::regclass, c.relname) end], null)
			from pg_index i join pg_class c on c.oid = i.indexrelid
			join pg_tablespace s on s.oid = coalesce(nullif(c.reltablespace, 0),
			  (select dattablespace from pg_database where datname = current_database()))
			where i.indrelid = any(?::regclass[]) and i.indisvalid and not i.indisunique and not i.indisexclusion
			  and i.indexprs is null and i.indpred is null and has_schema_privilege(c.relnamespace, 'create')
			  and (c.reltablespace = 0 or has_tablespace_privilege(s.oid, 'create')) and %s
			order by c.oid"""
		.formatted(NO_EXTENSION.formatted("c"));

	/**
	 * A load's own check, which names the row, does not know MATCH FULL or a column's
	 * default. A new key would lean on the oldest of several equal indexes, and have all
	 * its triggers on.
	 */
	private static final String FOREIGN_KEYS = """
			select format('alter table %%s drop constraint %%I', k.conrelid::regclass, k.conname), array_remove(array[
			  format('alter table %%s add constraint %%I %%s', k.conrelid::regclass, k.conname, pg_get_constraintdef(k.oid)),
			  format('comment on constraint %%I on %%s is ', k.conname, k.conrelid::regclass)
			    || quote_literal(obj_description(k.oid, 'pg_constraint'))], null)
			from pg_constraint k
			where k.contype = 'f' and k.conrelid = any(?::regclass[]) and k.confrelid = any(?::regclass[])
			  and k.convalidated and k.confmatchtype = 's' and has_table_privilege(k.confrelid, 'references')
			  and not exists (select 1 from pg_attribute a
			    where a.attrelid = k.conrelid and a.attnum = any(k.conkey) and a.atthasdef)
			  and not exists (select 1 from pg_index i where i.indrelid = k.confrelid and i.indexrelid < k.conindid
			    and i.indisunique and i.indpred is null and (i.indkey::int2[])[0:i.indnkeyatts - 1] <@ k.confkey)
			  and not exists (select 1 from pg_trigger t where t.tgconstraint = k.oid and t.tgenabled <> 'O') and %s
			order by k.oid"""
		.formatted(NO_EXTENSION.formatted("k"));

	/** A foreign key and its four triggers are each locked, to drop and to make them. */
	private static final int LOCKS_EACH = 8;

	private final Database database;

	private final List<String> tables = new ArrayList<>();

	private final List<Definition> dropped = new ArrayList<>();

	PostgresIndexSwitch(Database database) {
		this.database = database;
	}

	@Override
	public @Nullable String objectionTo(StoredTable table) {
		return this.database
			.first(Sql.of(OBJECTION, PostgresDialect.text(table.sql())), (row) -> Optional.ofNullable(row.getString(1)))
			.orElseThrow()
			.orElse(null);
	}

	@Override
	public @Nullable String drop(List<StoredTable> more) {
		List<String> names = more.stream().map(StoredTable::sql).toList();
		List<String> filled = List.copyOf(this.tables);
		this.tables.addAll(names);
		List<Definition> found = new ArrayList<>(find(Sql.of(INDEXES, array(names))));
		found.addAll(find(Sql.of(FOREIGN_KEYS, array(names), array(this.tables))));
		if (found.isEmpty()) {
			return null;
		}
		if ((long) LOCKS_EACH * (found.size() + this.dropped.size()) > PostgresLockTable.spare(this.database)) {
			return "the server lacks the room for the locks, which max_locks_per_transaction sets";
		}
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			PendingChecks.alter(this.database, filled,
					() -> found.forEach((each) -> this.database.update(each.drop())));
		}
		catch (SqlFailure ex) {
			if (!PendingChecks.STATE.equals(ex.state()) && !ex.isRefusal() && !ex.isAboutData()) {
				throw ex;
			}
			checkpoint.rollback();
			return "the database says: " + ex.reason();
		}
		checkpoint.release();
		this.dropped.addAll(found);
		return null;
	}

	private List<Definition> find(Sql query) {
		return this.database.list(query,
				(row) -> new Definition(row.getString(1), List.of((String[]) row.getArray(2).getArray())));
	}

	private static Sql.Parameter array(List<String> names) {
		return PostgresDialect.text(PostgresText.of(names));
	}

	@Override
	public int restore() {
		if (!this.dropped.isEmpty()) {
			PendingChecks.alter(this.database, this.tables,
					() -> this.dropped.forEach((each) -> each.create().forEach(this.database::update)));
		}
		return this.dropped.size();
	}

	private record Definition(String drop, List<String> create) {
	}

}
