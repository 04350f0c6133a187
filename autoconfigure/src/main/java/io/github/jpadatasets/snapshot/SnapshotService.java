package io.github.jpadatasets.snapshot;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetUsageException;

/**
 * Keeps the application's data as it is now, and brings it back. <pre>
 * Snapshot before = snapshots.create(SnapshotOptions.defaults().name("before-import"));
 * snapshots.restore(before.name(), RestoreOptions.defaults().only("database"));
 * </pre>
 * <p>
 * A snapshot holds what the entities map and the configured folders; it does not replace
 * the database's own backups. Wherever a stored snapshot is named, {@link #LATEST} may
 * stand. No method asks for confirmation. Implementations are thread-safe and report
 * every failure as a {@link DatasetException}. Not meant to be implemented by
 * applications.
 */
public interface SnapshotService {

	/**
	 * Stands for the snapshot whose manifest has the newest {@code created_at}.
	 */
	String LATEST = "latest";

	/**
	 * Take a snapshot of everything, as a folder named after the time.
	 * @return its manifest
	 */
	default Snapshot create() {
		return create(SnapshotOptions.defaults());
	}

	/**
	 * Take a snapshot. It appears only once it is complete, and never replaces another.
	 * @param options what to keep, and how
	 * @return its manifest
	 */
	Snapshot create(SnapshotOptions options);

	/**
	 * List the snapshots, damaged ones too.
	 * @return the snapshots, newest first, and last those without a readable manifest
	 */
	List<StoredSnapshot> list();

	/**
	 * Look up a snapshot, damaged or not.
	 * @param name its name
	 * @return the snapshot
	 * @throws DatasetException if there is none of that name
	 */
	StoredSnapshot get(String name);

	/**
	 * Read a snapshot's manifest.
	 * @param name its name
	 * @return the manifest
	 * @throws DatasetException if there is no such snapshot, or its manifest cannot be
	 * read
	 */
	Snapshot info(String name);

	/**
	 * Compare every artifact with its size and checksum in the manifest.
	 * @param name the snapshot's name
	 * @return what is wrong with each file that fails, by file name; empty if all is well
	 * @throws DatasetException if the snapshot cannot be read, or its key is missing or
	 * wrong
	 */
	Map<String, String> verify(String name);

	/**
	 * Compare a snapshot's versions, dependencies and signature with this application's.
	 * @param name the snapshot's name
	 * @return the differences
	 */
	List<SnapshotDifference> check(String name);

	/**
	 * Restore all of a snapshot.
	 * @param name its name
	 * @return what changed
	 */
	default RestoreReport restore(String name) {
		return restore(name, RestoreOptions.defaults());
	}

	/**
	 * Restore a snapshot. Every artifact is verified and every folder unpacked before
	 * anything changes. The database is then one load, and the folders are replaced after
	 * its commit. Inside a caller's transaction, only the database can be restored.
	 * @param name its name
	 * @param options what to restore, and how
	 * @return what changed
	 */
	RestoreReport restore(String name, RestoreOptions options);

	/**
	 * Remove a snapshot, damaged or not.
	 * @param name its name
	 */
	void delete(String name);

	/**
	 * Remove old snapshots, going by {@code created_at}. Those that {@link #list()} shows
	 * as damaged are neither counted nor removed.
	 * @param options the rules
	 * @return the snapshots that went or would go, newest first
	 * @throws DatasetUsageException if there is no rule
	 */
	List<StoredSnapshot> prune(PruneOptions options);

	/**
	 * Write a new age private key to a file that only its owner can read.
	 * @param file the file, which must not exist
	 * @return the public key, for {@code datasets.snapshots.recipients}
	 */
	String generateKey(Path file);

}
