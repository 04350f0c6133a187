package io.github.jpadatasets.internal.load;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.load.diff.Fingerprint;
import io.github.jpadatasets.internal.load.diff.RowChanges;
import io.github.jpadatasets.internal.load.report.TransactionFacts;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.touched.RowObserver;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.DatabaseNames;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Watches the changes of all dumps in one transaction, as the options ask: for a listener
 * and for the fingerprint.
 */
public final class ChangeWatch {

	private final LoadOptions options;

	private final String database;

	private final List<RowObserver> observers = new ArrayList<>();

	private final @Nullable Fingerprint fingerprint;

	private int dumpsLeft;

	private @Nullable String found;

	public ChangeWatch(UnitSession session, LoadOptions options, int dumps) {
		this.options = options;
		this.dumpsLeft = dumps;
		this.database = session.database().call("name", DatabaseNames::of);
		this.fingerprint = (options.isDryRun() || options.getExpect() != null)
				? new Fingerprint(this.database, session.database().call("schema", Connection::getSchema)) : null;
		Stream.ofNullable(this.fingerprint).forEach(this.observers::add);
		Stream.ofNullable(options.getChangeListener())
			.forEach((listener) -> this.observers.add(new RowChanges(session.models(), listener)));
	}

	/** Returns whether anything looks at the rows, which takes the staging tables. */
	boolean isWatching() {
		return !this.observers.isEmpty();
	}

	/** Called for each dump, before its first write. */
	TouchedRows start(PlannedChanges changes) {
		if (this.fingerprint != null) {
			this.fingerprint.planned(changes, this.options);
		}
		return new TouchedRows(changes, this.observers, this.options.getExpect() != null);
	}

	/** Called for each dump, once its rows are written. The last call may refuse them. */
	void endOfDump() {
		if (this.fingerprint == null) {
			return;
		}
		this.fingerprint.endOfDump();
		if (--this.dumpsLeft == 0) {
			this.found = this.fingerprint.finish();
			requireExpected();
		}
	}

	/** The message leaves the new fingerprint out, as nobody has seen those changes. */
	private void requireExpected() {
		String expected = this.options.getExpect();
		if (expected != null && !expected.strip().equalsIgnoreCase(this.found)) {
			throw new DatasetException(Reason.GUARD, "The changes to " + this.database
					+ " are not those with the fingerprint " + Json.show(expected)
					+ ": rows have changed since the preview, or it was of other dumps, options or another database."
					+ " Nothing was changed. Look at the changes again with " + Advice.option("LoadOptions.dryRun")
					+ " and " + Advice.option("LoadOptions.changeListener") + ".");
		}
	}

	/** Adds what is known once all dumps are loaded. */
	public List<LoadReport> complete(List<LoadReport> reports) {
		return reports.stream().map(new TransactionFacts(this.database, this.found)::addTo).toList();
	}

}
