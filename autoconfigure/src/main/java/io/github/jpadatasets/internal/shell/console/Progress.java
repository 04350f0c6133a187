package io.github.jpadatasets.internal.shell.console;

import java.util.Locale;

import io.github.jpadatasets.internal.support.Texts;

/**
 * How far a step has come.
 *
 * @param step what is being done
 * @param rows the rows handled so far
 * @param fraction the part that is done, or negative if unknown
 * @param startNanos when the step began
 */
record Progress(String step, long rows, double fraction, long startNanos) {

	private static final int BAR_WIDTH = 20;

	Progress next(String nextStep, long nextRows, double nextFraction, long nowNanos) {
		boolean continues = nextStep.equals(this.step) && nextRows >= this.rows;
		return new Progress(nextStep, nextRows, Math.min(nextFraction, 1), continues ? this.startNanos : nowNanos);
	}

	/** Returns one line. Where room is short, the bar goes first, then the step's end. */
	String describe(long nowNanos, int width) {
		double seconds = (nowNanos - this.startNanos) / 1e9;
		String name = Texts.printable(this.step);
		String figures = figures(seconds);
		if (this.fraction >= 0 && name.length() + bar().length() + figures.length() <= width) {
			return name + bar() + figures;
		}
		return cut(cut(name, Math.max(BAR_WIDTH, width - figures.length())) + figures, width);
	}

	private String bar() {
		int filled = (int) (this.fraction * BAR_WIDTH);
		return " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
	}

	private String figures(double seconds) {
		StringBuilder text = new StringBuilder();
		if (this.fraction >= 0) {
			text.append(' ').append((int) (this.fraction * 100)).append('%');
		}
		if (this.rows > 0) {
			text.append("  ").append(Texts.count(this.rows, "row"));
			text.append(String.format(Locale.ROOT, "  %,.0f/s", this.rows / Math.max(seconds, 0.1)));
		}
		text.append("  ");
		text.append((this.fraction > 0) ? clock(seconds * (1 - this.fraction) / this.fraction) + " left"
				: clock(seconds) + " so far");
		return text.toString();
	}

	private static String clock(double seconds) {
		long whole = Math.round(seconds);
		return String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60);
	}

	private static String cut(String text, int length) {
		return text.substring(0, Math.min(text.length(), length));
	}

}
