package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.SnapshotPrinter;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotFormat;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.SnapshotStorage;

/**
 * Takes a snapshot.
 */
public final class SnapshotCreateCommand extends DatasetCommand {

	private static final Option NAME = Option.text("name", "NAME", "Its name; the time in UTC by default");

	private static final Option ARCHIVE = Option.flag("archive", "Write one zip file instead of a folder");

	private static final Option META = Option.text("meta", "KEY=VALUE", "Add this to the manifest").repeated();

	private static final Option MASK = Option.flag("mask", "Apply the masking rules, and leave out the folders");

	static final Syntax SYNTAX = Syntax.of("snapshot create", "Keep the database, or some datasets, and the folders")
		.operands("[DATASET[:ARGS]...]", 0)
		.with(NAME, ARCHIVE, META, DumpdataCommand.EXCLUDE, MASK, DumpdataCommand.MASK_SUGGESTED, Invocation.UNIT,
				Invocation.VERBOSITY, Invocation.FORMAT);

	private final SnapshotService service;

	private final SnapshotStorage storage;

	private final DatasetRegistry registry;

	public SnapshotCreateCommand(SnapshotService service, SnapshotStorage storage, DatasetRegistry registry) {
		super(SYNTAX);
		this.service = service;
		this.storage = storage;
		this.registry = registry;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Snapshot snapshot = create(this.service, toOptions(invocation.arguments()), invocation);
		Console console = invocation.console();
		if (invocation.wantsJson()) {
			console.printJson(snapshot.toMap());
			return ExitCode.DONE;
		}
		console.print("Created the snapshot " + snapshot.name() + " in " + this.storage.location());
		if (invocation.verbosity() > 0) {
			SnapshotPrinter.printContents(console, snapshot);
		}
		return ExitCode.DONE;
	}

	/** Takes a snapshot with a progress bar, Ctrl-C and warnings. */
	static Snapshot create(SnapshotService service, SnapshotOptions options, Invocation invocation) {
		return invocation.watch((progress, cancelled) -> service
			.create(options.dumpOptions(options.getDumpOptions().progressListener(progress).cancelWhen(cancelled))
				.warningListener((warning) -> invocation.console().warn(List.of(warning)))));
	}

	private static SnapshotOptions toOptions(Arguments arguments) {
		SnapshotOptions options = SnapshotOptions.defaults()
			.datasets(arguments.operands().toArray(String[]::new))
			.dumpOptions(
					DumpOptions.defaults().exclude(arguments.values(DumpdataCommand.EXCLUDE).toArray(String[]::new)))
			.format(arguments.has(ARCHIVE) ? SnapshotFormat.ARCHIVE : SnapshotFormat.DIRECTORY);
		if (arguments.has(DumpdataCommand.MASK_SUGGESTED)) {
			options = options.dumpOptions(options.getDumpOptions().maskSuggested());
		}
		if (arguments.has(MASK)) {
			options = options.dumpOptions(options.getDumpOptions().mask());
		}
		for (String entry : arguments.values(META)) {
			String[] parts = entry.split("=", 2);
			if (parts.length < 2 || parts[0].isBlank() || options.getMetadata().containsKey(parts[0])) {
				throw new DatasetUsageException(
						META + " takes KEY=VALUE, each key once, not " + Json.show(entry) + ".\n" + SYNTAX.usage());
			}
			options = options.metadata(parts[0], parts[1]);
		}
		options = options.dumpOptions(
				arguments.value(Invocation.UNIT).map(options.getDumpOptions()::unit).orElse(options.getDumpOptions()));
		return arguments.value(NAME).map(options::name).orElse(options);
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return DumpdataCommand.completeDataset(this.registry, beginning);
	}

}
