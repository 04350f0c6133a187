package io.github.jpadatasets.internal.shell.command;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.snapshot.SnapshotService;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Makes the database match dumps.
 */
public final class LoaddataCommand extends DatasetCommand {

	private static final Option ATOMIC = Option.flag("atomic", "Load all files in one transaction");

	private static final Option CONFIRM = Option.flag("confirm", "Show the changes, ask, and then make just those");

	static final Syntax SYNTAX = Syntax
		.of("loaddata", "Load dumps from paths, classpath: locations or - (standard input)")
		.operands("FILE...", 1)
		.with(MergeFlags.ALL)
		.with(ATOMIC, CONFIRM, SnapshotFirst.OPTION)
		.with(CsvFlags.ALL)
		.with(LoadFlags.ALL)
		.writesUnless(LoadFlags.DRY_RUN);

	private final DatasetService service;

	private final Supplier<@Nullable SnapshotService> snapshots;

	public LoaddataCommand(DatasetService service, Supplier<@Nullable SnapshotService> snapshots) {
		super(SYNTAX);
		this.service = service;
		this.snapshots = snapshots;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Arguments arguments = invocation.arguments();
		if (Collections.frequency(arguments.operands(), FileNames.STANDARD_STREAM) > 1) {
			throw new DatasetUsageException("Standard input (-) can be read only once.");
		}
		List<Resource> dumps = arguments.operands()
			.stream()
			.map((name) -> FileNames.toResource(name, invocation.console()))
			.toList();
		CsvOptions csv = CsvFlags.toOptions(arguments);
		boolean asks = arguments.has(CONFIRM) && !arguments.has(LoadFlags.DRY_RUN);
		boolean atomic = asks || arguments.has(ATOMIC) || arguments.has(LoadFlags.EXPECT)
				|| arguments.has(MergeFlags.FORGET);
		LoadRun.Transaction together = (options) -> this.service.load(dumps,
				(atomic ? options.atomic() : options).csv(csv));
		if (asks) {
			together = confirmed(together, dumps, invocation);
		}
		if (arguments.has(SnapshotFirst.OPTION)) {
			SnapshotFirst.take(this.snapshots.get(), invocation);
		}
		if (atomic || arguments.has(LoadFlags.DRY_RUN) || arguments.has(LoadFlags.UNDO_FILE)) {
			return LoadRun.run(invocation, List.of(together));
		}
		// A call a file tells which of the listed changes were committed
		return LoadRun.run(invocation,
				this.service.joinByNames(dumps, LoadFlags.toOptions(arguments))
					.stream()
					.map((dump) -> transaction(dump, csv))
					.toList());
	}

	private static LoadRun.Transaction confirmed(LoadRun.Transaction load, List<Resource> dumps,
			Invocation invocation) {
		if (!invocation.hasTerminal()) {
			throw new DatasetUsageException("There is no terminal for " + CONFIRM + " to ask on. In a script, run with "
					+ LoadFlags.DRY_RUN + " first, and give its fingerprint to " + LoadFlags.EXPECT + ".");
		}
		if (dumps.stream().anyMatch(FileNames::givesBytesOnce)) {
			throw new DatasetUsageException(
					CONFIRM + " reads each dump twice, which standard input or a pipe does not allow. Name a file.");
		}
		Preview preview = new Preview(invocation, load);
		if (preview.run(true).stream().anyMatch(LoadReport::hasChanges)) {
			invocation.confirm(preview::describe);
		}
		return preview.bound();
	}

	private LoadRun.Transaction transaction(Resource dump, CsvOptions csv) {
		return (options) -> this.service.load(List.of(dump), options.csv(csv));
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return FileNames.complete(beginning);
	}

}
