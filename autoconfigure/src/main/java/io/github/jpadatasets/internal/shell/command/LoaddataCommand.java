package io.github.jpadatasets.internal.shell.command;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetUsageException;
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

	static final Syntax SYNTAX = Syntax
		.of("loaddata", "Load dumps from paths, classpath: locations or - (standard input)")
		.operands("FILE...", 1)
		.with(ATOMIC, SnapshotFirst.OPTION)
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
		if (arguments.has(SnapshotFirst.OPTION)) {
			SnapshotFirst.take(this.snapshots.get(), invocation);
		}
		if (arguments.has(ATOMIC) || arguments.has(LoadFlags.DRY_RUN)) {
			return LoadRun.run(invocation,
					List.of((options) -> this.service.load(dumps, arguments.has(ATOMIC) ? options.atomic() : options)));
		}
		// A call a file tells which of the listed changes were committed
		return LoadRun.run(invocation, dumps.stream().map(this::transaction).toList());
	}

	private LoadRun.Transaction transaction(Resource dump) {
		return (options) -> this.service.load(List.of(dump), options);
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return FileNames.complete(beginning);
	}

}
