/**
 * Describes the running application as a signature, judges the drift since an older one,
 * and applies renames to what a dump holds.
 */
@NullMarked
package io.github.jpadatasets.internal.signature;

import org.jspecify.annotations.NullMarked;
