/**
 * Collections of keys that move to a temporary file as they grow.
 */
@NullMarked
package io.github.jpadatasets.internal.keys;

import org.jspecify.annotations.NullMarked;
