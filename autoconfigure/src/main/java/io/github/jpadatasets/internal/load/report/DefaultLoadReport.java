package io.github.jpadatasets.internal.load.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;

/**
 * The report of one load.
 */
record DefaultLoadReport(String source, boolean dryRun, Map<String, Counts> models, List<String> warnings,
		Map<String, Map<Object, Object>> newKeys, boolean newKeysTruncated, Map<String, Map<String, Object>> namedIds,
		List<MergeConflict> conflicts, TransactionFacts facts) implements LoadReport {

	static LoadReport copyOf(LoadReport report, List<String> warnings, TransactionFacts facts) {
		return new DefaultLoadReport(report.source(), report.dryRun(), report.models(), warnings, report.newKeys(),
				report.newKeysTruncated(), report.namedIds(), report.conflicts(), facts);
	}

	@Override
	public Optional<String> database() {
		return Optional.ofNullable(this.facts.database());
	}

	@Override
	public Optional<String> fingerprint() {
		return Optional.ofNullable(this.facts.fingerprint());
	}

	@Override
	public Optional<Path> undoFile() {
		return Optional.ofNullable(this.facts.undoFile());
	}

	@Override
	public Counts counts(String label) {
		return this.models.getOrDefault(label,
				this.models.getOrDefault(label.toLowerCase(Locale.ROOT), RowCounts.NONE));
	}

	@Override
	public Counts total() {
		return RowCounts.sum(this.models.values());
	}

}
