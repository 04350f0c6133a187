package io.github.jpadatasets.internal.shell.prompt;

import java.util.List;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.command.Failures;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.support.Texts;
import org.jline.reader.Parser;
import org.jline.reader.SyntaxError;
import org.jline.reader.impl.DefaultParser;

/**
 * Runs lines, wherever they come from, until one says to leave.
 */
final class Session {

	private final Dispatcher dispatcher;

	private final Console console;

	private boolean over;

	Session(Dispatcher dispatcher, Console console) {
		this.dispatcher = dispatcher.with(leaving("exit"), leaving("quit"));
		this.console = console;
	}

	private BuiltIn leaving(String name) {
		return new BuiltIn(name, "Leave the shell", (operands) -> {
			this.over = true;
			return "";
		});
	}

	/** Splits at spaces outside quotes, and keeps the backslashes of Windows paths. */
	static DefaultParser newParser() {
		return new DefaultParser().escapeChars(null);
	}

	Dispatcher dispatcher() {
		return this.dispatcher;
	}

	boolean isOver() {
		return this.over;
	}

	/** Runs one line and returns its exit code. */
	int run(String line) {
		String text = line.strip();
		if (text.isEmpty() || text.startsWith("#")) {
			return ExitCode.DONE.value();
		}
		return Failures.attempt(this.console, false, () -> this.dispatcher.run(split(text), this.console));
	}

	private static List<String> split(String line) {
		try {
			List<String> words = newParser().eofOnUnclosedQuote(true)
				.parse(line, line.length(), Parser.ParseContext.ACCEPT_LINE)
				.words();
			return words.isEmpty() ? List.of("") : words;
		}
		catch (SyntaxError ex) {
			throw new DatasetUsageException("A quote is not closed in: " + Texts.shorten(line), ex);
		}
	}

}
