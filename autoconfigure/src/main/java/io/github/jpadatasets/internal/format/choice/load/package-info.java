/**
 * Chooses a format where the models and their columns are at hand, which spreadsheets
 * need.
 */
@NullMarked
package io.github.jpadatasets.internal.format.choice.load;

import org.jspecify.annotations.NullMarked;
