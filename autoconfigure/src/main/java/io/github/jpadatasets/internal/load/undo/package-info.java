/**
 * Writes the undo file of a load, and reads one as the two sides of a merge.
 */
@NullMarked
package io.github.jpadatasets.internal.load.undo;

import org.jspecify.annotations.NullMarked;
