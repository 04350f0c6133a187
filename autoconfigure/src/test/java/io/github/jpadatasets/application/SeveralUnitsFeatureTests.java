package io.github.jpadatasets.application;

import java.nio.file.Path;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SeedAutoConfiguration;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.test.DatasetAssertions;
import io.github.jpadatasets.test.LoadDatasets;
import jakarta.persistence.EntityManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.transaction.BeforeTransaction;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.annotation.Transactional;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Following, masking, seeding and fixtures in an application with two units.
 */
@SpringJUnitConfig(SeveralUnitsFeatureTests.Application.class)
class SeveralUnitsFeatureTests {

	@Autowired
	ApplicationContext context;

	@BeforeTransaction
	void reset() {
		Trade.reset();
	}

	@Test
	@Transactional("billingManager")
	@LoadDatasets({ "classpath:units/invoice.json", "classpath:units/product.json" })
	void fixturesGoToTheirUnitsAndRollBackInTheTestsOwn() {
		assertThat(Trade.totals()).containsExactly(99, 20);
		assertThat(Trade.products()).containsExactly("Fixture", "Rocket");
		DatasetAssertions.assertThat(this.context.getBean(DatasetService.class))
			.matches("classpath:units/invoice.json")
			.matches("classpath:units/product.json");
		TestTransaction.end();
		assertThat(Trade.totals()).containsExactly(10, 20);
		assertThat(Trade.products()).containsExactly("Fixture", "Rocket");
	}

	@Test
	void seedsGoToTheirUnits() {
		reset();
		Trade.withoutPrimary()
			.withConfiguration(AutoConfigurations.of(SeedAutoConfiguration.class))
			.withPropertyValues("datasets.seed.locations=classpath:units/*.json")
			.run((context) -> assertThat(context).hasNotFailed());
		assertThat(Trade.totals()).containsExactly(99, 20);
		assertThat(Trade.products()).containsExactly("Fixture", "Rocket");
	}

	@Test
	void followingStaysInTheUnitOfItsRows() {
		reset();
		Trade.withPrimaryShop().run((context) -> {
			String dump = Trade.run(context, 0, "dumpdata billing.invoice:2 --follow --match-by billing.customer.name")
				.out();
			assertThat(dump).contains("Road").doesNotContain("Wile");
			Trade.BILLING.jdbc.batchUpdate("delete from Invoice", "delete from Customer");
			Trade.run(context, 0, "loaddata -", new Screen(dump));
			assertThat(Trade.totals()).containsExactly(20);
			assertThat(Trade.run(context, 0, "dumpdata shop.brand:1 --include shop.brand.products").out())
				.contains("Rocket");
			assertThat(Trade.run(context, 1, "dumpdata billing.invoice --include shop.brand.products").err())
				.contains("another persistence unit, shop");
		});
	}

	@Test
	void suggestionsCoverEveryUnitAndMaskASnapshot(@TempDir Path folder) {
		reset();
		Trade.withoutPrimary().withPropertyValues("datasets.snapshots.location=" + folder).run((context) -> {
			assertThat(Trade.run(context, 0, "masking suggest").out()).contains("billing.customer:", "shop.brand:");
			Trade.run(context, 0, "snapshot create --name s --mask-suggested");
			Trade.run(context, 0, "snapshot restore s --yes --allow-masked");
			assertThat(Trade.run(context, 0, "dumpdata billing").out()).contains("billing.customer")
				.doesNotContain("Wile");
			assertThat(Trade.run(context, 0, "dumpdata shop").out()).contains("Acme");
		});
	}

	@Test
	void maskingRulesMayNameTheModelsOfEitherUnit(@TempDir Path folder) {
		reset();
		Trade.withoutPrimary()
			.withPropertyValues("datasets.snapshots.location=" + folder)
			.withBean(Masking.class,
					() -> Masking.rules()
						.mask(Trade.Customer.class, "name", MaskingRule.constant("Someone"))
						.mask("shop.brand", "name", MaskingRule.constant("Something")))
			.run((context) -> {
				assertThat(Trade.run(context, 0, "dumpdata billing --mask").out()).contains("Someone")
					.doesNotContain("Wile");
				assertThat(Trade.run(context, 0, "dumpdata shop --mask").out()).contains("Something")
					.doesNotContain("Acme");
				Trade.run(context, 0, "snapshot create --name s --mask");
				Trade.run(context, 1, "snapshot restore s --yes");
				Trade.run(context, 0, "snapshot restore s --yes --allow-masked");
			});
		assertThat(Trade.BILLING.jdbc.queryForList("select name from Customer", String.class)).containsOnly("Someone");
		assertThat(Trade.SHOP.jdbc.queryForList("select name from Brand", String.class)).containsOnly("Something");
	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration(DatasetsAutoConfiguration.class)
	static class Application {

		@Bean(destroyMethod = "")
		EntityManagerFactory shop() {
			return Trade.SHOP.factory;
		}

		@Bean(destroyMethod = "")
		EntityManagerFactory billing() {
			return Trade.BILLING.factory;
		}

		@Bean
		JpaTransactionManager billingManager() {
			return Trade.BILLING.manager;
		}

	}

}
