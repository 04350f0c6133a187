package io.github.jpadatasets.internal.snapshot.storage;

import java.io.InputStream;
import java.util.List;

import io.github.jpadatasets.snapshot.SnapshotStorage;

/**
 * A tree of files, addressed by relative paths with {@code /}. It knows nothing of
 * snapshots. A failure of the medium is a {@link StorageException}, in streams too, so
 * that an {@code IOException} further up always means damaged content.
 */
interface Store {

	String location();

	/** Lists a folder, or the top for {@code ""}. One that is absent is empty. */
	List<Entry> list(String folder);

	/** Looks up a file or folder at the top. */
	List<Entry> find(String name);

	/**
	 * Returns whether a folder without a manifest holds only files of a commit that was
	 * broken off. That cannot happen where a folder appears in one step.
	 */
	default boolean isLeftOver(String folder) {
		return false;
	}

	InputStream read(String path, long offset);

	/** Begins the file or folder of that name at the top. */
	SnapshotStorage.Draft begin(String name, boolean folder);

	/** Removes a file, or a folder with all that is in it. */
	void delete(Entry entry);

	record Entry(String name, boolean folder, long size) {

	}

}
