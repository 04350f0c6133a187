package io.github.jpadatasets.internal.shell.report;

import java.util.LinkedHashMap;
import java.util.Map;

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
		console.print("Dumped " + Texts.count(report.objects(), "object") + " to " + Texts.printable(target));
		console.print(table.toString());
	}

	public static void printJson(Console console, DumpReport report, String target) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("output", target);
		json.put("objects", report.objects());
		json.put("models", report.models());
		json.put("warnings", report.warnings());
		console.printJson(json);
	}

}
