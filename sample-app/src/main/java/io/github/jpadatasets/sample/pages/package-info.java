/**
 * The page tree.
 */
@NullMarked
package io.github.jpadatasets.sample.pages;

import org.jspecify.annotations.NullMarked;
