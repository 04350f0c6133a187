/**
 * The API of JPA Datasets: declare {@link io.github.jpadatasets.DatasetSpec} beans, then
 * dump and load them with {@link io.github.jpadatasets.DatasetService}.
 */
@NullMarked
package io.github.jpadatasets;

import org.jspecify.annotations.NullMarked;
