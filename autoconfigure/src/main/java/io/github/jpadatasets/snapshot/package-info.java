/**
 * Named, checksummed copies of an application's data. Start at
 * {@link io.github.jpadatasets.snapshot.SnapshotService}.
 */
@NullMarked
package io.github.jpadatasets.snapshot;

import org.jspecify.annotations.NullMarked;
