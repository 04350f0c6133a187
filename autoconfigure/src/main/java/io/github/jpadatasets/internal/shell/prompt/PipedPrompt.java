package io.github.jpadatasets.internal.shell.prompt;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.console.Console;

import org.springframework.shell.core.InputReader;

/**
 * Runs the lines of standard input, and shows no prompt.
 */
public final class PipedPrompt {

	private PipedPrompt() {
	}

	/** Returns the exit code of the first command that failed, or else 0. */
	public static int run(Dispatcher dispatcher, Console streams) throws IOException {
		BufferedReader lines = new BufferedReader(new InputStreamReader(streams.input(), StandardCharsets.UTF_8));
		Console console = streams.atPrompt(new InputReader() {

			@Override
			public String readInput(String question) throws IOException {
				return Objects.requireNonNullElse(lines.readLine(), "");
			}

		});
		Session session = new Session(dispatcher, console);
		int firstFailure = 0;
		for (String line = lines.readLine(); line != null; line = lines.readLine()) {
			int code = session.run(line.replaceFirst("^\\x{FEFF}", ""));
			firstFailure = (firstFailure != 0) ? firstFailure : code;
			if (console.wasInterrupted()) {
				return (firstFailure != 0) ? firstFailure : ExitCode.FAILED.value();
			}
			if (session.isOver()) {
				break;
			}
		}
		return firstFailure;
	}

}
