package io.github.jpadatasets.snapshot;

import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.LoadReport;

/**
 * What a restore changed or, in a dry run, would change. Not meant to be implemented by
 * applications.
 */
public interface RestoreReport {

	/**
	 * Return the snapshot's name.
	 * @return the name, never {@code latest}
	 */
	String name();

	/**
	 * Return whether everything was discarded on purpose.
	 * @return {@code true} for a dry run
	 */
	boolean dryRun();

	/**
	 * Return the artifacts that were chosen.
	 * @return their records
	 */
	List<ArtifactRecord> artifacts();

	/**
	 * Return the changes to the database.
	 * @return a report for each database artifact that was chosen
	 */
	List<LoadReport> loads();

	/**
	 * Return the changes to folders.
	 * @return a report for each files artifact that was chosen
	 */
	List<Folder> folders();

	/**
	 * Return what deserves a look, besides the warnings of the {@link #loads()}.
	 * @return the warnings
	 */
	List<String> warnings();

	/**
	 * How a folder differs from the one that it replaces. Links count as files.
	 */
	interface Folder {

		/**
		 * Return the folder.
		 * @return its absolute path
		 */
		Path path();

		/**
		 * Return the files that only the snapshot has.
		 * @return their number
		 */
		long added();

		/**
		 * Return the files whose content or permissions differ.
		 * @return their number
		 */
		long changed();

		/**
		 * Return the files that are the same in both.
		 * @return their number
		 */
		long unchanged();

		/**
		 * Return the files that the snapshot lacks.
		 * @return their number
		 */
		long removed();

		/**
		 * Return the first 20 of the files that the snapshot lacks.
		 * @return their paths within the folder
		 */
		List<String> firstRemoved();

	}

}
