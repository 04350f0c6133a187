/**
 * Finds the command that words name, and reads such words from a terminal or a pipe.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.prompt;

import org.jspecify.annotations.NullMarked;
