/**
 * Reads spreadsheets that were saved as CSV or TSV.
 */
@NullMarked
package io.github.jpadatasets.internal.format.csv;

import org.jspecify.annotations.NullMarked;
