package io.github.jpadatasets.internal.format;

import org.jspecify.annotations.Nullable;

/**
 * Takes the parts of a dump in the order of the file, which may be any.
 */
public interface DumpHandler {

	/** Takes the specs. A bare array of objects has none. */
	void specs(DumpSpecs specs);

	void object(DumpObject object);

	/** Returns whether the dump may have this further top-level key. */
	default boolean accepts(String key) {
		return true;
	}

	/** Takes a further top-level entry, such as the signature. */
	default void extra(String key, @Nullable Object value) {
	}

	/** Returns whether what follows the specs is left unread. */
	default boolean stopsAtSpecs() {
		return false;
	}

	/** Returns what takes the further parts of an undo file, or null to refuse one. */
	default @Nullable UndoHandler undoHandler() {
		return null;
	}

}
