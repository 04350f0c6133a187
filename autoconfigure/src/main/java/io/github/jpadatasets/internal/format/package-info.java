/**
 * Reads and writes dumps and their values, streaming. A <em>plain</em> value is one of
 * JSON, as {@link io.github.jpadatasets.internal.support.Json} has it; a <em>stored</em>
 * value is what a column holds.
 */
@NullMarked
package io.github.jpadatasets.internal.format;

import org.jspecify.annotations.NullMarked;
