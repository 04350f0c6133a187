/**
 * Replaces the values of rows between reading and writing them.
 */
@NullMarked
package io.github.jpadatasets.internal.masking;

import org.jspecify.annotations.NullMarked;
