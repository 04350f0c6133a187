package io.github.jpadatasets.internal.database.postgresql;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.ListedTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableDesign;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Reads PostgreSQL's system catalogue.
 */
final class PostgresCatalogue implements Catalogue {

	/** A column of a domain has the type below all its domains. */
	private static final String COLUMNS = """
			select c.oid::regclass::text, n.nspname, c.relname, c.relkind in ('v', 'm'), a.attname, quote_ident(a.attname),
			  format_type(b.oid, b.modifier), not b.required,
			  case when a.attidentity <> '' then format('nextval(%L)', pg_get_serial_sequence(c.oid::regclass::text, a.attname))
			    else coalesce(pg_get_expr(d.adbin, d.adrelid), t.typdefault) end,
			  a.attgenerated <> '', a.attidentity <> '',
			  array(select e.enumlabel::text from pg_enum e where e.enumtypid in (b.oid, b.typelem) order by e.enumsortorder),
			  (select l.collnamespace::regnamespace || '.' || quote_ident(l.collname) from pg_collation l where l.oid = a.attcollation and not l.collisdeterministic),
			  a.attidentity = 'a', t.typtype = 'd' and t.typbasetype <> b.oid
			from pg_class c
			join pg_namespace n on n.oid = c.relnamespace
			join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
			join pg_type t on t.oid = a.atttypid
			cross join lateral (
			  with recursive types (oid, modifier, required) as (
			    select a.atttypid, a.atttypmod, a.attnotnull
			    union all
			    select o.typbasetype, o.typtypmod, s.required or o.typnotnull
			    from types s join pg_type o on o.oid = s.oid and o.typtype = 'd')
			  select s.*, o.typelem from types s join pg_type o on o.oid = s.oid and o.typtype <> 'd') b
			left join pg_attrdef d on d.adrelid = c.oid and d.adnum = a.attnum
			where c.oid = to_regclass(?)
			order by a.attnum""";

	private static final String UNIQUE = """
			select i.indexrelid::regclass::text, i.indisprimary, coalesce(to_jsonb(i) ->> 'indnullsnotdistinct', 'false') = 'false', %s
			from pg_index i
			where i.indrelid = to_regclass(?) and i.indisunique and i.indexprs is null and i.indpred is null
			order by 1"""
		.formatted(names("i.indrelid", "(i.indkey::int2[])[0:i.indnkeyatts - 1]"));

	/**
	 * Permissive policies add up and restrictive ones narrow, so all rows show where one
	 * of the former and each of the latter is plainly true.
	 */
	private static final String LIMITED = """
			select count(*) from pg_class c
			where c.oid = to_regclass(?) and c.relrowsecurity and row_security_active(c.oid) and not coalesce((
			  select bool_or(p.polpermissive and p.qual = 'true') and bool_and(p.polpermissive or p.qual = 'true')
			  from (select *, pg_get_expr(polqual, polrelid) as qual from pg_policy) p
			  where p.polrelid = c.oid and p.polcmd in ('r', '*') and p.qual is not null and exists (
			    select 1 from unnest(p.polroles) r where case when r = 0 then true else pg_has_role(r, 'usage') end)), false)""";

	/** A table as {@code given}, and with all its descendants as {@code family}. */
	private static final String FAMILY = """
			with recursive given (oid) as (select to_regclass(?)::oid),
			family (oid) as (
			  select oid from given union select i.inhrelid from family f join pg_inherits i on i.inhparent = f.oid)
			""";

	private static final String DESCENDANTS = FAMILY
			+ "select f.oid::regclass::text from family f, given g where f.oid <> g.oid order by 1";

	/**
	 * Older versions lack two columns, which are therefore read from the row as JSON. No
	 * index finds a constraint by its target, but one finds its dependencies.
	 */
	private static final String REFERENCES = FAMILY
			+ """
					, sharing (oid) as (select oid from family union select relid from given, pg_partition_ancestors(given.oid))
					select c.conrelid::regclass::text, %s, c.confrelid::regclass::text, %s, c.confdeltype, %s, c.confupdtype,
					  c.confrelid in (select oid from sharing)
					from pg_constraint c
					where c.oid = any(array(select d.objid from sharing s, lateral (select objid from pg_depend
					    where refclassid = 'pg_class'::regclass and refobjid = s.oid and classid = 'pg_constraint'::regclass offset 0) d))
					  and c.contype = 'f' and c.conparentid = 0
					  and (c.conrelid = (select oid from given) or c.confrelid in (select oid from sharing))
					  and to_jsonb(c) ->> 'conenforced' is distinct from 'false'
					order by 1, c.conname"""
				.formatted(names("c.conrelid", "c.conkey"), names("c.confrelid", "c.confkey"), names("c.conrelid",
						"coalesce(translate(to_jsonb(c) ->> 'confdelsetcols', '[]', '{}')::int2[], c.conkey)"));

