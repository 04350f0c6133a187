package io.github.jpadatasets.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Prints Markdown tables: the times as they come, and the ratios at the end.
 */
final class Printer {

	/** Starts the lines in which a forked JVM hands over its ratios. */
	private static final String HANDED_OVER = "target:";

	private final List<String> targets = new ArrayList<>();

	void line(String format, Object... values) {
		System.out.println(String.format(Locale.ROOT, format, values));
	}

	void times(String title, Map<String, Timing> timings) {
		line("%n| %-52s | Median ms |   Fastest |   Slowest | Runs |", title);
		line("| %s | --------: | --------: | --------: | ---: |", "-".repeat(52));
		timings.forEach((name, timing) -> line("| %-52s | %,9.1f | %,9.1f | %,9.1f | %4d |", name, timing.median(),
				timing.fastest(), timing.slowest(), timing.runs()));
	}

	/** Notes a ratio of medians, unless one of the two was not run. */
	void atMost(double limit, String title, Timing time, Timing base) {
		if (time != null && base != null) {
			double ratio = time.median() / base.median();
			target(title, factor(ratio), "at most " + factor(limit), ratio <= limit);
		}
	}

	void atLeast(double limit, String title, Timing time, Timing base) {
		if (time != null && base != null) {
			double ratio = time.median() / base.median();
			target(title, factor(ratio), "at least " + factor(limit), ratio >= limit);
		}
	}

	/** Notes a ratio that has no target. */
	void ratio(String title, Timing time, Timing base) {
		if (time != null && base != null) {
			this.targets.add(row(title, factor(time.median() / base.median()), "", ""));
		}
	}

	void target(String title, String measured, String target, boolean met) {
		this.targets.add(row(title, measured, target, met ? "met" : "MISSED"));
	}

	void targets() {
		if (!this.targets.isEmpty()) {
			line("%n%s", row("Ratio", "Measured", "Target", "Result"));
			line("%s", row("-".repeat(52), "-------:", "-".repeat(15), "------"));
			this.targets.forEach(System.out::println);
		}
	}

	void handOverTargets() {
		this.targets.forEach((target) -> System.out.println(HANDED_OVER + target));
	}

	void relay(String forkedLine) {
		if (forkedLine.startsWith(HANDED_OVER)) {
			this.targets.add(forkedLine.substring(HANDED_OVER.length()));
		}
		else {
			System.out.println(forkedLine);
		}
	}

	private static String row(String title, String measured, String target, String result) {
		return String.format("| %-52s | %8s | %-15s | %-6s |", title, measured, target, result);
	}

	private static String factor(double ratio) {
		return String.format(Locale.ROOT, "%.2fx", ratio);
	}

}
