package io.github.jpadatasets.snapshot;

import java.util.List;
import java.util.Set;

import io.github.jpadatasets.LoadOptions;

import org.springframework.util.Assert;

/**
 * How to restore a snapshot. Immutable: each method returns a changed copy of
 * {@link #defaults()}.
 */
public final class RestoreOptions {

	private final Set<String> only;

	private final boolean dryRun;

	private final LoadOptions loadOptions;

	private RestoreOptions(Set<String> only, boolean dryRun, LoadOptions loadOptions) {
		this.only = only;
		this.dryRun = dryRun;
		this.loadOptions = loadOptions;
	}

	/**
	 * Return the options that restore everything.
	 * @return the defaults
	 */
	public static RestoreOptions defaults() {
		return new RestoreOptions(Set.of(), false, LoadOptions.defaults());
	}

	/**
	 * Restore only some artifacts. All of them are still verified.
	 * @param types {@link ArtifactRecord#DATABASE}, {@link ArtifactRecord#FILES}, or the
	 * types of {@link ArtifactHandler} beans
	 * @return the changed copy
	 */
	public RestoreOptions only(String... types) {
		Assert.notEmpty(types, "'types' must not be empty");
		return new RestoreOptions(Set.copyOf(List.of(types)), this.dryRun, this.loadOptions);
	}

	/**
	 * Load the database and unpack the folders, report what would change, and discard it
	 * all.
	 * @return the changed copy
	 */
	public RestoreOptions dryRun() {
		return new RestoreOptions(this.only, true, this.loadOptions);
	}

	/**
	 * Say how the database is loaded. A dry run, progress and cancellation cover the
	 * other artifacts too.
	 * @param options the load's options
	 * @return the changed copy
	 */
	public RestoreOptions loadOptions(LoadOptions options) {
		return new RestoreOptions(this.only, this.dryRun, options);
	}

	/**
	 * Return the types of artifact to restore.
	 * @return the types, or none for all
	 */
	public Set<String> getOnly() {
		return this.only;
	}

	/**
	 * Return whether nothing is to change.
	 * @return {@code true} after {@link #dryRun()}, here or in the load's options
	 */
	public boolean isDryRun() {
		return this.dryRun || this.loadOptions.isDryRun();
	}

	/**
	 * Return how the database is loaded.
	 * @return the load's options
	 */
	public LoadOptions getLoadOptions() {
		return this.dryRun ? this.loadOptions.dryRun() : this.loadOptions;
	}

}
