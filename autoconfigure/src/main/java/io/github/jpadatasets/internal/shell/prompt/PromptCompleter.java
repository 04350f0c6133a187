package io.github.jpadatasets.internal.shell.prompt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.shell.command.SpringShellInput;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jspecify.annotations.Nullable;

import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.completion.CompletionContext;

/**
 * Completes commands, options, and what each command offers. Spring Shell's completer
 * loses the command once an operand follows it.
 */
final class PromptCompleter implements Completer {

	private final Dispatcher dispatcher;

	PromptCompleter(Dispatcher dispatcher) {
		this.dispatcher = dispatcher;
	}

	@Override
	public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
		candidates.addAll(complete(line));
	}

	List<Candidate> complete(ParsedLine line) {
		List<String> before = line.words().subList(0, line.wordIndex());
		boolean asksForHelp = before.indexOf("help") == 0;
		List<Candidate> candidates = nextWords(asksForHelp ? before.subList(1, before.size()) : before);
		this.dispatcher.find(before).ifPresent((command) -> {
			boolean option = line.word().startsWith("-") && !line.word().contains("=");
			candidates.addAll(option ? options(command) : offers(command, line));
		});
		return candidates;
	}

	private List<Candidate> nextWords(List<String> before) {
		return this.dispatcher.visibleCommands()
			.stream()
			.map(Dispatcher::wordsOf)
			.filter((words) -> words.size() > before.size() && words.subList(0, before.size()).equals(before))
			.map((words) -> words.get(before.size()))
			.distinct()
			.map(Candidate::new)
			.collect(Collectors.toCollection(ArrayList::new));
	}

	private static List<Candidate> options(Command command) {
		return SpringShellInput.syntaxOf(command)
			.options()
			.stream()
			.map((option) -> candidate(option.toString(), option.description(), true))
			.toList();
	}

	private static List<Candidate> offers(Command command, ParsedLine line) {
		return command.getCompletionProvider()
			.apply(new CompletionContext(line.words(), line.wordIndex(), line.wordCursor(), command, null))
			.stream()
			.map((proposal) -> candidate(proposal.value(), proposal.description(), proposal.complete()))
			.toList();
	}

	private static Candidate candidate(String word, @Nullable String description, boolean complete) {
		return new Candidate(word, word, null, description, null, null, complete);
	}

}
