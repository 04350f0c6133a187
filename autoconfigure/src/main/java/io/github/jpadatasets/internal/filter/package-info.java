/**
 * Parses filters and turns them into queries.
 */
@NullMarked
package io.github.jpadatasets.internal.filter;

import org.jspecify.annotations.NullMarked;
