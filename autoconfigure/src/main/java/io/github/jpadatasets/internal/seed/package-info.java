/**
 * Loads reference data while the application starts.
 */
@NullMarked
package io.github.jpadatasets.internal.seed;

import org.jspecify.annotations.NullMarked;
