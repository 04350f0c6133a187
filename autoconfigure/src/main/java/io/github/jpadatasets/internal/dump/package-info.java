/**
 * Reads rows and writes them as a dump.
 */
@NullMarked
package io.github.jpadatasets.internal.dump;

import org.jspecify.annotations.NullMarked;
