package io.github.jpadatasets.internal.shell.command;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.snapshot.SnapshotService;

/**
 * Writes a private key, and prints its public one.
 */
public final class SnapshotKeygenCommand extends DatasetCommand {

	private static final Option OUTPUT = Option.file("output", "The private key's file, which must not exist")
		.withShortName('o');

	static final Syntax SYNTAX = Syntax.of("snapshot keygen", "Write an age private key, and print its public key")
		.operands("-o FILE", 0, 0)
		.with(OUTPUT, Invocation.FORMAT);

	private final SnapshotService service;

	public SnapshotKeygenCommand(SnapshotService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Path file = invocation.arguments()
			.value(OUTPUT)
			.filter((name) -> !name.equals(FileNames.STANDARD_STREAM))
			.map(FileNames::toPath)
			.orElseThrow(() -> new DatasetUsageException("Name the private key's file.\n" + SYNTAX.usage()));
		String publicKey = this.service.generateKey(file);
		Console console = invocation.console();
		if (invocation.wantsJson()) {
			console.printJson(new TreeMap<>(Map.of("identity_file", file.toString(), "public_key", publicKey)));
		}
		else {
			console.note("Wrote the private key to " + file + ", for datasets.snapshots.identity-file. Keep a copy.\n"
					+ "The public key, for datasets.snapshots.recipients:");
			console.print(publicKey);
		}
		return ExitCode.DONE;
	}

}
