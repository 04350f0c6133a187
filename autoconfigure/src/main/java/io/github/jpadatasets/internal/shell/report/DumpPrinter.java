package io.github.jpadatasets.internal.shell.report;

import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.console.Table;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Prints what a dump wrote.
 */
public final class DumpPrinter {

	private DumpPrinter() {
	}

	public static void printText(Console console, DumpReport report, String target) {
		Table table = new Table("Model", "Objects");
		report.models().forEach(table::row);
		console.print("Dumped " + Texts.count(report.objects(), report.masked() ? "masked object" : "object") + " to "
				+ Texts.printable(target));
		console.print(table.toString());
		if (!report.suggested().isEmpty()) {
			console.print("Masked by suggested rules:");
			report.suggested().forEach((field, rule) -> console.print("  " + Texts.printable(field) + ": " + rule));
		}
		if (!report.unmasked().isEmpty()) {
			console.print(
					"Text and JSON that went out unmasked: " + Texts.printable(String.join(", ", report.unmasked())));
		}
		if (!report.outsideReferences().isEmpty()) {
			long references = report.outsideReferences().values().stream().mapToLong(Long::longValue).sum();
			Table associations = new Table("Association", "References");
			report.outsideReferences().forEach(associations::row);
			console.print(Texts.count(references, "reference") + ((references == 1) ? " leaves" : " leave")
					+ " the dump. If the target lacks those rows, add --follow.");
			console.print(associations.toString());
		}
		if (!report.unwalked().isEmpty()) {
			Table associations = new Table("Association", "References");
			report.unwalked().forEach(associations::row);
			console.print("Other rows refer to the dumped ones. If they belong to them, add --owned-via.");
			console.print(associations.toString());
		}
	}

}
