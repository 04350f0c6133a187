package io.github.jpadatasets.autoconfigure;

import java.util.List;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/**
 * Properties of the Actuator endpoint. An unknown one is an error.
 *
 * @param roles Roles of which a caller needs one. Without any, every request is refused.
 * @param datasets Names of the declared datasets that are served.
 * @param unmasked Whether dumps are served with their real values.
 * @param maxConcurrent Most dumps that run at once.
 */
@ConfigurationProperties(prefix = "datasets.endpoint", ignoreUnknownFields = false)
record EndpointProperties(@DefaultValue List<String> roles, @DefaultValue List<String> datasets, boolean unmasked,
		@DefaultValue("1") int maxConcurrent) {

	EndpointProperties {
		Assert.isTrue(maxConcurrent >= 1, "datasets.endpoint.max-concurrent must be at least 1");
	}

}
