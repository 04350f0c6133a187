package io.github.jpadatasets.autoconfigure;

import java.time.Duration;
import java.util.Objects;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.fixture.DumpLocations;
import io.github.jpadatasets.internal.seed.SeedModels;
import io.github.jpadatasets.internal.seed.Seeder;
import io.github.jpadatasets.internal.seed.Seeding;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.shell.launch.CommandProperties;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/**
 * Auto-configuration that loads {@code datasets.seed.locations} once all beans are there:
 * after migrations, and before the web server, other lifecycle beans and the runners.
 */
@AutoConfiguration(after = DatasetsAutoConfiguration.class)
@ConditionalOnBean({ DatasetService.class, Units.class })
@EnableConfigurationProperties(SeedProperties.class)
public final class SeedAutoConfiguration {

	@Bean
	Seeding datasetSeeding(SeedProperties properties, ApplicationContext context) {
		return () -> {
			if (properties.enabled() && !properties.locations().isEmpty()
					&& !context.getEnvironment().containsProperty(CommandProperties.RUNNING)) {
				context.getBean("datasetSeeder", Seeder.class).seed(properties.locations(), properties.merge());
			}
		};
	}

	/** Lazy, so that an application without seeds starts no bean for it. */
	@Bean
	@Lazy
	@DependsOnDatabaseInitialization
	Seeder datasetSeeder(DatasetService service, Units units, DatasetsProperties properties,
			ApplicationContext context) {
		return new Seeder(service, new SeedModels(units, properties.load().toPolicy().defaults()),
				new DumpLocations(context),
				Objects.requireNonNullElse(properties.load().lockTimeout(), Duration.ofMinutes(1)));
	}

}
