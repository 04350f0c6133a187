package io.github.jpadatasets.internal.load.undo;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Puts an undo file on disk.
 */
@FunctionalInterface
public interface UndoKeeper {

	/**
	 * Returns once the file would survive a crash.
	 * @param hasChanges whether there is anything to undo
	 * @return the file, if one was written
	 */
	Optional<Path> keep(boolean hasChanges, Contents contents);

	/**
	 * What the file holds. It can be written several times.
	 */
	@FunctionalInterface
	interface Contents {

		void writeTo(OutputStream out) throws IOException;

	}

}
