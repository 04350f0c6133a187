package io.github.jpadatasets.internal.shell.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;

import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandArgument;
import org.springframework.shell.core.command.CommandOption;
import org.springframework.shell.core.command.ParsedInput;
import org.springframework.util.StringUtils;

/**
 * Translates between our syntax and Spring Shell's, for our commands at its prompt and
 * its commands at ours.
 */
public final class SpringShellInput {

	private SpringShellInput() {
	}

	static CommandOption toCommandOption(Option option) {
		// Spring Shell's help fails unless "required" is set
		return CommandOption.with()
			.longName(option.name())
			.shortName(option.shortName())
			.description(option.description())
			.required(false)
			.type(option.takesValue() ? String.class : boolean.class)
			.build();
	}

	/** Turns parsed input back into words, so that our parser's checks apply to it. */
	static List<String> toWords(ParsedInput input, Syntax syntax) {
		List<String> words = new ArrayList<>();
		for (CommandOption given : input.options()) {
			String name = StringUtils.hasText(given.longName()) ? "--" + given.longName() : "-" + given.shortName();
			String value = Objects.requireNonNullElse(given.value(), "");
			boolean flag = syntax.findOption(name).filter((option) -> !option.takesValue()).isPresent();
			if (!flag || !value.equalsIgnoreCase("false")) {
				words.add((flag && value.matches("(?i)true|")) ? name : name + "=" + value);
			}
		}
		words.add("--");
		input.subCommands().stream().skip(syntax.words().size() - 1L).forEach(words::add);
		input.arguments().forEach((argument) -> words.add(String.valueOf(argument.value())));
		return words;
	}

	/** Returns what one of the application's own commands accepts. */
	public static Syntax syntaxOf(Command command) {
		return Syntax.of(command.getName(), command.getDescription().replaceFirst("\\.$", ""))
			.operands("[ARGUMENT...]", 0)
			.with(command.getOptions().stream().map(SpringShellInput::toOption).toList());
	}

	private static Option toOption(CommandOption option) {
		String name = StringUtils.hasText(option.longName()) ? option.longName() : String.valueOf(option.shortName());
		String description = Objects.requireNonNullElse(option.description(), "");
		boolean flag = option.type() == boolean.class || option.type() == Boolean.class;
		return (flag ? Option.flag(name, description) : Option.text(name, "VALUE", description))
			.withShortName(option.shortName());
	}

	public static ParsedInput toParsedInput(Syntax syntax, Arguments arguments) {
		ParsedInput.Builder input = ParsedInput.builder().commandName(syntax.words().get(0));
		syntax.words().stream().skip(1).forEach(input::addSubCommand);
		for (Option option : arguments.options().keySet()) {
			input.addOption(CommandOption.with()
				.longName(option.name())
				.shortName(option.shortName())
				.value(arguments.value(option).orElse("true"))
				.build());
		}
		for (int index = 0; index < arguments.operands().size(); index++) {
			input.addArgument(CommandArgument.with().index(index).value(arguments.operands().get(index)).build());
		}
		return input.build();
	}

}
