package io.github.jpadatasets.snapshot;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.DatasetException;

/**
 * Where snapshots are kept. The bean is a folder or an S3 bucket, as
 * {@code datasets.snapshots.location} says; a bean of the application's own replaces it.
 * A storage neither checks nor decrypts files. Implementations must be thread-safe, and
 * may report a failure as a {@link DatasetException}.
 */
public interface SnapshotStorage {

	/**
	 * Return the place, for messages.
	 * @return a path or address without credentials
	 */
	String location();

	/**
	 * Return the names under which a snapshot may be found; {@link #open} tells whether
	 * there is one.
	 * @return the names, in any order
	 * @throws IOException if the storage cannot be listed
	 */
	List<String> names() throws IOException;

	/**
	 * Open a snapshot, in whichever format it is stored.
	 * @param name its name
	 * @return its files, which the caller closes; empty if nothing of that name has a
	 * manifest
	 * @throws IOException if it is too damaged to tell
	 */
	Optional<Contents> open(String name) throws IOException;

	/**
	 * Begin a snapshot.
	 * @param name its name
	 * @param format its layout
	 * @return the draft, which the caller closes
	 * @throws IOException if the storage cannot be written
	 * @throws DatasetException if the name is taken, in either format
	 */
	Draft create(String name, SnapshotFormat format) throws IOException;

	/**
	 * Remove a snapshot, damaged or not.
	 * @param name its name
	 * @throws IOException if it cannot be removed
	 */
	void delete(String name) throws IOException;

	/**
	 * The files of one stored snapshot. One thread reads them, one at a time.
	 */
	interface Contents extends Closeable {

		/**
		 * Return the layout.
		 * @return the format
		 */
		SnapshotFormat format();

		/**
		 * Return the files, with the manifest.
		 * @return their lengths in bytes, by name
		 */
		Map<String, Long> files();

		/**
		 * Read a file.
		 * @param filename one of {@link #files()}
		 * @return its bytes; the caller closes the stream
		 * @throws IOException if it cannot be read
		 */
		InputStream read(String filename) throws IOException;

	}

	/**
	 * A snapshot that is being written. Nothing of it is seen before {@link #commit()},
	 * and closing it without that discards it.
	 */
	interface Draft extends Closeable {

		/**
		 * Add a file. The manifest comes last.
		 * @param filename its name
		 * @return where its bytes go; the caller closes the stream before the next file
		 * @throws IOException if it cannot be written
		 */
		OutputStream write(String filename) throws IOException;

		/**
		 * Make the snapshot appear, whole.
		 * @throws IOException if that fails
		 * @throws DatasetException if the name was taken in the meantime
		 */
		void commit() throws IOException;

	}

}
