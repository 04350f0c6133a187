/**
 * A small content system that moves its content with JPA Datasets.
 */
@NullMarked
package io.github.jpadatasets.sample;

import org.jspecify.annotations.NullMarked;
