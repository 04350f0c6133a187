/**
 * Merges a dump with what the database has changed since a base, between assigning ids
 * and comparing.
 */
@NullMarked
package io.github.jpadatasets.internal.load.merge;

import org.jspecify.annotations.NullMarked;
