package io.github.jpadatasets.autoconfigure;

import java.util.List;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Properties of the reference data that is loaded at start-up.
 *
 * @param enabled Whether the locations are loaded at start-up.
 * @param locations Dumps to load at start-up, such as "classpath:seed/*.json". The files
 * of a pattern load in the order of their names. A location must match a file, unless it
 * starts with "optional:".
 * @param merge Whether the seeds are merged under the name "seed", so that what was
 * edited or deleted in the database stays so.
 */
@ConfigurationProperties("datasets.seed")
record SeedProperties(@DefaultValue("true") boolean enabled, @DefaultValue List<String> locations, boolean merge) {
}
