package io.github.jpadatasets.internal.shell.command;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.MaskingSuggestions;
import io.github.jpadatasets.internal.print.ReportJson;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Writes a masking rule for each field that has none.
 */
public final class MaskingSuggestCommand extends DatasetCommand {

	private static final Option OUTPUT = Option.file("output", "Write to this file, unless it holds other rules")
		.withShortName('o');

	static final Syntax SYNTAX = Syntax
		.of("masking suggest", "Suggest a masking rule for each field that has none, as YAML")
		.with(OUTPUT, Invocation.UNIT, Invocation.FORMAT);

	private final DatasetService service;

	public MaskingSuggestCommand(DatasetService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		MaskingSuggestions suggestions = suggest(this.service, invocation);
		Console console = invocation.console();
		Path file = invocation.arguments()
			.value(OUTPUT)
			.filter((name) -> !name.equals(FileNames.STANDARD_STREAM))
			.map(FileNames::toPath)
			.orElse(null);
		if (file != null) {
			write(file, invocation.wantsJson() ? Json.write(ReportJson.suggestions(suggestions.fields())) + "\n"
					: suggestions.toYaml());
			console.note("Wrote " + Texts.count(suggestions.fields().size(), "suggestion") + " to "
					+ Texts.printable(file.toString()) + ", " + suggestions.personal().size()
					+ " of them for fields that look personal.");
		}
		else if (invocation.wantsJson()) {
			console.printJson(ReportJson.suggestions(suggestions.fields()));
		}
		else {
			console.print(suggestions.toYaml().stripTrailing());
		}
		return ExitCode.DONE;
	}

	static MaskingSuggestions suggest(DatasetService service, Invocation invocation) {
		MaskingSuggestions suggestions = invocation.arguments()
			.value(Invocation.UNIT)
			.map(service::suggestMasking)
			.orElseGet(service::suggestMasking);
		invocation.console().warn(suggestions.warnings());
		return suggestions;
	}

	private static void write(Path file, String text) {
		try {
			// Suggestions leave out what has a rule, so they must not replace the file
			// with those rules.
			if (Files.isRegularFile(file) && !rulesIn(text)
				.containsAll(rulesIn(new String(Files.readAllBytes(file), StandardCharsets.UTF_8)))) {
				throw new DatasetException(Reason.GUARD,
						file + " has rules or settings that the suggestions would replace,"
								+ " so nothing was written. Choose another file, or delete this one.");
			}
			Files.writeString(file, text);
		}
		catch (IOException ex) {
			throw new DatasetException(Reason.IO,
					"The suggestions could not be written to " + file + ": "
							+ ((ex instanceof NoSuchFileException) ? "its folder does not exist" : ex.toString()) + ".",
					ex);
		}
	}

	/** Returns the lines of YAML that decide something, without their comments. */
	private static Set<String> rulesIn(String yaml) {
		Set<String> rules = new HashSet<>();
		yaml.lines()
			.map((line) -> line.replaceFirst("(^|\\s+)#.*", "").strip())
			.filter((line) -> line.contains(": ") && !line.startsWith("{") && !line.endsWith(": review"))
			.forEach(rules::add);
		return rules;
	}

}
