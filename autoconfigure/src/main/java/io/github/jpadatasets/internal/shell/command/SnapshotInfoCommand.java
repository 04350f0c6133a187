package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.SnapshotPrinter;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.StoredSnapshot;

/**
 * Shows a snapshot's manifest.
 */
public final class SnapshotInfoCommand extends StoredSnapshotCommand {

	static final Syntax SYNTAX = syntax("info", "Show a snapshot's manifest").with(Invocation.FORMAT);

	public SnapshotInfoCommand(SnapshotService service) {
		super(SYNTAX, service);
	}

	@Override
	ExitCode run(StoredSnapshot snapshot, SnapshotService service, Invocation invocation) {
		Snapshot manifest = service.info(snapshot.name());
		Console console = invocation.console();
		snapshot.damage().ifPresent((damage) -> console.warn(List.of("The snapshot is damaged: " + damage)));
		if (invocation.wantsJson()) {
			console.printJson(manifest.toMap());
		}
		else {
			SnapshotPrinter.printOrigin(console, snapshot, manifest);
			SnapshotPrinter.printContents(console, manifest);
		}
		return ExitCode.DONE;
	}

}
