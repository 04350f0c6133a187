package io.github.jpadatasets.internal.shell.launch;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.shell.command.ExitCode;
import io.github.jpadatasets.internal.shell.command.Failures;
import io.github.jpadatasets.internal.shell.command.FileNames;
import io.github.jpadatasets.internal.shell.command.JsonFailure;
import io.github.jpadatasets.internal.shell.command.KnownCommands;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.internal.shell.prompt.PipedPrompt;
import io.github.jpadatasets.internal.shell.prompt.TerminalPrompt;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.shell.core.InteractiveShellRunner;
import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.util.ClassUtils;

/**
 * One start of the application for a command, step by step.
 */
final class Launch {

	private final CommandLine commandLine;

	private final Console console = Console.system();

	private final PrintStream systemOut = System.out;

	private final Databases databases = new Databases();

	Launch(CommandLine commandLine) {
		this.commandLine = commandLine;
	}

	/** Moves the banner, logs, SQL echo and stray prints to standard error. */
	void claimStandardOutput() {
		System.setOut(System.err);
	}

	void releaseStandardOutput() {
		System.setOut(this.systemOut);
	}

	void prepare(ConfigurableEnvironment environment) {
		Map<String, Object> overrides = new HashMap<>(BackgroundWork.properties());
		overrides.put(CommandProperties.RUNNING, this.commandLine.firstWord());
		// Not web-application-type=none, under which a SecurityFilterChain bean fails
		overrides.put("server.port", "-1");
		overrides.put("management.server.port", "-1");
		overrides.put("spring.main.banner-mode", "off");
		overrides.put("spring.main.keep-alive", "false");
		overrides.put("spring.liquibase.drop-first", "false");
		if (!this.commandLine.debug()) {
			overrides.put("logging.threshold.console", "OFF");
			overrides.put("spring.jpa.show-sql", "false");
			overrides.put("spring.jpa.properties.hibernate.show_sql", "false");
		}
		environment.getPropertySources().addFirst(new MapPropertySource("datasetsCommand", overrides));
	}

	void prepare(ConfigurableApplicationContext context) {
		CommandProperties properties = CommandProperties.of(context.getEnvironment());
		ConfigurableListableBeanFactory beanFactory = context.getBeanFactory();
		context.addBeanFactoryPostProcessor(this::answerWithoutStarting);
		BackgroundWork.stopScheduling(context);
		BackgroundWork.keepStoredJobs(beanFactory);
		if (properties.minimal()) {
			context.addBeanFactoryPostProcessor(new MinimalStart());
		}
		if (!properties.startLifecycleBeans()) {
			BackgroundWork.stopLifecycleBeans(beanFactory);
		}
		boolean migrate = properties.migrate() || !this.commandLine.readsOnly();
		if (!migrate) {
			beanFactory.addBeanPostProcessor(new MigrationGuard(context, this.databases));
		}
		if (ClassUtils.isPresent("org.springframework.orm.jpa.AbstractEntityManagerFactoryBean", null)) {
			SchemaGuard.install(beanFactory, this.databases, migrate);
		}
	}

	/**
	 * Help and wrong usage need no database. They wait for the bean definitions, since
	 * the application may have replaced the command.
	 */
	private void answerWithoutStarting(ConfigurableListableBeanFactory beanFactory) {
		KnownCommands.find(this.commandLine.words())
			.filter((command) -> beanFactory.getBeanNamesForType(command.type(), true, false).length > 0)
			.filter((command) -> command.parse(this.commandLine.words()).has(Syntax.HELP))
			.ifPresent((command) -> {
				throw new HelpWanted(command.syntax().help());
			});
	}

	/** Runs the command or the prompt, and returns the exit code. */
	int run(ConfigurableApplicationContext context) {
		return Failures.attempt(this.console, this.commandLine.debug(), () -> {
			Dispatcher dispatcher = dispatcherOf(context);
			if (!this.commandLine.isPrompt()) {
				return dispatcher.run(this.commandLine.words(), this.console);
			}
			if (!this.console.terminals().isTerminal(SystemStream.Input)) {
				return PipedPrompt.run(dispatcher, this.console);
			}
			InteractiveShellRunner ownPrompt = context.getBeanProvider(InteractiveShellRunner.class).getIfUnique();
			if (ownPrompt != null) {
				releaseStandardOutput();
				ownPrompt.run(new String[0]);
			}
			else {
				TerminalPrompt.run(dispatcher, this.console, historyFile(context), Databases.namesIn(context));
			}
			return ExitCode.DONE.value();
		});
	}

	/** Lazy beans are created only now, so the start can still fail. */
	private Dispatcher dispatcherOf(ConfigurableApplicationContext context) {
		try {
			return new Dispatcher(findCommands(context), this.commandLine.debug());
		}
		catch (BeansException ex) {
			throw failedToStart(StartFailure.explain(ex, this.databases.connectionFailure(), this.commandLine.debug()));
		}
	}

	private List<Command> findCommands(ConfigurableApplicationContext context) {
		Optional<Command> only = KnownCommands.find(this.commandLine.words())
			.filter((command) -> CommandProperties.of(context.getEnvironment()).minimal())
			.map((command) -> context.getBeanProvider(command.type()).getIfUnique());
		if (only.isPresent()) {
			return List.of(only.get());
		}
		List<Command> commands = new ArrayList<>(context.getBeansOfType(Command.class).values());
		context.getBeanProvider(CommandRegistry.class).forEach((registry) -> commands.addAll(registry.getCommands()));
		if (commands.isEmpty()) {
			throw failedToStart(new DatasetException(Reason.BAD_CONFIGURATION,
					this.commandLine.firstWord() + " needs JPA, and this application has no "
							+ "DatasetService. Configure a DataSource and an EntityManagerFactory."));
		}
		return commands;
	}

	private static @Nullable Path historyFile(ConfigurableApplicationContext context) {
		String name = CommandProperties.of(context.getEnvironment()).historyFile();
		return name.isBlank() ? null : FileNames.toPath(name);
	}

	/** Says why the application did not start, and returns the exit code. */
	int report(Throwable failure) {
		return Failures.attempt(this.console, this.commandLine.debug(), () -> {
			if (failure instanceof HelpWanted help) {
				this.console.print(help.text);
				return ExitCode.DONE.value();
			}
			throw failedToStart(
					StartFailure.explain(failure, this.databases.connectionFailure(), this.commandLine.debug()));
		});
	}

	private DatasetException failedToStart(DatasetException failure) {
		JsonFailure.print(this.commandLine.words(), this.console, failure);
		return failure;
	}

	/** Ends the start early. */
	private static final class HelpWanted extends RuntimeException {

		private static final long serialVersionUID = 1L;

		private final String text;

		HelpWanted(String text) {
			super("Help was asked for", null, false, false);
			this.text = text;
		}

	}

}
