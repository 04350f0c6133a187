package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.service.BeanDatasetRegistry;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.Transactions;
import io.github.jpadatasets.internal.signature.MigrationHistory;
import jakarta.persistence.EntityManagerFactory;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * Auto-configuration of the {@link DatasetService} for an application with JPA. Nothing
 * reads the mapping or the database before the first dump or load.
 */
@AutoConfiguration(afterName = "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration")
@ConditionalOnClass(name = { "org.hibernate.SessionFactory", "org.springframework.orm.jpa.JpaTransactionManager" })
@ConditionalOnSingleCandidate(EntityManagerFactory.class)
@EnableConfigurationProperties(DatasetsProperties.class)
public final class DatasetsAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	Transactions datasetTransactions(EntityManagerFactory factory, ObjectProvider<PlatformTransactionManager> managers,
			DatasetsProperties properties, Environment environment) {
		return new Transactions(new PersistenceUnit(factory, properties.labels()), () -> managerOf(factory, managers),
				properties.load().limits().toLimits(), MigrationHistory.of(environment));
	}

	private static PlatformTransactionManager managerOf(EntityManagerFactory factory,
			ObjectProvider<PlatformTransactionManager> managers) {
		return managers.orderedStream()
			.filter((manager) -> manager instanceof JpaTransactionManager jpa
					&& factory.equals(jpa.getEntityManagerFactory()))
			.findFirst()
			.orElseGet(() -> managers.getIfUnique(() -> new JpaTransactionManager(factory)));
	}

	@Bean
	@ConditionalOnMissingBean
	DatasetRegistry datasetRegistry(ListableBeanFactory beans, Transactions transactions) {
		return new BeanDatasetRegistry(beans, transactions);
	}

	@Bean
	@ConditionalOnMissingBean
	DatasetService datasetService(Transactions transactions, DatasetRegistry registry, DatasetsProperties properties,
			ApplicationEventPublisher events) {
		return new DefaultDatasetService(transactions, registry, properties.load().toPolicy(), events);
	}

}
