/**
 * The standard streams and the terminal behind them.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.console;

import org.jspecify.annotations.NullMarked;