	/** A foreign key covers a table's partitions, but no table that inherits from it. */
	private static final String PARTITION = """
			with recursive given (oid) as (select to_regclass(?)::oid),
			above (oid, depth) as (
			  select oid, 0 from given
			  union all select i.inhparent, a.depth + 1 from above a join pg_inherits i on i.inhrelid = a.oid)
			select array(select oid::regclass::text from above where depth > 0 order by depth),
			  array_to_string(array(select g.oid union select relid from pg_partition_tree(g.oid)), ', ')
			from given g""";

	/**
	 * The counters behind {@code pg_stat_xact_user_tables}. An update that moves a row to
	 * another partition counts as an insert there.
	 */
	private static final String ACTIVITY = FAMILY + """
			select sum(pg_stat_get_xact_tuples_deleted(oid)),
			  sum(pg_stat_get_xact_tuples_updated(oid) + pg_stat_get_xact_tuples_inserted(oid))
			from family having current_setting('track_counts')::boolean""";

	private static final String TABLES = """
			select c.oid::regclass::text, case when n.nspname = current_schema() then '' else n.nspname end, c.relname,
			  case when c.relkind in ('v', 'm') then 'VIEW'
			    when exists (select 1 from pg_inherits i where i.inhrelid = c.oid) then 'PART'
			    when c.relkind = 'r' and exists (select 1 from pg_inherits i where i.inhparent = c.oid) then 'INHERITED'
			    else 'TABLE' end
			from pg_class c join pg_namespace n on n.oid = c.relnamespace
			where c.relkind in ('r', 'p', 'v', 'm') and c.relpersistence <> 't'
			  and coalesce(lower(n.nspname) = lower(nullif(?, '')), n.nspname = current_schema())
			  and not exists (select 1 from pg_depend d
			    where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e')""";

	private static String names(String table, String numbers) {
		return "array(select quote_ident(a.attname) from unnest(" + numbers + ") with ordinality k (number, position)"
				+ " join pg_attribute a on a.attrelid = " + table + " and a.attnum = k.number order by k.position)";
	}

	@Override
	public @Nullable StoredTable describe(Database database, String name) {
		List<StoredColumn> columns = new ArrayList<>();
		List<StoredTable> rows = database.list(Sql.of(COLUMNS, PostgresDialect.text(name)), (row) -> {
			columns.add(new StoredColumn(row.getString(5), row.getString(6), typeOf(row), row.getBoolean(8),
					row.getString(9), row.getBoolean(10), row.getBoolean(11), false,
					row.getBoolean(14) ? StoredColumn.OnUpdate.REFUSED : StoredColumn.OnUpdate.PLAIN));
			return new StoredTable(row.getString(1), row.getString(2), row.getString(3), row.getBoolean(4),
					Collections.unmodifiableList(columns));
		});
		return rows.isEmpty() ? null : rows.get(0);
	}

	private static ColumnType typeOf(ResultSet row) throws SQLException {
		ColumnType type = typeOf(row.getString(7), strings(row, 12));
		String collation = row.getString(13);
		if (collation != null && type.kind() == ColumnType.Kind.TEXT) {
			// Staged values must be equal just when stored ones are.
			return ColumnType.of(type.kind(), type.sql() + " collate " + collation, type.size(), type.scale());
		}
		// Stored dumps have these as text, which cannot be told from a JSON string.
		boolean asText = row.getBoolean(15)
				&& (type.kind() == ColumnType.Kind.JSON || type.kind() == ColumnType.Kind.ARRAY);
		return asText ? ColumnType.of(ColumnType.Kind.OTHER, type.sql(), ColumnType.UNBOUNDED, 0) : type;
	}

