/**
 * Articles, their authors and tags.
 */
@NullMarked
package io.github.jpadatasets.sample.articles;

import org.jspecify.annotations.NullMarked;
