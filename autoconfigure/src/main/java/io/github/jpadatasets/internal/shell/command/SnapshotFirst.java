package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot that {@code loaddata} takes before it loads.
 */
final class SnapshotFirst {

	static final Option OPTION = Option.flag("snapshot-first", "Take a snapshot before the load");

	private SnapshotFirst() {
	}

	static void take(@Nullable SnapshotService service, Invocation invocation) {
		Console console = invocation.console();
		if (service == null) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					OPTION + " needs a SnapshotService bean, and the application has none.");
		}
		if (invocation.arguments().has(LoadFlags.DRY_RUN)) {
			console.note("A dry run changes nothing, so no snapshot is taken.");
			return;
		}
		Snapshot snapshot;
		try {
			// A masked snapshot could not bring the real values back.
			snapshot = SnapshotCreateCommand.create(service,
					SnapshotOptions.defaults()
						.metadata("before", "loaddata")
						.dumpOptions(DumpOptions.defaults().unmasked().fromPrimary()),
					invocation);
		}
		catch (DatasetException ex) {
			// The advice for a missing table names a flag that loaddata lacks.
			String advice = (ex.getReason() == Reason.DRIFT)
					? " To give the snapshot options, run \"snapshot create\" before the load." : "";
			throw new DatasetException(ex.getReason(),
					ex.getMessage() + "\nWithout the snapshot, nothing was loaded." + advice, ex.getProblems(), ex);
		}
		console.note("Created the snapshot " + snapshot.name()
				+ ". To return the whole database to it:\n  snapshot restore " + snapshot.name() + " --only database");
		console.warn(List.of("That restore also reverts every later write, by anyone."
				+ (snapshot.encrypted() ? " It needs the private key." : "")
				+ (invocation.arguments().has(LoadFlags.UNDO_FILE) ? ""
						: " " + LoadFlags.UNDO_FILE + " keeps a way back from one load alone.")));
	}

}
