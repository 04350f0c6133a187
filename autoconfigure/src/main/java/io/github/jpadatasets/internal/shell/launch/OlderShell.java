package io.github.jpadatasets.internal.shell.launch;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.shell.command.ExitCode;

import org.springframework.boot.SpringApplication;
import org.springframework.util.ClassUtils;

/**
 * Refuses the commands in an application that has Spring Shell 3, whose classes replace
 * those of version 4 that the commands are built on. It uses no class that needs them.
 */
final class OlderShell {

	/** What {@link CommandLine} takes as a first word. */
	static final Set<String> FIRST_WORDS = Set.of("shell", "datasets", "dumpdata", "loaddata", "deletedata", "masking",
			"signature", "snapshot");

	private OlderShell() {
	}

	static void refuseCommands(SpringApplication application, String[] args, ClassLoader loader) {
		refusal(args, loader).ifPresent((refusal) -> application.addInitializers((context) -> {
			if (CommandProperties.of(context.getEnvironment()).enabled()) {
				System.err.println("Error: " + refusal);
				System.exit(ExitCode.FAILED.value());
			}
		}));
	}

	private static Optional<String> refusal(String[] args, ClassLoader loader) {
		return Stream.of(args)
			.dropWhile(CommandLine.PROPERTY.asMatchPredicate())
			.findFirst()
			.filter(FIRST_WORDS::contains)
			.filter((word) -> ClassUtils.isPresent("org.springframework.shell.Shell", loader))
			.map((word) -> word + " needs Spring Shell 4, and this application has Spring Shell 3. "
					+ "Call DatasetService, SignatureService or SnapshotService from a command of your own. If " + word
					+ " is your own command, set datasets.commands.enabled=false.");
	}

}
