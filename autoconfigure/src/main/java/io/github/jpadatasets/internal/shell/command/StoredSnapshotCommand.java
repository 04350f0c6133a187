package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.StoredSnapshot;

/**
 * A command whose operand is a stored snapshot.
 */
public abstract class StoredSnapshotCommand extends DatasetCommand {

	private final SnapshotService service;

	StoredSnapshotCommand(Syntax syntax, SnapshotService service) {
		super(syntax);
		this.service = service;
	}

	static Syntax syntax(String word, String summary) {
		return Syntax.of("snapshot " + word, summary).operands("NAME|latest", 1, 1);
	}

	/** Gets {@code latest} resolved, so that every step means the same snapshot. */
	abstract ExitCode run(StoredSnapshot snapshot, SnapshotService service, Invocation invocation);

	@Override
	protected final ExitCode run(Invocation invocation) {
		return run(this.service.get(invocation.arguments().operands().get(0)), this.service, invocation);
	}

	@Override
	protected final List<String> completeOperand(String beginning) {
		try {
			return Stream
				.concat(Stream.of(SnapshotService.LATEST), this.service.list().stream().map(StoredSnapshot::name))
				.toList();
		}
		catch (DatasetException ex) {
			// Tab is no place for an error; the command will report it
			return List.of();
		}
	}

}
