package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Rows that lose a reference while a spec is still to delete them. They do not count if
 * it does; but without the reference they may no longer match its filter, and stay.
 * <p>
 * Say a spec deletes the missing books of publisher 1, and another deletes that publisher
 * first, which sets {@code publisher_id} to null. The books then stay, and count as
 * nulled.
 */
final class PendingEffects {

	private final Database database;

	private final List<Pending> pending = new ArrayList<>();

	PendingEffects(Database database) {
		this.database = database;
	}

	/**
	 * Copies the ids and old values of an effect under their own column names, so that
	 * the copy can take the table's place in a query.
	 */
	void add(DeletionEffect effect) {
		TableRole role = effect.role();
		List<String> columns = Stream.concat(role.identity().stream(), effect.columns().stream()).distinct().toList();
		TemporaryTable.Builder builder = this.database.temporary();
		columns.forEach((column) -> builder.column(column, role.table().column(column).type()));
		List<String> newValues = TemporaryTable.numbered("jpads_v", effect.values().size());
		for (int i = 0; i < newValues.size(); i++) {
			builder.column(newValues.get(i), role.table().column(effect.columns().get(i)).type());
		}
		TemporaryTable copy = builder.index(role.identity()).create();
		if (fill(copy, Stream.concat(Alias.affected(columns).stream(), effect.values().stream()).toList(),
				effect.rows()) > 0) {
			this.pending
				.add(new Pending(copy, new DeletionEffect(new AffectedRows(role, Rows.of(copy + " " + Alias.AFFECTED)),
						effect.kind(), effect.asked(), effect.columns(), Alias.affected(newValues))));
		}
		else {
			this.database.release(List.of(copy));
		}
	}

	private long fill(TemporaryTable table, List<String> values, AffectedRows rows) {
		long count = this.database.update(rows.select(Sql.list(values)).wrap("insert into " + table + " ", ""));
		this.database.prepare(table, count);
		return count;
	}

	/** Drops the rows whose entity a plan deletes. */
	void forget(DeletionPlan plan) {
		for (RowsToDelete set : plan.sets()) {
			for (Pending each : this.pending) {
				TableRole role = each.effect().role();
				if (set.role().isRoot() && set.role().hierarchy() == role.hierarchy()) {
					this.database.update("delete from " + each.copy() + " " + Alias.AFFECTED + " where "
							+ set.containId(Alias.affected(role.identity())));
				}
			}
		}
	}

	/** Returns the effects on the rows that no plan has deleted. */
	List<DeletionEffect> remaining() {
		return this.pending.stream().map(Pending::effect).toList();
	}

	private record Pending(TemporaryTable copy, DeletionEffect effect) {
	}

}
