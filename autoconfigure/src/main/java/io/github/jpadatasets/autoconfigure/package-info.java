/**
 * Conditions, properties and wiring.
 */
@NullMarked
package io.github.jpadatasets.autoconfigure;

import org.jspecify.annotations.NullMarked;
