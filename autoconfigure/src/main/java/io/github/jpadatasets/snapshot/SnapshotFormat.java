package io.github.jpadatasets.snapshot;

/**
 * How a snapshot's manifest and artifacts are laid out in a storage.
 */
public enum SnapshotFormat {

	/**
	 * Separate files in the folder {@code NAME/}.
	 */
	DIRECTORY,

	/**
	 * The entries of the one file {@code NAME.zip}.
	 */
	ARCHIVE

}
