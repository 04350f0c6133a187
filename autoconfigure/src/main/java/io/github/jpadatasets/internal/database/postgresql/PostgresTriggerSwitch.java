package io.github.jpadatasets.internal.database.postgresql;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TriggerSwitch;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;

/**
 * Turns triggers off one by one, as {@code DISABLE TRIGGER USER} would include constraint
 * triggers. That is transactional and locks the table against other writers, so none of
 * them ever finds a trigger off.
 */
final class PostgresTriggerSwitch implements TriggerSwitch {

	private static final String TRIGGERS = PostgresWriteCatalogue.FAMILY + """
			select c.oid::regclass::text, quote_ident(t.tgname), t.tgenabled, pg_has_role(c.relowner, 'usage'),
			  c.relowner::regrole::text
			from pg_trigger t join family f on f.oid = t.tgrelid join pg_class c on c.oid = t.tgrelid
			where t.tgconstraint = 0 and t.tgenabled <> 'D' order by c.oid, t.tgname""";

	private final Database database;

	private final List<Trigger> disabled = new ArrayList<>();

	PostgresTriggerSwitch(Database database) {
		this.database = database;
	}

	@Override
	public void disable(StoredTable table) {
		List<Trigger> triggers = this.database.list(Sql.of(TRIGGERS, PostgresDialect.text(table.sql())), (row) -> {
			if (!row.getBoolean(4)) {
				throw new DatasetException(Reason.DATABASE, "The trigger " + row.getString(2) + " on "
						+ row.getString(1) + " can only be disabled by the table's owner, " + row.getString(5)
						+ ". Load as that role, or without " + Advice.option("LoadOptions.disableTriggers") + ".");
			}
			return new Trigger(row.getString(1), row.getString(2), switch (row.getString(3)) {
				case "A" -> "enable always";
				case "R" -> "enable replica";
				default -> "enable";
			});
		});
		alter(triggers, (trigger) -> "disable");
		this.disabled.addAll(triggers);
	}

	@Override
	public void restore() {
		alter(this.disabled, Trigger::mode);
		this.disabled.clear();
	}

	private void alter(List<Trigger> triggers, Function<Trigger, String> mode) {
		triggers.stream()
			.collect(Collectors.groupingBy(Trigger::table, LinkedHashMap::new,
					Collectors.mapping((trigger) -> mode.apply(trigger) + " trigger " + trigger.name(),
							Collectors.joining(", "))))
			.forEach((table, actions) -> PendingChecks.alter(this.database, List.of(table),
					() -> this.database.update("alter table only " + table + " " + actions)));
	}

	private record Trigger(String table, String name, String mode) {
	}

}
