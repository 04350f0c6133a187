package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableHooks.Operation;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Fails a removal in which a trigger, rule or policy skipped a row.
 * <p>
 * Some rows can only be judged at its end. A policy may keep a role from deleting an
 * order's items, which the database then deletes with the order by
 * {@code ON DELETE CASCADE}, as it applies no policy there.
 */
final class SkippedRows {

	private final StagedDump dump;

	private final Database database;

	private final WriteChecks checks;

	private final List<Runnable> atEnd = new ArrayList<>();

	SkippedRows(StagedDump dump, WriteChecks checks) {
		this.dump = dump;
		this.database = dump.database();
		this.checks = checks;
	}

	/** Called after the statement that deleted some listed rows. */
	void afterDelete(RowsToDelete set, long counted) {
		// A trigger may soft-delete in the statement's place, which serves the
		// application as well.
		Hierarchy hierarchy = set.role().hierarchy();
		Condition served = (hierarchy != null && !this.dump.specs().includesSoftDeleted(hierarchy))
				? SoftDeletes.isHidden(set.role()) : Condition.NEVER;
		AffectedRows left = new AffectedRows(set.role(), set.stored(Alias.AFFECTED).where(served.not()));
		Runnable check = () -> this.checks.verify(set.table(), Operation.DELETE, set.count(), counted, left::first);
		if (counted != set.count() && hasActions(set.table())) {
			this.atEnd.add(check);
		}
		else {
			check.run();
		}
	}

	void afterSoftDelete(RowsToDelete set, long counted) {
		this.checks.verify(set.table(), Operation.UPDATE, set.count(), counted,
				new AffectedRows(set.role(), set.stored(Alias.AFFECTED).where(SoftDeletes.isAlive(set.role())))::first);
	}

	/**
	 * Called before their parents are deleted, for dependents that must not refer to them
	 * afterwards.
	 * @param excused the condition that a row is deleted by another statement
	 */
	void beforeParents(Dependents dependents, Operation operation, Condition excused) {
		StoredTable table = dependents.table();
		Rows left = dependents.rows().where(excused.not());
		if (!this.checks.canSkipRows(table) || !this.database.any(left.toString())) {
			return;
		}
		if (hasActions(table)) {
			AffectedRows leftAtEnd = new AffectedRows(dependents.role(), withoutParents(dependents, left));
			this.atEnd.add(() -> this.checks.verify(table, operation, leftAtEnd::first));
		}
		else {
			this.checks.verify(table, operation, new AffectedRows(dependents.role(), left)::first);
		}
	}

	/**
	 * Copies the references of some dependents, to find them when their parents are gone.
	 */
	private Rows withoutParents(Dependents dependents, Rows rows) {
		DeletionEdge.End end = dependents.edge().child();
		List<String> references = end.columns(Alias.AFFECTED);
		TemporaryTable copy = this.database.temporary()
			.columns("v", end.columns().stream().map((column) -> end.table().column(column).type()).toList())
			.index(TemporaryTable.numbered("v", references.size()))
			.create();
		this.database.prepare(copy,
				this.database.update("insert into " + copy + " " + rows.select("distinct " + Sql.list(references))));
		return Rows.of(copy + " g")
			.join(Alias.affected(end.table()), Sql.equal(references, TemporaryTable.numbered("g.v", references.size())))
			.where(end.applies(Alias.AFFECTED));
	}

	/** Returns whether the database may delete or change a table's rows by itself. */
	private boolean hasActions(StoredTable table) {
		return this.database.keys(table)
			.references()
			.stream()
			.anyMatch((key) -> key.onDelete() != TableKeys.Action.RESTRICT)
				|| !this.database.descendants(table).isEmpty();
	}

	void finish() {
		this.atEnd.forEach(Runnable::run);
	}

}
