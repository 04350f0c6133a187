/**
 * Creates, verifies and restores snapshots, through the public API of dumps, loads and
 * signatures. Not offered to users.
 */
@NullMarked
package io.github.jpadatasets.internal.snapshot;

import org.jspecify.annotations.NullMarked;
