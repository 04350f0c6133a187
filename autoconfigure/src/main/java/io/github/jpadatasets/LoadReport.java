package io.github.jpadatasets;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a load changed or, in a dry run, would change. Not meant to be implemented by
 * applications.
 */
public interface LoadReport {

	/**
	 * Return where the dump came from.
	 * @return a file name or description
	 */
	String source();

	/**
	 * Return whether the load was rolled back on purpose.
	 * @return {@code true} for a dry run
	 */
	boolean dryRun();

	/**
	 * Return the counts of each model that the dump names or the load touched. A table
	 * that deletions reached and that no entity maps stands under its own name.
	 * @return the counts by label or table name
	 */
	Map<String, Counts> models();

	/**
	 * Return the counts of one model.
	 * @param label the model's label, in any letter case
	 * @return its counts, all zero if the load did not touch it
	 */
	Counts counts(String label);

	/**
	 * Return the counts of all models together.
	 * @return the sums
	 */
	Counts total();

	/**
	 * Return whether any row changed or would change.
	 * @return {@code false} if the database already matched the dump
	 */
	default boolean hasChanges() {
		Counts total = total();
		return total.inserted() + total.updated() + total.deleted() + total.cascaded() + total.nulled() > 0;
	}

	/**
	 * Return the conflicts that the answers of a merge have settled.
	 * @return up to 100,000 of them, or as many as fit into a few megabytes
	 */
	default List<MergeConflict> conflicts() {
		return List.of();
	}

	/**
	 * Return what deserves a look although the load succeeded.
	 * @return the warnings
	 */
	List<String> warnings();

	/**
	 * Return the ids that rows got in place of their dumped ones, up to 100,000 in all.
	 * Ids appear as a dump writes them, whole numbers as {@code Long}.
	 * @return for each label, the new ids by dumped id
	 * @see LoadOptions#keyListener(KeyListener)
	 */
	Map<String, Map<Object, Object>> newKeys();

	/**
	 * Return whether more ids changed than {@link #newKeys()} holds.
	 * @return {@code true} if that map is cut
	 */
	boolean newKeysTruncated();

	/**
	 * Return the id of each row that has a name in a fixture. Ids appear as a dump writes
	 * them, and in a dry run those of new rows are provisional.
	 * @return for the label of each row's class, the ids by name
	 */
	default Map<String, Map<String, Object>> namedIds() {
		return Map.of();
	}

	/**
	 * Return the database that was loaded into.
	 * @return its JDBC URL, without credentials and parameters
	 */
	default Optional<String> database() {
		return Optional.empty();
	}

	/**
	 * Return the fingerprint of the changes. All dumps that one call loads into one
	 * persistence unit share it.
	 * @return the fingerprint; only after a dry run, or a load that expected one
	 * @see LoadOptions#expect(String)
	 */
	default Optional<String> fingerprint() {
		return Optional.empty();
	}

	/**
	 * Return the file that undoes the load, with all other dumps of its transaction.
	 * @return the file, if one was written
	 * @see LoadOptions#undoFile(Path)
	 */
	default Optional<Path> undoFile() {
		return Optional.empty();
	}

	/**
	 * Numbers of rows, by what happened to them.
	 */
	interface Counts {

		/**
		 * Return the rows that were new.
		 * @return their number
		 */
		long inserted();

		/**
		 * Return the rows whose values, collections or class changed.
		 * @return their number
		 */
		long updated();

		/**
		 * Return the dumped rows that were already equal, and were not written.
		 * @return their number
		 */
		long unchanged();

		/**
		 * Return the rows that a spec deleted as missing.
		 * @return their number
		 */
		long deleted();

		/**
		 * Return the rows that deletions took along. Their collections are part of them,
		 * and do not count.
		 * @return their number
		 */
		long cascaded();

		/**
		 * Return the rows that stay and lost a reference, or a join row of a collection.
		 * @return their number
		 */
		long nulled();

	}

}
