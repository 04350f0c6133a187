package io.github.jpadatasets.internal.shell.command;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.console.Console;

import org.springframework.core.NestedExceptionUtils;

/**
 * Turns whatever a command throws into a few plain lines and an exit code.
 */
public final class Failures {

	private static final int LINES_SHOWN = 8;

	private Failures() {
	}

	/** Runs a command to its end, output included, and returns its exit code. */
	public static int attempt(Console console, boolean debug, Callable<Integer> command) {
		try {
			int code = command.call();
			console.flush();
			return code;
		}
		catch (Throwable failure) {
			return report(console, debug, failure).value();
		}
	}

	public static ExitCode report(Console console, boolean debug, Throwable failure) {
		DatasetException explained = explain(failure, debug);
		console.note("Error: " + explained.getMessage());
		if (explained.getConflicts().size() > explained.getProblems().size()) {
			console.note("Further conflicts:");
			explained.getConflicts()
				.stream()
				.skip(explained.getProblems().size())
				.forEach((conflict) -> console.note("  " + conflict.message()));
		}
		if (debug) {
			StringWriter trace = new StringWriter();
			failure.printStackTrace(new PrintWriter(trace));
			console.note(trace.toString().replace("\t", "    ").replace("\r", "").stripTrailing());
		}
		return (failure instanceof DatasetUsageException) ? ExitCode.WRONG_USAGE : ExitCode.FAILED;
	}

	static DatasetException explain(Throwable failure, boolean debug) {
		return (failure instanceof DatasetException known) ? known
				: new DatasetException(Reason.OTHER,
						firstLines(NestedExceptionUtils.getMostSpecificCause(failure).toString()) + adviceUnless(debug),
						failure);
	}

	/** Cuts a message that we did not write down to what a person reads. */
	public static String firstLines(String message) {
		return message.lines()
			.filter((line) -> !line.isBlank())
			.limit(LINES_SHOWN)
			.map((line) -> line.replace('\t', ' '))
			.collect(Collectors.joining("\n"));
	}

	public static String adviceUnless(boolean debug) {
		return debug ? "" : "\nAdd --debug for logs and the stack trace.";
	}

}
