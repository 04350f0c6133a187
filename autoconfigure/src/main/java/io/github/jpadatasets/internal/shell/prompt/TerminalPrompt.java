package io.github.jpadatasets.internal.shell.prompt;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;

import io.github.jpadatasets.internal.shell.console.Console;
import org.jline.reader.EndOfFileException;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.InfoCmp;
import org.jspecify.annotations.Nullable;

import org.springframework.shell.jline.JLineInputReader;

/**
 * The {@code shell:>} prompt on a terminal, with history and completion.
 */
public final class TerminalPrompt {

	private static final String PROMPT = "shell:>";

	private TerminalPrompt() {
	}

	/** Runs until the user leaves. Without a file, history ends with the session. */
	public static void run(Dispatcher dispatcher, Console streams, @Nullable Path historyFile, List<String> databases)
			throws IOException {
		try (Terminal terminal = TerminalBuilder.builder()
			.system(true)
			.dumb(true)
			.systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut)
			.build()) {
			// By default a Ctrl-C that nothing is waiting for kills the process
			terminal.handle(Terminal.Signal.INT, (signal) -> {
			});
			LineReaderImpl reader = new LineReaderImpl(terminal);
			reader.setParser(Session.newParser());
			reader.setOpt(LineReader.Option.DISABLE_EVENT_EXPANSION);
			reader.unsetOpt(LineReader.Option.INSERT_TAB);
			if (historyFile != null) {
				reader.setVariable(LineReader.HISTORY_FILE, historyFile);
			}
			// Answers to questions stay out of the history
			Console console = streams.atPrompt(new JLineInputReader(new LineReaderImpl(terminal)));
			Session session = new Session(dispatcher.with(history(reader), clear(terminal)), console);
			reader.setCompleter(new PromptCompleter(session.dispatcher()));
			databases.forEach((database) -> console.note("Database: " + database));
			console.note("Type help for the commands. Tab completes, Ctrl-D leaves.");
			loop(reader, session);
		}
	}

	private static void loop(LineReader reader, Session session) {
		while (!session.isOver()) {
			try {
				session.run(reader.readLine(PROMPT));
			}
			catch (UserInterruptException ex) {
				// Ctrl-C drops the line that was being typed
			}
			catch (EndOfFileException ex) {
				return;
			}
		}
	}

	private static BuiltIn history(LineReader reader) {
		return new BuiltIn("history", "List earlier commands",
				(operands) -> StreamSupport.stream(reader.getHistory().spliterator(), false)
					.map(History.Entry::line)
					.collect(Collectors.joining("\n")));
	}

	private static BuiltIn clear(Terminal terminal) {
		return new BuiltIn("clear", "Clear the screen", (operands) -> {
			terminal.puts(InfoCmp.Capability.clear_screen);
			terminal.flush();
			return "";
		});
	}

}
