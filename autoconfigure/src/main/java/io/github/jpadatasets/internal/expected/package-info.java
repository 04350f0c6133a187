/**
 * Compares an expected file with the database row by row, which a dry run cannot do for
 * rows without ids, nor where the load itself would fail.
 */
@NullMarked
package io.github.jpadatasets.internal.expected;

import org.jspecify.annotations.NullMarked;
