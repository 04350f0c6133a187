package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.endpoint.DatasetsEndpoint;
import io.github.jpadatasets.internal.endpoint.EndpointAccess;

import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Auto-configuration of the Actuator endpoint {@code datasets}.
 */
@AutoConfiguration(after = DatasetsAutoConfiguration.class)
@ConditionalOnClass(
		name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
@ConditionalOnWebApplication
@ConditionalOnBean({ DatasetService.class, DatasetRegistry.class })
public final class DatasetsEndpointAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnAvailableEndpoint(DatasetsEndpoint.class)
	@EnableConfigurationProperties(EndpointProperties.class)
	static class Available {

		@Bean
		@ConditionalOnMissingBean
		DatasetsEndpoint datasetsEndpoint(DatasetService service, DatasetRegistry registry,
				EndpointProperties properties) {
			return new DatasetsEndpoint(service, registry, new EndpointAccess(properties.roles(), properties.datasets(),
					properties.unmasked(), properties.maxConcurrent()));
		}

	}

}
