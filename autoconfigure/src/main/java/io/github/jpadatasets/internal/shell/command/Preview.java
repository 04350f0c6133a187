package io.github.jpadatasets.internal.shell.command;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.LoadPrinter;
import io.github.jpadatasets.internal.support.Texts;

/**
 * A dry run for a person to agree to. It is rolled back before the question, so nothing
 * is locked meanwhile, and its fingerprint then binds the real run.
 */
final class Preview {

	private final Invocation invocation;

	private final LoadRun.Transaction work;

	private List<LoadReport> reports = List.of();

	Preview(Invocation invocation, LoadRun.Transaction work) {
		this.invocation = invocation;
		this.work = work;
	}

	/** Does the dry run, and lists its rows on standard error if asked to. */
	List<LoadReport> run(boolean withRows) {
		Console console = this.invocation.console().printingToStandardError();
		try (LoadPrinter rows = LoadPrinter.text(console, false)) {
			LoadOptions plain = LoadFlags.toOptions(this.invocation.arguments()).dryRun();
			LoadOptions options = withRows ? plain.changeListener(rows::hold) : plain;
			this.reports = this.invocation.watch(
					(progress, cancelled) -> this.work.load(options.progressListener(progress).cancelWhen(cancelled)));
			rows.keep();
			rows.print(this.reports);
			console.flush();
		}
		return this.reports;
	}

	String describe() {
		List<String> lines = new ArrayList<>();
		for (LoadReport report : this.reports) {
			lines.add("This loads " + Texts.printable(report.source()) + " into " + report.database().orElseThrow()
					+ ":");
			lines.add(LoadPrinter.counts(report));
			report.warnings().forEach((warning) -> lines.add("Warning: " + warning));
		}
		return String.join("\n", lines);
	}

	/** Returns the work, which fails unless it does what any dry run showed. */
	LoadRun.Transaction bound() {
		return this.reports.isEmpty() ? this.work
				: (options) -> this.work.load(options.expect(this.reports.get(0).fingerprint().orElseThrow()));
	}

}
