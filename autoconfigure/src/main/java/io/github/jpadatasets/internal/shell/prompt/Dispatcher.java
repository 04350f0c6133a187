package io.github.jpadatasets.internal.shell.prompt;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.command.DatasetCommand;
import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.command.Failures;
import io.github.jpadatasets.internal.shell.command.SpringShellInput;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.console.Table;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.shell.core.command.ExitStatus;
import org.springframework.shell.core.command.ParsedInput;

/**
 * Runs the command that words begin with: ours, one of the application's, or help.
 */
public final class Dispatcher {

	private static final String HELP = "help";

	private final SortedMap<String, Command> commands = new TreeMap<>();

	private final boolean debug;

	/** Takes the commands. Of two with one name, the application's own wins. */
	public Dispatcher(Collection<? extends Command> commands, boolean debug) {
		commands.forEach((command) -> this.commands.merge(command.getName(), command,
				(first, second) -> (first instanceof DatasetCommand) ? second : first));
		this.commands.put(HELP, new BuiltIn(HELP, "List the commands, or explain one: help COMMAND", this::help));
		this.debug = debug;
	}

	Dispatcher with(Command... more) {
		List<Command> all = new ArrayList<>(List.of(more));
		all.addAll(this.commands.values());
		return new Dispatcher(all, this.debug);
	}

	List<Command> visibleCommands() {
		return this.commands.values().stream().filter((command) -> !command.isHidden()).toList();
	}

	/** Returns the command with the longest name that the words begin with. */
	Optional<Command> find(List<String> words) {
		return this.commands.values()
			.stream()
			.filter((command) -> Collections.indexOfSubList(words, wordsOf(command)) == 0)
			.max(Comparator.comparingInt((command) -> wordsOf(command).size()));
	}

	static List<String> wordsOf(Command command) {
		return List.of(command.getName().split(" "));
	}

	/** Runs a command, prints any failure, and returns the exit code. */
	public int run(List<String> words, Console console) {
		return Failures.attempt(console, this.debug || words.contains(Syntax.DEBUG.toString()), () -> {
			if (words.size() == 2 && Syntax.HELP.isNamed(words.get(1)) && find(words).isEmpty()) {
				return run(List.of(HELP, words.get(0)), console);
			}
			Command command = find(words).orElseThrow(() -> unknown(words));
			List<String> rest = words.subList(wordsOf(command).size(), words.size());
			return (command instanceof DatasetCommand ours) ? ours.run(rest, console).value()
					: runForeign(command, rest, console);
		});
	}

	private int runForeign(Command command, List<String> words, Console console) throws Exception {
		Syntax syntax = SpringShellInput.syntaxOf(command);
		ParsedInput input = SpringShellInput.toParsedInput(syntax, syntax.parse(words));
		ExitStatus status = command.execute(new CommandContext(input,
				new CommandRegistry(new HashSet<>(this.commands.values())), console.writer(), console.answers()));
		if (status.code() == 0) {
			return 0;
		}
		console.flush();
		console.note("Error: " + status.description());
		// Spring Shell's own codes are negative, which a process cannot exit with
		return (status.code() > 0) ? status.code()
				: (status.equals(ExitStatus.USAGE_ERROR) ? ExitCode.WRONG_USAGE : ExitCode.FAILED).value();
	}

	private DatasetUsageException unknown(List<String> words) {
		List<String> family = family(words.get(0)).stream().map(Command::getName).toList();
		String typed = String.join(" ", words.subList(0, family.isEmpty() ? 1 : Math.min(2, words.size())));
		return new DatasetUsageException("Unknown command " + Json.show(typed) + "." + Texts.suggest(typed,
				family.isEmpty() ? visibleCommands().stream().map(Command::getName).toList() : family));
	}

	/** Returns the sub-commands of a word. */
	private List<Command> family(String word) {
		return visibleCommands().stream().filter((command) -> command.getName().startsWith(word + " ")).toList();
	}

	private String help(List<String> words) {
		if (words.isEmpty()) {
			return list(visibleCommands());
		}
		List<Command> family = family(String.join(" ", words));
		Optional<String> own = find(words).map((command) -> (command instanceof DatasetCommand) ? command.getHelp()
				: SpringShellInput.syntaxOf(command).help());
		if (family.isEmpty()) {
			return own.orElseThrow(() -> unknown(words));
		}
		return own.map((text) -> text + "\n\n").orElse("") + list(family);
	}

	private static String list(List<Command> commands) {
		Table table = new Table("Command", "Purpose");
		commands.forEach((command) -> table.row(command.getName(), command.getDescription()));
		return table.toString();
	}

}
