package io.github.jpadatasets.snapshot;

import java.util.Optional;

/**
 * A snapshot as it was found in the storage. Not meant to be implemented by applications.
 */
public interface StoredSnapshot {

	/**
	 * Return the name that addresses it. This differs from the manifest's if the folder
	 * or archive was renamed.
	 * @return the name
	 */
	String name();

	/**
	 * Return its layout.
	 * @return the format, or empty if it cannot be opened
	 */
	Optional<SnapshotFormat> format();

	/**
	 * Return its manifest.
	 * @return the manifest, or empty if that cannot be read
	 */
	Optional<Snapshot> manifest();

	/**
	 * Return what is wrong with it, as far as that shows without reading the artifacts.
	 * @return the first problem, or empty
	 * @see SnapshotService#verify(String)
	 */
	Optional<String> damage();

}
