package io.github.jpadatasets.internal.shell.command;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Syntax;

/**
 * The commands that can be the application's first word. They are needed before there are
 * any beans.
 */
public final class KnownCommands {

	private static final List<Entry> ALL = List.of(new Entry(DatasetsCommand.SYNTAX, DatasetsCommand.class),
			new Entry(SignatureCommand.SYNTAX, SignatureCommand.class),
			new Entry(SignatureDiffCommand.SYNTAX, SignatureDiffCommand.class),
			new Entry(DumpdataCommand.SYNTAX, DumpdataCommand.class),
			new Entry(LoaddataCommand.SYNTAX, LoaddataCommand.class),
			new Entry(DeletedataCommand.SYNTAX, DeletedataCommand.class),
			new Entry(MaskingSuggestCommand.SYNTAX, MaskingSuggestCommand.class),
			new Entry(MaskingCheckCommand.SYNTAX, MaskingCheckCommand.class),
			new Entry(SnapshotCreateCommand.SYNTAX, SnapshotCreateCommand.class),
			new Entry(SnapshotListCommand.SYNTAX, SnapshotListCommand.class),
			new Entry(SnapshotInfoCommand.SYNTAX, SnapshotInfoCommand.class),
			new Entry(SnapshotVerifyCommand.SYNTAX, SnapshotVerifyCommand.class),
			new Entry(SnapshotCheckCommand.SYNTAX, SnapshotCheckCommand.class),
			new Entry(SnapshotRestoreCommand.SYNTAX, SnapshotRestoreCommand.class),
			new Entry(SnapshotDeleteCommand.SYNTAX, SnapshotDeleteCommand.class),
			new Entry(SnapshotPruneCommand.SYNTAX, SnapshotPruneCommand.class),
			new Entry(SnapshotKeygenCommand.SYNTAX, SnapshotKeygenCommand.class));

	private KnownCommands() {
	}

	public static List<Entry> all() {
		return ALL;
	}

	public static boolean isFirstWord(String word) {
		return ALL.stream().anyMatch((entry) -> entry.syntax().words().get(0).equals(word));
	}

	/** Returns the command with the longest name that the words begin with. */
	public static Optional<Entry> find(List<String> words) {
		return ALL.stream()
			.filter((entry) -> Collections.indexOfSubList(words, entry.syntax().words()) == 0)
			.max(Comparator.comparingInt((entry) -> entry.syntax().words().size()));
	}

	/**
	 * One command.
	 *
	 * @param syntax what it accepts
	 * @param type the class of its bean
	 */
	public record Entry(Syntax syntax, Class<? extends DatasetCommand> type) {

		/** Parses words that begin with the command's name. */
		public Arguments parse(List<String> words) {
			return this.syntax.parse(words.subList(this.syntax.words().size(), words.size()));
		}

	}

}