	private static ColumnType typeOf(String sql, List<String> labels) {
		return ColumnType.parse(sql, 6, 6, (other) -> {
			if (other.startsWith("interval")) {
				int digits = other.endsWith(")") ? other.charAt(other.length() - 2) - '0' : 6;
				return ColumnType.of(ColumnType.Kind.INTERVAL, other, ColumnType.UNBOUNDED, digits);
			}
			if ("oid".equals(other)) {
				return ColumnType.of(ColumnType.Kind.INTEGER, other, 33, 0);
			}
			boolean text = other.endsWith("citext") || "bpchar".equals(other);
			return new ColumnType(text ? ColumnType.Kind.TEXT : ColumnType.Kind.OTHER, other, ColumnType.UNBOUNDED, 0,
					null, labels);
		});
	}

	@Override
	public Optional<List<ListedTable>> tables(Database database, String schema) {
		return Optional
			.of(database.list(Sql.of(TABLES, PostgresDialect.text(schema)), (row) -> new ListedTable(row.getString(1),
					row.getString(2), row.getString(3), ListedTable.Kind.valueOf(row.getString(4)))));
	}

	@Override
	public boolean limitsRows(Database database, StoredTable table) {
		return database.number(Sql.of(LIMITED, PostgresDialect.text(table.sql()))) > 0;
	}

	@Override
	public List<String> descendants(Database database, StoredTable table) {
		return database.list(Sql.of(DESCENDANTS, PostgresDialect.text(table.sql())), (row) -> row.getString(1));
	}

	@Override
	public TableDesign design(Database database, StoredTable table) {
		return PostgresDesigns.read(database, table);
	}

	@Override
	public TableKeys keys(Database database, StoredTable table) {
		Sql.Parameter name = PostgresDialect.text(table.sql());
		List<String> primary = new ArrayList<>();
		List<TableKeys.Unique> unique = database.list(Sql.of(UNIQUE, name), (row) -> {
			if (row.getBoolean(2)) {
				primary.addAll(strings(row, 4));
			}
			return new TableKeys.Unique(row.getString(1), strings(row, 4), row.getBoolean(3));
		});
		List<TableKeys.Reference> references = new ArrayList<>();
		List<TableKeys.Reference> referrers = new ArrayList<>();
		database.stream(Sql.of(REFERENCES, name), 0, (row) -> {
			TableKeys.Reference key = new TableKeys.Reference(row.getString(1), strings(row, 2), row.getString(3),
					strings(row, 4), action(row.getString(5)), strings(row, 6), action(row.getString(7)));
			if (key.table().equals(table.sql())) {
				references.add(key);
			}
			// An inheriting table may have columns of its own.
			if (row.getBoolean(8) && key.targetColumns().stream().allMatch((column) -> table.find(column) != null)) {
				referrers.add(key);
			}
		});
		return new TableKeys(List.copyOf(primary), unique, List.copyOf(references), List.copyOf(referrers));
	}

	private static TableKeys.Action action(String code) {
		return switch (code) {
			case "c" -> TableKeys.Action.CASCADE;
			case "n" -> TableKeys.Action.SET_NULL;
			case "d" -> TableKeys.Action.SET_DEFAULT;
			default -> TableKeys.Action.RESTRICT;
		};
	}

	@Override
	public Optional<Partition> partition(Database database, StoredTable table) {
		Sql.Parameter name = PostgresDialect.text(table.sql());
		return database.first(Sql.of(PARTITION, name), (row) -> {
			String tables = row.getString(2);
			return new Partition(strings(row, 1), (alias) -> Condition.of(alias + ".tableoid in (" + tables + ")"));
		}).filter((partition) -> !partition.ancestors().isEmpty());
	}

	@Override
	public boolean hasRowSecurity(Database database) {
		return database.any("pg_class where relrowsecurity and row_security_active(oid)");
	}

	@Override
	public Optional<Activity> activity(Database database, StoredTable table) {
		return database.first(Sql.of(ACTIVITY, PostgresDialect.text(table.sql())),
				(row) -> new Activity(row.getLong(1), row.getLong(2)));
	}

	private static List<String> strings(ResultSet row, int index) throws SQLException {
		return List.of((String[]) row.getArray(index).getArray());
	}

}
