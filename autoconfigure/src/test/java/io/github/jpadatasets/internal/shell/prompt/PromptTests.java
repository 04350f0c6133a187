package io.github.jpadatasets.internal.shell.prompt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.internal.shell.command.DatasetCommand;
import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.command.Invocation;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import org.jline.reader.Candidate;
import org.jline.reader.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.CommandOption;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

class PromptTests {

	private final Dispatcher dispatcher = new Dispatcher(
			List.of(new Echo("echo"), new Echo("box open"), new Echo("box close"), greet()), false);

	private Screen screen;

	@Test
	void splitsAtSpacesOutsideQuotesAndKeepsBackslashes() throws IOException {
		pipe("echo \"my file.json\" 'it is' C:\\data\\new.json \\\\host\\share a:42,43 !!");
		assertThat(this.screen.out()).isEqualTo("my file.json|it is|C:\\data\\new.json|\\\\host\\share|a:42,43|!!\n");
	}

	@Test
	void goesOnAfterAFailureAndEndsWithTheFirstExitCode() throws IOException {
		assertThat(pipe("# a comment\r\n\r\necho one\r\necko\necho fail\necho two\nexit\necho three")).isEqualTo(2);
		assertThat(this.screen.out()).isEqualTo("one\ntwo\n");
		assertThat(this.screen.err()).isEqualTo("""
				Error: Unknown command "ecko". Did you mean "echo"?
				Error: java.lang.IllegalStateException: Asked to fail
				Add --debug for logs and the stack trace.
				""");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			echo -          | cannot be read at a prompt
			echo "open      | A quote is not closed
			echo --a.b=c    | A property is set when the application starts
			box             | Known: box close, box open.
			box opne        | Did you mean "box open"?
			help nothing    | Unknown command "nothing"
			greet --loudly  | Unknown option --loudly
			""")
	void refusesWrongUsage(String line, String message) throws IOException {
		assertThat(pipe(line)).isEqualTo(2);
		assertThat(this.screen.err()).contains(message);
	}

	@Test
	void runsSubCommandsAndTheApplicationsOwnCommands() throws IOException {
		assertThat(pipe("box open lid\ngreet -n 'Ada L' again")).isZero();
		assertThat(this.screen.out()).isEqualToNormalizingNewlines("lid\nHello Ada L again\n");
	}

	@ParameterizedTest
	@CsvSource({ "help, box close", "help, quit", "help echo, --input FILE", "echo --help, --input FILE",
			"help box, box open", "box --help, box open", "help greet, '-n, --name VALUE'" })
	void helps(String line, String expected) throws IOException {
		assertThat(pipe(line)).isZero();
		assertThat(this.screen.out()).contains(expected);
	}

	@Test
	void completesCommandsOptionsAndValues() {
		assertThat(complete("")).containsExactly("box", "echo", "greet", "help");
		assertThat(complete("box ")).containsExactly("close", "open");
		assertThat(complete("help box o")).contains("open");
		assertThat(complete("echo word --")).containsExactly("--input", "--format", "--debug");
		assertThat(complete("echo word --format ")).containsExactly("text", "json");
		assertThat(complete("echo --format=")).containsExactly("--format=text", "--format=json");
	}

	@Test
	void completesFilesAndFolders(@TempDir Path folder) throws IOException {
		Files.createDirectory(folder.resolve("my dumps"));
		Files.createFile(folder.resolve("my dumps/pages.json"));
		Files.createFile(folder.resolve("my dumps/.hidden"));
		assertThat(complete("echo --input " + folder + "/m")).containsExactly(folder + "/my dumps/");
		assertThat(complete("echo --input '" + folder + "/my dumps/")).containsExactly(folder + "/my dumps/pages.json");
		assertThat(complete("echo --input " + folder + "/absent/")).isEmpty();
	}

	private int pipe(String lines) throws IOException {
		this.screen = new Screen(lines);
		return PipedPrompt.run(this.dispatcher, this.screen.console());
	}

	private List<String> complete(String line) {
		return new PromptCompleter(this.dispatcher)
			.complete(Session.newParser().parse(line, line.length(), Parser.ParseContext.COMPLETE))
			.stream()
			.map(Candidate::value)
			.toList();
	}

	private static Command greet() {
		Function<CommandContext, String> action = (context) -> "Hello " + context.getOptionByLongName("name").value()
				+ " " + context.getArgumentByIndex(0).value();
		return Command.builder()
			.name("greet")
			.description("Say hello")
			.options(CommandOption.with().longName("name").shortName('n').type(String.class).build())
			.execute(action);
	}

	private static final class Echo extends DatasetCommand {

		Echo(String name) {
			super(Syntax.of(name, "Repeat")
				.operands("WORD...", 1)
				.with(Option.file("input", "Unused"), Invocation.FORMAT));
		}

		@Override
		protected ExitCode run(Invocation invocation) {
			List<String> words = invocation.arguments().operands();
			Assert.state(!words.contains("fail"), "Asked to fail");
			if (words.contains("-")) {
				invocation.console().input();
			}
			invocation.console().print(String.join("|", words));
			return ExitCode.DONE;
		}

	}

}
