/**
 * The rows that a load touches, before and after: what the diff, the fingerprint and the
 * undo file are made of.
 */
@NullMarked
package io.github.jpadatasets.internal.load.touched;

import org.jspecify.annotations.NullMarked;
