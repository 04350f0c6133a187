package io.github.jpadatasets.internal.load.report;

import java.nio.file.Path;

import io.github.jpadatasets.LoadReport;
import org.jspecify.annotations.Nullable;

/**
 * What the reports of all dumps in one transaction have in common.
 *
 * @param database the database's name
 * @param fingerprint that of all changes, if it was taken
 * @param undoFile the file that undoes them, if one was written
 */
public record TransactionFacts(@Nullable String database, @Nullable String fingerprint, @Nullable Path undoFile) {

	static final TransactionFacts NONE = new TransactionFacts(null, null, null);

	public LoadReport addTo(LoadReport report) {
		return DefaultLoadReport.copyOf(report, report.warnings(), this);
	}

	static TransactionFacts of(LoadReport report) {
		return new TransactionFacts(report.database().orElse(null), report.fingerprint().orElse(null),
				report.undoFile().orElse(null));
	}

}
