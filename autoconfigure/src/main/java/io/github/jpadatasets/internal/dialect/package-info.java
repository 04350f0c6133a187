/**
 * All that differs between databases, behind
 * {@link io.github.jpadatasets.internal.dialect.Dialect}.
 */
@NullMarked
package io.github.jpadatasets.internal.dialect;

import org.jspecify.annotations.NullMarked;
