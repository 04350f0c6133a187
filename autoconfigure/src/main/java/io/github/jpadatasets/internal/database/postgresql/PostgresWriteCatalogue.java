package io.github.jpadatasets.internal.database.postgresql;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.ConflictRule;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.IndexSwitch;
import io.github.jpadatasets.internal.database.RowExpression;
import io.github.jpadatasets.internal.database.TriggerSwitch;
import io.github.jpadatasets.internal.database.WriteCatalogue;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableHooks;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Reads triggers, rules, policies and unique indexes from PostgreSQL's system catalogue.
 */
final class PostgresWriteCatalogue implements WriteCatalogue {

	/** Starts a query with the table and its partitions and inheriting tables. */
	static final String FAMILY = """
			with recursive target (oid) as (select to_regclass(?)::oid),
			family (oid) as (select oid from target
			  union select i.inhrelid from family f join pg_inherits i on i.inhparent = f.oid)
			""";

	/** Before version 15, a partition's copy of a trigger counts as internal. */
	private static final String HOOKS = FAMILY + """
			select 'TRIGGER', tgname::text, tgtype & 4 <> 0, tgtype & 16 <> 0, tgtype & 8 <> 0,
			  case when tgrelid not in (select oid from target) and coalesce(to_jsonb(g) ->> 'tgparentid', '0') = '0'
			    then tgrelid::regclass::text end
			from pg_trigger g join family f on f.oid = tgrelid
			where (not tgisinternal or tgconstraint = 0) and tgtype & 28 <> 0 and tgenabled::text in
			  ('A', case current_setting('session_replication_role') when 'replica' then 'R' else 'O' end)
			union select 'RULE', rulename::text, ev_type = '3', ev_type = '2', ev_type = '4', null
			from pg_rewrite join target t on t.oid = ev_class where ev_enabled <> 'D' and ev_type <> '1'
			union select 'POLICY', polname::text, polcmd in ('a', '*'), polcmd in ('w', '*'), polcmd in ('d', '*'), null
			from pg_policy join target t on t.oid = polrelid
			where row_security_active(t.oid) and exists (
			  select 1 from unnest(polroles) r where case when r = 0 then true else pg_has_role(r, 'usage') end)
			union select 'POLICY', '', false, false, false, null from target where row_security_active(oid)
			order by 1 desc, 2""";

	private static final String RULES = """
			select c.relname, pg_get_expr(i.indpred, i.indrelid), coalesce(to_jsonb(i) ->> 'indnullsnotdistinct', 'false') = 'false',
			  array(select pg_get_indexdef(i.indexrelid, k, false) from generate_series(1, i.indnkeyatts) k order by k),
			  array(select case when coalesce(o.oprname, '=') = '=' then '='
			      else format('operator(%s.%s)', o.oprnamespace::regnamespace, o.oprname) end
			    from generate_series(1, i.indnkeyatts) k left join pg_operator o on o.oid = x.conexclop[k] order by k)
			from pg_index i
			join pg_class c on c.oid = i.indexrelid
			left join pg_constraint x on x.conindid = i.indexrelid and x.conexclop is not null
			where i.indrelid = to_regclass(?) and x.condeferred is not true
			  and (i.indisexclusion or i.indisunique and (i.indexprs is not null or i.indpred is not null))
			order by 1""";

	private static final Pattern QUOTED_OR_QUESTION_MARK = Pattern.compile("('[^']*+'|\"[^\"]*+\")|(\\?)");

	@Override
	public Map<String, RowExpression> generatedColumns(Database database, StoredTable table) {
		return table.columns()
			.stream()
			.filter(StoredColumn::generated)
			.collect(Collectors.toMap(StoredColumn::sql,
					(column) -> parse(Objects.requireNonNull(column.defaultSql()), table)));
	}

	@Override
	public List<ConflictRule> expressionRules(Database database, StoredTable table,
			Map<String, RowExpression> generated) {
		return database.list(Sql.of(RULES, PostgresDialect.text(table.sql())), (row) -> {
			String condition = row.getString(2);
			String[] values = (String[]) row.getArray(4).getArray();
			String[] operators = (String[]) row.getArray(5).getArray();
			return new ConflictRule(row.getString(1),
					IntStream.range(0, values.length)
						.mapToObj((i) -> new ConflictRule.Term(parse(values[i], table), escape(operators[i])))
						.toList(),
					(condition != null) ? parse(condition, table) : null, row.getBoolean(3), generated);
		});
	}

	private static RowExpression parse(String expression, StoredTable table) {
		return RowExpression.parse(escape(expression), table);
	}

	/** The driver takes a single question mark in an operator for a parameter. */
	private static String escape(String sql) {
		return QUOTED_OR_QUESTION_MARK.matcher(sql).replaceAll("$1$2$2");
	}

	@Override
	public TableHooks hooks(Database database, StoredTable table) {
		List<TableHooks.Hook> hooks = database.list(Sql.of(HOOKS, PostgresDialect.text(table.sql())), (row) -> {
			Set<TableHooks.Operation> operations = EnumSet.noneOf(TableHooks.Operation.class);
			for (TableHooks.Operation operation : TableHooks.Operation.values()) {
				if (row.getBoolean(3 + operation.ordinal())) {
					operations.add(operation);
				}
			}
			return new TableHooks.Hook(TableHooks.Kind.valueOf(row.getString(1)), row.getString(2), operations,
					row.getString(6));
		});
		// The policy without a name says that row-level security applies, even with no
		// policy.
		return new TableHooks(hooks.stream().filter((hook) -> !hook.name().isEmpty()).toList(),
				hooks.stream().anyMatch((hook) -> hook.name().isEmpty()), false);
	}

	@Override
	public Optional<TriggerSwitch> triggerSwitch(Database database) {
		return Optional.of(new PostgresTriggerSwitch(database));
	}

	@Override
	public Optional<IndexSwitch> indexSwitch(Database database) {
		return Optional.of(new PostgresIndexSwitch(database));
	}

}
