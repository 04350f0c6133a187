package io.github.jpadatasets;

/**
 * Follows a dump or load. It is called on the working thread, so it should return
 * quickly.
 */
@FunctionalInterface
public interface ProgressListener {

	/**
	 * Called as a step starts, and now and then while it runs.
	 * @param step a few words on what is being done, such as {@code Reading}
	 * @param rows the rows that this step has handled so far
	 * @param fraction how much of the step is done, from 0 to 1, or negative if unknown
	 */
	void onProgress(String step, long rows, double fraction);

	/**
	 * Called when a step has finished for a spec or model.
	 * @param summary one line that says what was done
	 */
	default void onStep(String summary) {
	}

}
