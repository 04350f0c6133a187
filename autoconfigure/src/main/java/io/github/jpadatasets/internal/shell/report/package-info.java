/**
 * Prints what dumps and loads did, as text and as JSON.
 */
@NullMarked
package io.github.jpadatasets.internal.shell.report;

import org.jspecify.annotations.NullMarked;
