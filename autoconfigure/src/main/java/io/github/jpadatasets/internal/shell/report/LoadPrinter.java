package io.github.jpadatasets.internal.shell.report;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.shell.console.Console;

/**
 * Prints the outcome of loads in one format. Changes arrive before their commit, so they
 * are held back, in bounded memory, and printed only if they were then
 * {@linkplain #keep() kept}.
 */
public interface LoadPrinter extends AutoCloseable {

	static LoadPrinter text(Console console, boolean withCounts) {
		return new TextLoadPrinter(console, withCounts);
	}

	static LoadPrinter json(Console console, boolean withChanges) {
		return new JsonLoadPrinter(console, withChanges);
	}

	void hold(RowChange change);

	/** Says that the load behind the changes held so far has succeeded. */
	void keep();

	void print(List<LoadReport> reports);

	/**
	 * Prints loads that are part of more, whose entries join or replace those of JSON.
	 */
	default void print(List<LoadReport> reports, Map<String, Object> more) {
		print(reports);
	}

	@Override
	default void close() {
	}

}
