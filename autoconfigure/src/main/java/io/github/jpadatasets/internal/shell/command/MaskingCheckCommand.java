package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.MaskingSuggestions.Suggestion;
import io.github.jpadatasets.internal.print.ReportJson;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Tells a build whether a field that looks personal has no masking rule.
 */
public final class MaskingCheckCommand extends DatasetCommand {

	static final Syntax SYNTAX = Syntax
		.of("masking check", "List the fields that look personal and have no masking rule")
		.with(Invocation.UNIT, Invocation.FORMAT);

	private final DatasetService service;

	public MaskingCheckCommand(DatasetService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		List<Suggestion> personal = MaskingSuggestCommand.suggest(this.service, invocation).personal();
		Console console = invocation.console();
		if (invocation.wantsJson()) {
			console.printJson(ReportJson.suggestions(personal));
		}
		else if (personal.isEmpty()) {
			console.print("Each field that looks personal has a masking rule.");
		}
		else {
			console.print(Texts.count(personal.size(), "field")
					+ ((personal.size() == 1) ? " looks personal and has" : " look personal and have")
					+ " no masking rule. masking suggest writes rules; keep lets a field through.");
			personal.forEach((field) -> console
				.print("  " + Texts.printable(field.model() + "." + field.field()) + ": " + field.reason()));
		}
		return personal.isEmpty() ? ExitCode.DONE : ExitCode.DIFFERENCES_FOUND;
	}

}
