package io.github.jpadatasets.autoconfigure;

import java.util.stream.Stream;

import io.github.jpadatasets.Masking;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.masking.values.FakeSource;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Gathers the masking rules. It comes with the service and cannot be excluded by itself,
 * so {@code datasets.masking.always} never goes unheard.
 */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(MaskingProperties.class)
class MaskingConfiguration {

	@Bean
	MaskingPolicy datasetsMaskingPolicy(MaskingProperties properties, ListableBeanFactory beans,
			ConfigurableEnvironment environment) {
		Masking fromProperties = properties.toMasking(environment);
		// The beans are looked up late, as a function rule may itself need the service.
		return new MaskingPolicy(
				() -> Stream
					.concat(BeanFactoryUtils.beansOfTypeIncludingAncestors(beans, Masking.class).values().stream(),
							Stream.of(fromProperties))
					.flatMap((masking) -> masking.getEntries().stream())
					.toList(),
				properties.always(), properties.strict(), properties.secret(),
				new FakeSource(properties.locale(),
						(beans instanceof ConfigurableBeanFactory factory) ? factory.getBeanClassLoader() : null),
				properties.personalWords());
	}

}
