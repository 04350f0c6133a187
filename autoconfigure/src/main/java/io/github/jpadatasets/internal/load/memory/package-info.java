/**
 * What the target remembers of merges: the id that each dumped row has here, and what the
 * dump said of it.
 */
@NullMarked
package io.github.jpadatasets.internal.load.memory;

import org.jspecify.annotations.NullMarked;
