package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.support.Json;

import org.springframework.core.io.Resource;

/**
 * The options of {@code loaddata} that make it a merge.
 */
final class MergeFlags {

	private static final Option BASE = Option.text("base", "FILE",
			"Merge with what the database has changed since this dump");

	private static final Option ON_CONFLICT = Option
		.text("on-conflict", "[SELECTOR=]ANSWER",
				"Settle conflicts, all or of a kind, label or label:id: fail, dump, stored or both")
		.repeated();

	private static final Option MERGE = Option.text("merge", "NAME",
			"Merge, and let the database remember the base and the ids under this name");

	static final Option FORGET = Option.flag("forget", "First clear what is remembered under that name");

	static final List<Option> ALL = List.of(BASE, MERGE, FORGET, ON_CONFLICT);

	private MergeFlags() {
	}

	static LoadOptions addTo(LoadOptions given, Arguments arguments) {
		LoadOptions options = arguments.value(BASE).map((name) -> given.base(toBase(name, arguments))).orElse(given);
		options = arguments.value(MERGE).map(options::merge).orElse(options);
		options = arguments.has(FORGET) ? options.forget() : options;
		for (String text : arguments.values(ON_CONFLICT)) {
			Map.Entry<String, Answer> answer = parse(text);
			options = answer.getKey().isEmpty() ? options.onConflict(answer.getValue())
					: options.onConflict(answer.getKey(), answer.getValue());
		}
		return options;
	}

	private static Resource toBase(String name, Arguments arguments) {
		List<String> dumps = arguments.operands();
		if (dumps.size() > 1) {
			throw new DatasetUsageException(BASE + " is the base of one dump, and there are " + dumps.size()
					+ ". Merge each by itself, with its own base.");
		}
		if (name.equals(FileNames.STANDARD_STREAM)) {
			throw new DatasetUsageException(BASE + " takes a file. Only the dump can come from standard input.");
		}
		return FileNames.toResource(name);
	}

	/** An id may have an equals sign, and an answer has none. */
	private static Map.Entry<String, Answer> parse(String text) {
		int split = text.lastIndexOf('=');
		return Stream.of(Answer.values())
			.filter((answer) -> split != 0 && answer.name().equalsIgnoreCase(text.substring(split + 1)))
			.map((answer) -> Map.entry(text.substring(0, Math.max(0, split)), answer))
			.findFirst()
			.orElseThrow(() -> new DatasetUsageException(ON_CONFLICT + " takes " + ON_CONFLICT.placeholder()
					+ " with the answer fail, dump, stored or both, not " + Json.show(text) + "."));
	}

}
