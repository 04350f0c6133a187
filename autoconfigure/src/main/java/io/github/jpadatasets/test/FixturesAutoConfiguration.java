package io.github.jpadatasets.test;

import io.github.jpadatasets.internal.service.Units;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/**
 * Offers {@link Fixtures} where spring-test is present.
 */
@AutoConfiguration(afterName = "io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration")
@ConditionalOnClass(name = "org.springframework.test.context.TestContext")
@ConditionalOnBean(Units.class)
final class FixturesAutoConfiguration {

	@Bean
	@Lazy
	LoadedFixtures datasetFixtures(Units units) {
		return new LoadedFixtures(units);
	}

}
