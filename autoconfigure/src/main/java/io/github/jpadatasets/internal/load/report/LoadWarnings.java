package io.github.jpadatasets.internal.load.report;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadReport;

/**
 * Adds what was noticed before a load began to its report.
 */
public final class LoadWarnings {

	private LoadWarnings() {
	}

	public static LoadReport prepend(List<String> warnings, LoadReport report) {
		return warnings.isEmpty() ? report : DefaultLoadReport.copyOf(report,
				Stream.concat(warnings.stream(), report.warnings().stream()).toList(), TransactionFacts.of(report));
	}

}
