package io.github.jpadatasets.internal.shell.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.print.TextDiff;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.console.Table;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Prints the changed rows, then a table of counts for each dump.
 */
final class TextLoadPrinter implements LoadPrinter {

	private static final int KEYS_SHOWN = 5;

	private static final String MORE_ROWS = " (--format json lists all)";

	private final Console console;

	private final boolean withCounts;

	private final String done;

	private final List<TextDiff> kept = new ArrayList<>();

	private TextDiff held = TextDiff.withValues(MORE_ROWS);

	TextLoadPrinter(Console console, boolean withCounts, String done) {
		this.done = done;
		this.console = console;
		this.withCounts = withCounts;
	}

	@Override
	public void hold(RowChange change) {
		this.held.add(change);
	}

	@Override
	public void keep() {
		if (!this.held.isEmpty()) {
			this.kept.add(this.held);
			this.held = TextDiff.withValues(MORE_ROWS);
		}
	}

	@Override
	public void print(List<LoadReport> reports) {
		this.kept.forEach((diff) -> diff.lines().forEach(this::print));
		if (this.withCounts) {
			this.console.print(reports.stream()
				.map(this::describe)
				.collect(Collectors.joining("\n\n", this.kept.isEmpty() ? "" : "\n", "")));
			reports.stream().flatMap(TextLoadPrinter::facts).distinct().forEach(this.console::print);
		}
	}

	private void print(TextDiff.Line line) {
		if (line.colour() != null) {
			this.console.print(line.text(), line.colour());
		}
		else {
			this.console.print(line.text());
		}
	}

	private String describe(LoadReport report) {
		String source = Texts.printable(report.source());
		StringJoiner lines = new StringJoiner("\n");
		lines.add(report.dryRun() ? "Dry run of " + source + ": nothing was changed" : this.done + " " + source);
		report.newKeys().forEach((model, keys) -> lines.add(describeKeys(report, model, keys)));
		return lines.add(counts(report)).toString();
	}

	static String counts(LoadReport report) {
		Table table = new Table("Model", "Inserted", "Updated", "Unchanged", "Deleted", "Cascaded", "Nulled");
		report.models().forEach((model, counts) -> addRow(table, model, counts));
		if (report.models().size() != 1) {
			addRow(table, "Total", report.total());
		}
		return table.toString();
	}

	/** The dumps of one transaction share these lines. */
	private static Stream<String> facts(LoadReport report) {
		return Stream
			.of(report.database().map("Database: "::concat),
					report.fingerprint().filter((each) -> report.dryRun()).map("Fingerprint: "::concat),
					report.undoFile().map((file) -> "Undo file: " + Texts.printable(file.toString())))
			.flatMap(Optional::stream);
	}

	private static void addRow(Table table, String name, LoadReport.Counts counts) {
		table.row(name, counts.inserted(), counts.updated(), counts.unchanged(), counts.deleted(), counts.cascaded(),
				counts.nulled());
	}

	private static String describeKeys(LoadReport report, String model, Map<Object, Object> keys) {
		return keys.entrySet()
			.stream()
			.limit(KEYS_SHOWN)
			.map((key) -> Json.show(key.getKey()) + " -> " + Json.show(key.getValue()))
			.collect(Collectors.joining(", ", (report.dryRun() ? "Provisional" : "New") + " ids of " + model + ": ",
					(keys.size() > KEYS_SHOWN) ? " and more (see --format json)" : ""));
	}

}
