/**
 * Keeps snapshots in a folder or an S3 bucket, as directories or archives. Not offered to
 * users.
 */
@NullMarked
package io.github.jpadatasets.internal.snapshot.storage;

import org.jspecify.annotations.NullMarked;
