package io.github.jpadatasets.internal.load.report;

import io.github.jpadatasets.LoadReport;
import org.jspecify.annotations.Nullable;

/**
 * What the reports of all dumps in one transaction have in common.
 *
 * @param database the database's name
 * @param fingerprint that of all changes, if it was taken
 */
public record TransactionFacts(@Nullable String database, @Nullable String fingerprint) {

	static final TransactionFacts NONE = new TransactionFacts(null, null);

	public LoadReport addTo(LoadReport report) {
		return DefaultLoadReport.copyOf(report, report.warnings(), this);
	}

	static TransactionFacts of(LoadReport report) {
		return new TransactionFacts(report.database().orElse(null), report.fingerprint().orElse(null));
	}

}
