package io.github.jpadatasets.autoconfigure;

import java.util.List;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.service.BeanDatasetRegistry;
import io.github.jpadatasets.internal.service.DeclarationCheck;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.LoadPolicy;
import io.github.jpadatasets.internal.service.Replica;
import io.github.jpadatasets.internal.service.Reset;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.signature.MigrationHistory;
import jakarta.persistence.EntityManagerFactory;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/**
 * Auto-configuration of the {@link DatasetService} for an application with JPA. Nothing
 * reads the database before the first dump or load.
 */
@AutoConfiguration(afterName = { "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
		// Its name in Spring Boot 3
		"org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration" })
@ConditionalOnClass(name = "org.springframework.orm.jpa.JpaTransactionManager")
@ConditionalOnBean(EntityManagerFactory.class)
@EnableConfigurationProperties(DatasetsProperties.class)
@Import(MaskingConfiguration.class)
public final class DatasetsAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	Units datasetUnits(ListableBeanFactory beans, DatasetsProperties properties, Environment environment) {
		return new Units(new UnitBeans(beans, properties, MigrationHistory.of(environment))::find);
	}

	@Bean
	@ConditionalOnMissingBean
	DatasetRegistry datasetRegistry(ListableBeanFactory beans, Units units) {
		return new BeanDatasetRegistry(beans, units);
	}

	@Bean
	@ConditionalOnMissingBean
	DatasetService datasetService(Units units, DatasetRegistry registry, DatasetsProperties properties,
			MaskingPolicy masking, ApplicationEventPublisher events, ApplicationContext context) {
		LoadPolicy policy = properties.load()
			.toPolicy()
			.with(properties.merge().initializeSchema(), UnknownLoadProperties.in(context.getEnvironment()));
		String replica = properties.dump().dataSource();
		return new DefaultDatasetService(units, registry, policy, masking, events,
				Monitors.of(context, context.getClassLoader()),
				StringUtils.hasText(replica) ? new Replica(replica, context) : null);
	}

	@Bean
	@Lazy
	Reset datasetReset(DatasetsProperties properties) {
		return new Reset(properties.test().allowReset(), List.of(), List.of());
	}

	@Bean
	@ConditionalOnBooleanProperty(name = "datasets.validate", matchIfMissing = true)
	DeclarationCheck datasetDeclarationCheck(ListableBeanFactory beans, Units units) {
		return new DeclarationCheck(beans, units);
	}

}
