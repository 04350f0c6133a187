/**
 * What a command accepts, and the parser that holds words against it.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.syntax;

import org.jspecify.annotations.NullMarked;
