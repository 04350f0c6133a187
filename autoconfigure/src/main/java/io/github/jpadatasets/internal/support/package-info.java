/**
 * Text and JSON helpers that depend on nothing else in the library. Not offered to users.
 */
@NullMarked
package io.github.jpadatasets.internal.support;

import org.jspecify.annotations.NullMarked;
