package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.shell.report.SnapshotPrinter;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.StoredSnapshot;

/**
 * Removes one snapshot.
 */
public final class SnapshotDeleteCommand extends StoredSnapshotCommand {

	static final Syntax SYNTAX = syntax("delete", "Remove a snapshot").with(Invocation.YES, Invocation.FORMAT);

	public SnapshotDeleteCommand(SnapshotService service) {
		super(SYNTAX, service);
	}

	@Override
	ExitCode run(StoredSnapshot snapshot, SnapshotService service, Invocation invocation) {
		invocation.confirm(() -> "This deletes for good:\n" + SnapshotPrinter.table(List.of(snapshot)));
		service.delete(snapshot.name());
		if (invocation.wantsJson()) {
			invocation.console().printJson(Map.of("deleted", List.of(snapshot.name())));
		}
		else {
			invocation.console().print("Deleted " + snapshot.name());
		}
		return ExitCode.DONE;
	}

}
