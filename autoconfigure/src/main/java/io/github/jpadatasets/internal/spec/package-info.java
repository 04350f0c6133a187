/**
 * Resolves declared and dumped specs against the models.
 */
@NullMarked
package io.github.jpadatasets.internal.spec;

import org.jspecify.annotations.NullMarked;
