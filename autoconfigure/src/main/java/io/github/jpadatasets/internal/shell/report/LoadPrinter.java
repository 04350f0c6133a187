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

	/** The word before the name of a dump. */
	String LOADED = "Loaded";

	static LoadPrinter text(Console console, boolean withCounts) {
		return text(console, withCounts, LOADED);
	}

	static LoadPrinter text(Console console, boolean withCounts, String done) {
		return new TextLoadPrinter(console, withCounts, done);
	}

	static LoadPrinter json(Console console, boolean withChanges) {
		return new JsonLoadPrinter(console, withChanges);
	}

	/** Returns the table of a report's counts. */
	static String counts(LoadReport report) {
		return TextLoadPrinter.counts(report);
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
