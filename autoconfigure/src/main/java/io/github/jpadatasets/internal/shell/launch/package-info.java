/**
 * Starts the application for a command: quietly, and without harming the data.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.launch;

import org.jspecify.annotations.NullMarked;
