/**
 * Makes the database match a dump, through staging tables and set-based SQL.
 * {@link io.github.jpadatasets.internal.load.Loader} lists the steps.
 */
@NullMarked
package io.github.jpadatasets.internal.load;

import org.jspecify.annotations.NullMarked;
