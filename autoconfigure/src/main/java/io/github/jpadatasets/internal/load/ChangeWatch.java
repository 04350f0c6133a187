package io.github.jpadatasets.internal.load;

import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.load.diff.Fingerprint;
import io.github.jpadatasets.internal.load.diff.RowChanges;
import io.github.jpadatasets.internal.load.memory.MemoryTable;
import io.github.jpadatasets.internal.load.memory.MemoryUndo;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.TransactionFacts;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.load.touched.RowObserver;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.load.undo.UndoKeeper;
import io.github.jpadatasets.internal.load.undo.UndoRecord;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.DatabaseNames;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * Watches the changes of all dumps in one transaction, as the options ask: for a
 * listener, for the fingerprint and for the undo file.
 */
public final class ChangeWatch implements AutoCloseable {

	private final LoadOptions options;

	private final UndoKeeper keeper;

	private final String database;

	private final List<RowObserver> observers = new ArrayList<>();

	private final @Nullable Fingerprint fingerprint;

	private final @Nullable UndoRecord undo;

	private int dumpsLeft;

	private TransactionFacts facts;

	public ChangeWatch(UnitSession session, LoadOptions options, int dumps, UndoKeeper keeper) {
		this.options = options;
		this.dumpsLeft = dumps;
		this.keeper = keeper;
		this.database = session.database().call("name", DatabaseNames::of);
		this.facts = new TransactionFacts(this.database, null, null);
		this.fingerprint = (options.isDryRun() || options.getExpect() != null)
				? new Fingerprint(this.database, session.database().call("schema", Connection::getSchema)) : null;
		this.undo = (options.getUndoFile() != null || options.getUndoDirectory() != null)
				? new UndoRecord(session, dumps > 1) : null;
		Stream.ofNullable(this.fingerprint).forEach(this.observers::add);
		Stream.ofNullable(this.undo).forEach(this.observers::add);
		Stream.ofNullable(options.getChangeListener())
			.forEach((listener) -> this.observers.add(new RowChanges(session.models(), listener)));
	}

	/** Returns a watch that looks at nothing, however many dumps there are. */
	public static ChangeWatch none(UnitSession session) {
		return new ChangeWatch(session, LoadOptions.defaults(), Integer.MAX_VALUE,
				(hasChanges, contents) -> Optional.empty());
	}

	/** Returns whether anything looks at the rows, which takes the staging tables. */
	boolean isWatching() {
		return !this.observers.isEmpty();
	}

	/** Returns what takes the changes to the memory of merges, if they are wanted. */
	MemoryTable.@Nullable Journal journal() {
		return (this.undo != null) ? MemoryUndo.journal(this.undo::addMemory) : null;
	}

	/** Called for each dump, before its first write. */
	TouchedRows start(PlannedChanges changes) {
		if (this.fingerprint != null) {
			this.fingerprint.planned(changes, this.options);
		}
		return new TouchedRows(changes, this.observers, this.options.getExpect() != null || this.undo != null);
	}

	/** Called for each dump, once its rows are written. The last call may refuse them. */
	void endOfDump(WriteChecks checks, LoadRecorder recorder) {
		Assert.state(this.dumpsLeft > 0, "There are more dumps than were announced");
		if (this.fingerprint != null) {
			this.fingerprint.endOfDump();
		}
		if (this.undo != null) {
			this.undo.endOfDump(checks.mayHaveRunTriggers(), recorder::warn);
		}
		if (--this.dumpsLeft == 0) {
			finish();
		}
	}

	private void finish() {
		String found = (this.fingerprint != null) ? this.fingerprint.finish() : null;
		String expected = this.options.getExpect();
		if (expected != null && !expected.strip().equalsIgnoreCase(found)) {
			throw unexpected(expected);
		}
		UndoRecord record = this.undo;
		Optional<Path> file = (record == null || this.options.isDryRun()) ? Optional.empty()
				: this.keeper.keep(record.finish(), (out) -> record.writeTo(out, this.database));
		this.facts = new TransactionFacts(this.database, found, file.orElse(null));
	}

	/** The message leaves the new fingerprint out, as nobody has seen those changes. */
	private DatasetException unexpected(String expected) {
		return new DatasetException(Reason.GUARD, "The changes to " + this.database
				+ " are not those with the fingerprint " + Json.show(expected)
				+ ": rows have changed since the preview, or it was of other dumps, options or another database."
				+ " Nothing was changed. Look at the changes again with " + Advice.option("LoadOptions.dryRun")
				+ " and " + Advice.option("LoadOptions.changeListener") + ".");
	}

	/** Adds what is known once all dumps are loaded. */
	public List<LoadReport> complete(List<LoadReport> reports) {
		Assert.state(!isWatching() || this.dumpsLeft == 0, "There are fewer dumps than were announced");
		return reports.stream().map(this.facts::addTo).toList();
	}

	@Override
	public void close() {
		if (this.undo != null) {
			this.undo.close();
		}
	}

}
