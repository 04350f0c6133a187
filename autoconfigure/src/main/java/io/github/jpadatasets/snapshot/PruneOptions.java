package io.github.jpadatasets.snapshot;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * Which snapshots to remove. At least one rule is needed; with both, a snapshot stays if
 * either keeps it. Immutable: each method returns a changed copy of {@link #defaults()}.
 */
public final class PruneOptions {

	private final @Nullable Integer keep;

	private final @Nullable Duration olderThan;

	private final boolean dryRun;

	private PruneOptions(@Nullable Integer keep, @Nullable Duration olderThan, boolean dryRun) {
		this.keep = keep;
		this.olderThan = olderThan;
		this.dryRun = dryRun;
	}

	/**
	 * Return options that have no rule yet.
	 * @return the defaults
	 */
	public static PruneOptions defaults() {
		return new PruneOptions(null, null, false);
	}

	/**
	 * Keep the newest snapshots.
	 * @param snapshots how many, zero or more
	 * @return the changed copy
	 */
	public PruneOptions keep(int snapshots) {
		Assert.isTrue(snapshots >= 0, "'snapshots' must not be negative");
		return new PruneOptions(snapshots, this.olderThan, this.dryRun);
	}

	/**
	 * Remove only snapshots beyond an age.
	 * @param age the age, not negative
	 * @return the changed copy
	 */
	public PruneOptions olderThan(Duration age) {
		Assert.isTrue(!age.isNegative(), "'age' must not be negative");
		return new PruneOptions(this.keep, age, this.dryRun);
	}

	/**
	 * Only tell which snapshots would go.
	 * @return the changed copy
	 */
	public PruneOptions dryRun() {
		return new PruneOptions(this.keep, this.olderThan, true);
	}

	/**
	 * Return how many of the newest snapshots stay.
	 * @return the number, or {@code null} if not set
	 */
	public @Nullable Integer getKeep() {
		return this.keep;
	}

	/**
	 * Return the age up to which snapshots stay.
	 * @return the age, or {@code null} if not set
	 */
	public @Nullable Duration getOlderThan() {
		return this.olderThan;
	}

	/**
	 * Return whether nothing is removed.
	 * @return {@code true} after {@link #dryRun()}
	 */
	public boolean isDryRun() {
		return this.dryRun;
	}

}
