/**
 * What a load changes, as a list for a listener and as a fingerprint.
 */
@NullMarked
package io.github.jpadatasets.internal.load.diff;

import org.jspecify.annotations.NullMarked;
