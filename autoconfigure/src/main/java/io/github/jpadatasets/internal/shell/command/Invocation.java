package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.ProgressListener;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.console.CtrlC;
import io.github.jpadatasets.internal.shell.console.ProgressBar;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import org.jline.terminal.spi.SystemStream;

/**
 * One run of a command: what was typed, and where to answer.
 *
 * @param arguments the parsed words
 * @param console the streams
 */
public record Invocation(Arguments arguments, Console console) {

	/** For commands that print a report; see {@link #wantsJson()}. */
	public static final Option FORMAT = Option.choice("format", List.of("text", "json"), "The format of the report");

	/** For commands that {@linkplain #watch watch} their work. */
	public static final Option VERBOSITY = Option
		.choice("verbosity", List.of("0", "1", "2"), "0: no table or progress bar, 2: report each step")
		.withShortName('v');

	/** For commands that {@linkplain #confirm ask} first. */
	public static final Option YES = Option.flag("yes", "Do not ask for confirmation").withShortName('y');

	/** For commands that work in one persistence unit, or can be limited to one. */
	public static final Option UNIT = Option.text("unit", "NAME", "The persistence unit, where there are several");

	public boolean wantsJson() {
		return this.arguments.values(FORMAT).contains("json");
	}

	public long verbosity() {
		return this.arguments.count(VERBOSITY).orElse(1L);
	}

	/**
	 * Runs long work with a progress bar and Ctrl-C. The work passes the listener and the
	 * condition on to its options.
	 */
	public <T> T watch(BiFunction<ProgressListener, BooleanSupplier, T> work) {
		return watch(true, work);
	}

	<T> T watch(boolean withBar, BiFunction<ProgressListener, BooleanSupplier, T> work) {
		try (ProgressBar bar = new ProgressBar(this.console); CtrlC cancelled = new CtrlC(this.console)) {
			if (withBar && verbosity() > 0) {
				bar.show();
			}
			return work.apply(new ProgressListener() {

				@Override
				public void onProgress(String step, long rows, double fraction) {
					bar.update(step, rows, fraction);
				}

				@Override
				public void onStep(String summary) {
					if (verbosity() > 1) {
						console().note(summary);
					}
				}

			}, cancelled);
		}
	}

	/**
	 * Returns only if {@link #YES} was given, or the person at the terminal agrees.
	 * @param consequences says what will happen; called only if there is someone to ask
	 */
	public void confirm(Supplier<String> consequences) {
		if (this.arguments.has(YES)) {
			return;
		}
		if (!hasTerminal()) {
			throw new DatasetUsageException("There is no terminal to ask for confirmation. Add " + YES + " to go on.");
		}
		this.console.note(consequences.get());
		if (!ask("Go on? [y/N] ").strip().matches("(?i)y|yes")) {
			throw new DatasetException(Reason.CANCELLED, "Not confirmed. Nothing was changed.");
		}
	}

	boolean hasTerminal() {
		return this.console.terminals().isTerminal(SystemStream.Input);
	}

	private String ask(String question) {
		try {
			return this.console.answers().readInput(question);
		}
		catch (Exception ex) {
			// Ctrl-C and Ctrl-D arrive as exceptions, and mean no
			return "";
		}
	}

}
