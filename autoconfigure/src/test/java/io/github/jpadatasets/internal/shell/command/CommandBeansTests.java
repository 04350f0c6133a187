package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.internal.shell.console.Screen;
import org.junit.jupiter.api.Test;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.shell.core.command.DefaultCommandParser;
import org.springframework.shell.core.command.Help;

import static org.assertj.core.api.Assertions.assertThat;

class CommandBeansTests {

	private final ApplicationContextRunner withoutService = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(DatasetCommandsAutoConfiguration.class));

	private final ApplicationContextRunner runner = this.withoutService
		.withBean(DatasetService.class, Notebook.APPLICATION::service)
		.withBean(DatasetRegistry.class, () -> Notebook.APPLICATION.context().getBean(DatasetRegistry.class));

	@Test
	void launcherKnowsEveryCommandBean() {
		this.runner.run((context) -> assertThat(context.getBeansOfType(DatasetCommand.class).values()).isNotEmpty()
			.allSatisfy((command) -> assertThat(KnownCommands.find(List.of(command.getName().split(" "))))
				.hasValueSatisfying((entry) -> assertThat(command).isInstanceOf(entry.type()))));
	}

	@Test
	void backsOffForTheApplicationsOwn() {
		this.runner.withBean("dumpdataCommand", Command.class, Help::new)
			.run((context) -> assertThat(context).doesNotHaveBean(DumpdataCommand.class)
				.hasSingleBean(LoaddataCommand.class));
	}

	@Test
	void areAbsentWithoutAServiceOrSpringShellOrWhenTurnedOff() {
		Stream
			.of(this.withoutService, this.runner.withClassLoader(new FilteredClassLoader(Command.class)),
					this.runner.withPropertyValues("datasets.commands.enabled=false"))
			.forEach((variant) -> variant
				.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(DatasetCommand.class)));
	}

	@Test
	void springShellsHelpExplainsThem() throws Exception {
		CommandRegistry registry = new CommandRegistry(
				Set.of(Notebook.APPLICATION.context().getBean(DumpdataCommand.class), new Help()));
		Screen screen = new Screen();
		new Help().execute(new CommandContext(new DefaultCommandParser(registry).parse("help dumpdata"), registry,
				screen.console().writer(), screen.console().answers()));
		assertThat(screen.out()).contains("--delete-missing");
	}

	@Test
	void dumpdataOffersDatasetsAndThenLabels() {
		DumpdataCommand command = Notebook.APPLICATION.context().getBean(DumpdataCommand.class);
		assertThat(command.completeOperand("")).containsExactly("folders", "notes:");
		assertThat(command.completeOperand("bo")).containsExactly("book.folder", "book.note");
	}

}
