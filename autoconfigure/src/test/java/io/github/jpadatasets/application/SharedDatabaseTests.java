package io.github.jpadatasets.application;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Two persistence units on one database, each with its own connections.
 */
class SharedDatabaseTests {

	/** H2 locks its catalogue for a transaction that has made a temporary table. */
	@ParameterizedTest
	@EnumSource(names = "H2", mode = EnumSource.Mode.EXCLUDE)
	void aLoadDoesNotWaitForItsOwnThreadsTransactionInAnotherUnit(Engine engine) {
		Database database = engine.create();
		Trade.library()
			.withBean("shop", LocalContainerEntityManagerFactoryBean.class,
					() -> Trade.factoryBean(database.jdbc().getDataSource(), Trade.Product.class, Trade.Brand.class))
			.withBean("billing", LocalContainerEntityManagerFactoryBean.class,
					() -> Trade.factoryBean(database.jdbc().getDataSource(), Trade.Invoice.class, Trade.Customer.class))
			.run((context) -> new TransactionTemplate(
					new JpaTransactionManager(context.getBean("shop", EntityManagerFactory.class)))
				.execute((status) -> context.getBean(DatasetService.class)
					.load(List.of(Trade.fixture("a", Trade.product(1, "New")),
							Trade.fixture("b", Trade.invoice(1, 99))),
							LoadOptions.defaults().lockTimeout(Duration.ofSeconds(2)))));
		assertThat(database.jdbc().queryForList("select name from Product", String.class)).containsExactly("New");
		assertThat(database.jdbc().queryForList("select total from Invoice", Integer.class)).containsExactly(99);
		assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
	}

	@Test
	void aLoadDropsTheCacheOfAnotherUnitThatMapsItsEntities() {
		Database database = Engine.H2.create();
		Trade.library()
			.withBean("writer", LocalContainerEntityManagerFactoryBean.class,
					() -> Trade.factoryBean(database.jdbc().getDataSource(), Trade.Invoice.class, Trade.Customer.class))
			.withBean("reader", LocalContainerEntityManagerFactoryBean.class, () -> {
				LocalContainerEntityManagerFactoryBean bean = Trade.factoryBean(database.jdbc().getDataSource(),
						Trade.Invoice.class, Trade.Customer.class);
				bean.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "none", "jakarta.persistence.sharedCache.mode",
						"ALL", "hibernate.cache.use_second_level_cache", "true"));
				return bean;
			})
			.run((context) -> {
				EntityManagerFactory reader = context.getBean("reader", EntityManagerFactory.class);
				for (int total : List.of(1, 2)) {
					context.getBean(DatasetService.class)
						.load(Trade.fixture("b", Trade.invoice(1, total)), LoadOptions.defaults().unit("writer"));
					try (EntityManager entities = reader.createEntityManager()) {
						assertThat(entities.find(Trade.Invoice.class, 1L).total).isEqualTo(total);
					}
					assertThat(reader.getCache().contains(Trade.Invoice.class, 1L)).isTrue();
				}
			});
	}

}
