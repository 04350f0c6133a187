/**
 * Districts, their exercises, and the plugins that exercises are made of.
 */
@NullMarked
package io.github.jpadatasets.sample.world;

import org.jspecify.annotations.NullMarked;
