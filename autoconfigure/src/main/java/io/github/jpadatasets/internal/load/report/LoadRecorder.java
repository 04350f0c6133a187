package io.github.jpadatasets.internal.load.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

import io.github.jpadatasets.KeyListener;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.ProgressListener;
import io.github.jpadatasets.internal.database.Cancellation;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Collects the counts, warnings and new ids of one load for its report, and tells the
 * progress listener. Steps only add to it.
 */
public final class LoadRecorder {

	private final LoadOptions options;

	private final Cancellation cancellation;

	private final Tally tally;

	private final Map<String, Map<String, Object>> namedIds = new LinkedHashMap<>();

	private final ReportedKeys newIds = new ReportedKeys();

	private final Set<String> warnings = new LinkedHashSet<>();

	private boolean overwritesKnowingly;

	private List<MergeConflict> settled = List.of();

	/**
	 * Starts with nothing recorded.
	 * @param allowedModels lists of patterns, each of which a changed model must match
	 */
	public LoadRecorder(LoadOptions options, List<List<String>> allowedModels, Cancellation cancellation) {
		this.options = options;
		this.cancellation = cancellation;
		this.tally = new Tally(options.getMaxDeletes(), allowedModels);
	}

	/** Returns a recorder for work of which the caller is to hear nothing. */
	public LoadRecorder silent() {
		return new LoadRecorder(LoadOptions.defaults(), List.of(), this.cancellation);
	}

	/** Notes the conflicts that a merge's answers have settled. */
	public void settled(List<MergeConflict> conflicts) {
		this.settled = List.copyOf(conflicts);
	}

	public Tally tally() {
		return this.tally;
	}

	public void warn(String warning) {
		this.warnings.add(Texts.printable(warning));
	}

	/** Warns that newer rows are overwritten, unless the load has decided on each. */
	public void warnOfOverwriting(String warning) {
		if (!this.overwritesKnowingly) {
			warn(warning);
		}
	}

	/** Notes that this is no plain load, but a merge or a restore. */
	public void overwritesKnowingly() {
		this.overwritesKnowingly = true;
	}

	/** Reports progress, and ends the load here if it was cancelled. */
	public void progress(String step, long rows, double fraction) {
		this.cancellation.check();
		ProgressListener listener = this.options.getProgressListener();
		if (listener != null) {
			listener.onProgress(step, rows, fraction);
		}
	}

	public void done(String summary) {
		ProgressListener listener = this.options.getProgressListener();
		if (listener != null) {
			listener.onStep(summary);
		}
	}

	public void newId(String label, Object dumped, Object assigned) {
		this.newIds.add(label, dumped, assigned);
		KeyListener listener = this.options.getKeyListener();
		if (listener != null) {
			listener.onNewKey(label, dumped, assigned);
		}
	}

	/** Returns how many more new ids are of use; a listener takes them all. */
	public OptionalLong newIdsWanted() {
		return (this.options.getKeyListener() != null) ? OptionalLong.empty() : OptionalLong.of(this.newIds.wanted());
	}

	public void namedId(String label, String name, Object id) {
		this.namedIds.computeIfAbsent(label, (key) -> new LinkedHashMap<>()).put(name, id);
	}

	public LoadReport toReport(String source) {
		Map<String, Map<String, Object>> named = new LinkedHashMap<>(this.namedIds);
		named.replaceAll((label, ids) -> Collections.unmodifiableMap(ids));
		return new DefaultLoadReport(source, this.options.isDryRun(), this.tally.counts(), List.copyOf(this.warnings),
				this.newIds.byLabel(), this.newIds.isTruncated(), Collections.unmodifiableMap(named), this.settled,
				TransactionFacts.NONE);
	}

}
