/**
 * Finds the fields that look personal, and a masking rule that fits each.
 * {@code Suggester} lists the fields and samples their values, {@code Detector} judges
 * them with no database, and {@code RuleChoice} picks the rules.
 */
@NullMarked
package io.github.jpadatasets.internal.masking.suggest;

import org.jspecify.annotations.NullMarked;
