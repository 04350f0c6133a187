package io.github.jpadatasets.internal.load.write;

import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.JointWrites;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.delete.DeleteStep;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.KeySpellings;
import io.github.jpadatasets.internal.load.stage.LargeObjects;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Dependencies;
import org.jspecify.annotations.Nullable;

/**
 * Inserts new rows and updates those that differ, table by table in the order of the
 * foreign keys. Tables that refer to each other form a group: if a department has a head
 * and each employee a department, both tables are written together, and before the
 * employees' payslips.
 */
final class RowWrites {

	private static final int MANY_ROWS = 500;

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final LoadRecorder recorder;

	private final Database database;

	private final LargeObjects largeObjects;

	private final WriteChecks checks;

	private final Map<TableWriter, UniqueValues> uniqueValues = new LinkedHashMap<>();

	RowWrites(PlannedChanges changes, LoadRecorder recorder, LargeObjects largeObjects, WriteChecks checks) {
		this.changes = changes;
		this.dump = changes.dump();
		this.recorder = recorder;
		this.database = this.dump.database();
		this.largeObjects = largeObjects;
		this.checks = checks;
		this.dump.tables()
			.stream()
			.filter(changes::writesRows)
			.map((staged) -> new TableWriter(changes, staged, checks))
			.forEach((writer) -> this.uniqueValues.put(writer, new UniqueValues(changes, recorder, writer)));
	}

	void checkDump() {
		this.uniqueValues.values().forEach(UniqueValues::checkDump);
	}

	void write(DeleteStep deletions) {
		Set<TableWriter> writers = this.uniqueValues.keySet();
		writers.forEach(this::prepare);
		long total = writers.stream().mapToLong(RowWrites::rowsOf).sum();
		long done = 0;
		for (List<TableWriter> group : Dependencies.order(writers, this::prerequisites)) {
			this.recorder.progress("Writing", done, (double) done / total);
			long rows = group.stream().mapToLong(RowWrites::rowsOf).sum();
			for (TableWriter writer : group) {
				StagedTable staged = writer.staged();
				this.largeObjects.release(staged.table(), staged.slots(), "w",
						staged.stage()
							.where(this.changes.needs(staged, Delta.Action.UPDATE))
							.join(staged.table().sql() + " w", staged.sameId("w"))
							.toString());
				uniqueValuesOf(writer).makeWay(deletions);
			}
			if (rows > MANY_ROWS) {
				this.dump.dialect().forgetPlans(this.database);
			}
			writeGroup(group, deletions);
			deletions.finishHandovers();
			group.forEach((writer) -> writer.placeholders().markWritten());
			done += rows;
		}
	}

	private void prepare(TableWriter writer) {
		this.checks.prepare(writer.staged().table());
		referencesToUpdatedValues(writer).stream()
			.filter(TableKeys.Reference::followsUpdates)
			.forEach((foreignKey) -> this.checks.prepare(this.database.table(foreignKey.table())));
	}

	void writeDeferredValues() {
		this.uniqueValues.values().forEach(UniqueValues::writeDeferred);
	}

	/** Returns the placeholders that a stored column may have at present. */
	Map<Slot, Placeholders> placeholdersIn(Hierarchy hierarchy) {
		Map<Slot, Placeholders> found = new LinkedHashMap<>();
		for (TableWriter writer : this.uniqueValues.keySet()) {
			if (writer.staged().stage().hierarchy() == hierarchy) {
				TablePlaceholders placeholders = writer.placeholders();
				placeholders.slots()
					.forEach((slot) -> found.putIfAbsent(slot, Objects.requireNonNull(placeholders.find(slot))));
			}
		}
		return found;
	}

	private UniqueValues uniqueValuesOf(TableWriter writer) {
		return Objects.requireNonNull(this.uniqueValues.get(writer));
	}

	private static long rowsOf(TableWriter writer) {
		return writer.count(Delta.Action.INSERT) + writer.count(Delta.Action.UPDATE);
	}

	private Collection<TableWriter> prerequisites(TableWriter writer) {
		Set<String> tables = writer.staged()
			.keys()
			.references()
			.stream()
			.flatMap((foreignKey) -> this.dump.tablesReferredToBy(foreignKey).stream())
			.map((target) -> target.table().sql())
			.collect(Collectors.toCollection(HashSet::new));
		if (this.dump.dialect().jointWrites().isPresent()) {
			// A referenced value can only change in one statement with the references to
			// it.
			referencesToUpdatedValues(writer).forEach((foreignKey) -> tables.add(foreignKey.table()));
		}
		return tables.isEmpty() ? List.of()
				: this.uniqueValues.keySet()
					.stream()
					.filter((other) -> tables.contains(other.staged().table().sql()))
					.toList();
	}

	private static List<TableKeys.Reference> referencesToUpdatedValues(TableWriter writer) {
		return writer.staged()
			.keys()
			.referrers()
			.stream()
			.filter((foreignKey) -> writer.count(Delta.Action.UPDATE) > 0
					&& !writer.staged().keyColumns().containsAll(foreignKey.targetColumns()))
			.toList();
	}

