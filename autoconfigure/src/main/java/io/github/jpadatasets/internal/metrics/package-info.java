/**
 * Tells Micrometer of dumps and loads.
 */
@NullMarked
package io.github.jpadatasets.internal.metrics;

import org.jspecify.annotations.NullMarked;
