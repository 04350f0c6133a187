package io.github.jpadatasets.internal.shell.prompt;

import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.internal.shell.command.DatasetCommand;
import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.command.Invocation;
import io.github.jpadatasets.internal.shell.syntax.Syntax;

/**
 * A command of the prompt itself, which answers its operands with text.
 */
final class BuiltIn extends DatasetCommand {

	private final Function<List<String>, String> answer;

	BuiltIn(String name, String summary, Function<List<String>, String> answer) {
		super(Syntax.of(name, summary).operands("", 0));
		this.answer = answer;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		String text = this.answer.apply(invocation.arguments().operands());
		if (!text.isEmpty()) {
			invocation.console().print(text);
		}
		return ExitCode.DONE;
	}

}
