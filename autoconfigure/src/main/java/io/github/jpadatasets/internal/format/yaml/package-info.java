/**
 * Fixtures and dumps as YAML. Only SnakeYAML's parser is used, which builds no objects.
 */
@NullMarked
package io.github.jpadatasets.internal.format.yaml;

import org.jspecify.annotations.NullMarked;
