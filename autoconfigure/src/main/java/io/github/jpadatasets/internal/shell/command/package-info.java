/**
 * The commands: each parses, calls the public API and prints.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.command;

import org.jspecify.annotations.NullMarked;