	/** Only the database knows which placeholders its checks and triggers accept. */
	private void writeGroup(List<TableWriter> group, DeleteStep deletions) {
		SqlFailure failure = attempt(group);
		for (int style = 1; failure != null && style <= PlaceholderValues.STYLES && hasPlaceholders(group); style++) {
			for (TableWriter writer : group) {
				uniqueValuesOf(writer).restyle(style, deletions);
			}
			failure = attempt(group);
		}
		if (failure == null) {
			return;
		}
		RefusedRowSearch search = new RefusedRowSearch(this.changes, this.checks, failure);
		Checkpoint checkpoint = this.database.checkpoint();
		if (this.database.session().isClustered()) {
			// What the search writes cannot be taken back, so it comes last.
			if (!hasPlaceholders(group) || !succeedsInOrder(group, deletions)) {
				throw search.explain(group, !checkpoint.canRollBack());
			}
			return;
		}
		DatasetException refusal = search.explain(group, false);
		checkpoint.rollback();
		if (!hasPlaceholders(group) || !succeedsInOrder(group, deletions)) {
			throw refusal;
		}
	}

	/** Returns the error for a group of which a cluster has kept some rows. */
	private DatasetException refusalMidway(List<TableWriter> group, SqlFailure failure) {
		DatasetException refusal = new RefusedRowSearch(this.changes, this.checks, failure).explain(group, true);
		return !hasPlaceholders(group) ? refusal : new DatasetException(refusal.getReason(), refusal.getMessage()
				+ " It may have refused the placeholder for a unique value, and on a Galera cluster no other can be tried"
				+ " once rows are written. If so, load the changed rows first and the new ones afterwards.",
				refusal.getProblems(), failure);
	}

	private static boolean hasPlaceholders(List<TableWriter> group) {
		return group.stream().anyMatch((writer) -> !writer.placeholders().slots().isEmpty());
	}

	private boolean succeedsInOrder(List<TableWriter> group, DeleteStep deletions) {
		try {
			group.forEach((writer) -> uniqueValuesOf(writer).orderInstead(deletions));
			return attempt(group) == null;
		}
		catch (DatasetException ex) {
			if (ex.getReason() != Reason.CONSTRAINT) {
				throw ex;
			}
			return false;
		}
		catch (SqlFailure ex) {
			if (!ex.isAboutData()) {
				throw ex;
			}
			return false;
		}
	}

	/**
	 * Writes a group, or returns why the database refuses its rows and writes nothing.
	 */
	private @Nullable SqlFailure attempt(List<TableWriter> group) {
		Checkpoint checkpoint = this.database.checkpoint();
		try {
			execute(group, group.size() > 1 || prerequisites(group.get(0)).contains(group.get(0)));
			checkpoint.release();
			return null;
		}
		catch (SqlFailure ex) {
			if (!ex.isAboutData() && !ex.isRefusedByPolicy()) {
				throw ex;
			}
			if (!checkpoint.canRollBack()) {
				throw refusalMidway(group, ex);
			}
			checkpoint.rollback();
			return ex;
		}
	}

	private void execute(List<TableWriter> group, boolean cyclic) {
		List<TableWriter> inserting = group.stream().filter((writer) -> writer.count(Delta.Action.INSERT) > 0).toList();
		List<TableWriter> updating = group.stream()
			.filter((writer) -> writer.count(Delta.Action.UPDATE) > 0 && !writer.staged().slots().isEmpty())
			.toList();
		JointWrites jointWrites = this.dump.dialect().jointWrites().orElse(null);
		if (cyclic && jointWrites != null) {
			Iterator<Long> counts = jointWrites
				.run(this.database, Stream
					.concat(inserting.stream()
						.map((writer) -> writer.insertStatement(writer.rows(Delta.Action.INSERT))),
							updating.stream().map((writer) -> writer.updateStatement(writer.rows(Delta.Action.UPDATE))))
					.toList())
				.iterator();
			inserting.forEach((writer) -> writer.verifyInsert(counts.next()));
			updating.forEach((writer) -> writer.verifyUpdate(writer.rows(Delta.Action.UPDATE),
					writer.count(Delta.Action.UPDATE), counts.next()));
			return;
		}
		for (TableWriter writer : group) {
			StagedTable staged = writer.staged();
			new KeySpellings(staged.stage()).respell(staged, this.changes.of(staged.stage()),
					() -> clearReferences(staged.keys().referrers()));
		}
		if (cyclic && !inserting.isEmpty()) {
			new OrderedInserts(this.database, inserting).run();
		}
		else {
			inserting.forEach(TableWriter::insert);
		}
		for (TableWriter writer : updating) {
			clearReferences(referencesToUpdatedValues(writer));
			writer.update(writer.rows(Delta.Action.UPDATE), writer.count(Delta.Action.UPDATE));
		}
	}

	/**
	 * Lets a referenced value change: references that the load changes anyway are set to
	 * null first.
	 */
	private void clearReferences(List<TableKeys.Reference> foreignKeys) {
		for (TableKeys.Reference foreignKey : foreignKeys) {
			for (StagedTable child : this.dump.tablesFor(this.database.table(foreignKey.table()))) {
				child.slotsOf(foreignKey.columns())
					.filter((slots) -> this.changes.count(child, Delta.Action.UPDATE) > 0
							&& foreignKey.columns().stream().allMatch(child::takesTemporaryNull))
					.ifPresent(
							(slots) -> this.database.update(
									child.setNull(
											this.changes.rows(child, Delta.Action.UPDATE)
												.where(Sql.exists(child.table().sql() + " c",
														child.sameId("c") + " and " + child.differs("c", slots))),
											slots)));
			}
		}
	}

}
