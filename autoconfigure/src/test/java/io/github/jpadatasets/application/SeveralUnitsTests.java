package io.github.jpadatasets.application;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.IncompleteLoadException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import jakarta.persistence.EntityManagerFactory;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionTemplate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class SeveralUnitsTests {

	private final ApplicationContextRunner application = Trade.withoutPrimary()
		.withBean("products", DatasetSpec.class, () -> DatasetSpec.of(Trade.Product.class).deleteMissing())
		.withBean("invoices", DatasetSpec.class,
				() -> DatasetSpec.of(Trade.Invoice.class).filter("pk__in", DatasetSpec.ARGUMENTS))
		.withBean(Dataset.class,
				() -> Dataset.named("any").specs((arguments) -> List.of(DatasetSpec.ofLabel(arguments.get(0)))));

	@BeforeEach
	void reset() {
		Trade.reset();
	}

	@ParameterizedTest
	@CsvSource({ "products, Anvil", "invoices:2, '\"total\": 20'", "billing, Wile", "Shop.Brand, Acme",
			"any:billing.customer, Road", "any:shop.product, Rocket" })
	void aDumpFindsItsUnit(String dataset, String content) {
		withService((service) -> assertThat(dump(service, dataset)).contains(content));
	}

	@Test
	void aLoadFindsItsUnitBesideAPrimaryOneToo() {
		for (ApplicationContextRunner runner : List.of(Trade.withoutPrimary(), Trade.withPrimaryShop())) {
			runner.run((context) -> {
				DatasetService service = context.getBean(DatasetService.class);
				String dump = dump(service, "billing.invoice");
				Trade.BILLING.jdbc.execute("delete from Invoice");
				assertThat(service.load(stream(dump)).warnings()).isEmpty();
				assertThat(Trade.totals()).containsExactly(10, 20);
			});
		}
	}

	@Test
	void aLongStreamWhoseSpecsComeLastIsLoadedWhole() {
		String objects = IntStream.rangeClosed(1, 5000)
			.mapToObj((key) -> Trade.product(key, key + "x".repeat(240)))
			.collect(Collectors.joining(","));
		withService((service) -> service.load(stream(
				"{\"objects\": [" + objects + "], \"specs\": [{\"model\": \"shop.product\"}], \"version\": 1}")));
		assertThat(Trade.products())
			.isEqualTo(IntStream.rangeClosed(1, 5000).mapToObj((key) -> key + "x".repeat(240)).toList());
	}

	@Test
	void aCompressedAndSignedDumpFindsItsUnitFromAFileAndAStream(@TempDir Path folder) {
		Path file = folder.resolve("billing.json.gz");
		this.application.run((context) -> {
			DatasetService service = context.getBean(DatasetService.class);
			service.dump("billing", file, DumpOptions.defaults().signature());
			assertThat(service.load(file).total().unchanged()).isEqualTo(4);
			assertThat(service.load(new ByteArrayInputStream(Files.readAllBytes(file))).total().unchanged())
				.isEqualTo(4);
		});
	}

	@Test
	void anUnreadableDumpIsRefusedAsWithOneUnit() {
		withService((service) -> {
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> service.load(Path.of("absent.json")))
				.withMessage("absent.json: There is no such file.");
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> service.load(stream("[{\"model\"")))
				.withMessageContainingAll("input, line 1", "cut off");
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> service.load(Trade.fixture("b", Trade.invoice(1, 1)),
						LoadOptions.defaults().cancelWhen(() -> true)))
				.withMessage("b: The load was cancelled, and nothing was changed.");
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> service.load(stream("[" + Trade.invoice(1, 1).replace("invoice", "invoise") + "]")))
				.withMessageContainingAll("Unknown model", "billing.invoice");
		});
	}

	@Test
	void aDumpOrLoadThatSpansTwoIsRefusedByName() {
		withService((service) -> {
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> service.dumpDatasets(List.of("products", "invoices:1"), out, DumpOptions.defaults()))
				.withMessageContaining("shop (shop.product) and billing (billing.invoice)");
			assertThat(out.size()).isZero();
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> service.load(Trade.fixture("both", Trade.product(1, "New"), Trade.invoice(1, 99)),
						LoadOptions.defaults().ignoreNonexistent()))
				.withMessageContainingAll("both: ", "shop (shop.product) and billing (billing.invoice)");
		});
		assertThat(Trade.products()).containsExactly("Anvil", "Rocket");
		assertThat(Trade.totals()).containsExactly(10, 20);
	}

	@Test
	void filesOfTwoUnitsLoadOneByOneButNotAtomically() {
		List<Resource> files = List.of(Trade.fixture("a", Trade.product(1, "New")),
				Trade.fixture("b", Trade.invoice(1, 99)), Trade.fixture("c", Trade.product(1, "New")));
		withService((service) -> {
			assertThatExceptionOfType(DatasetUsageException.class)
				.isThrownBy(() -> service.load(files, LoadOptions.defaults().atomic()))
				.withMessageContaining("shop (a, c) and billing (b)");
			assertThat(service.load(files, LoadOptions.defaults().dryRun()))
				.extracting((report) -> report.source() + report.total().updated())
				.containsExactly("a1", "b1", "c0");
			assertThat(Trade.products()).containsExactly("Anvil", "Rocket");
			assertThat(Trade.totals()).containsExactly(10, 20);

			service.load(files, LoadOptions.defaults());
			assertThat(Trade.products()).containsExactly("New", "Rocket");
			assertThat(Trade.totals()).containsExactly(99, 20);
		});
	}

	@Test
	void aLoadJoinsOnlyATransactionOfItsOwnUnit() {
		List<Resource> files = List.of(Trade.fixture("a", Trade.product(1, "New")),
				Trade.fixture("b", Trade.invoice(1, 99)), Trade.fixture("broken", "1"));
		Trade.withPrimaryShop().run((context) -> new TransactionTemplate(Trade.BILLING.manager).execute((status) -> {
			status.setRollbackOnly();
			return assertThatExceptionOfType(IncompleteLoadException.class)
				.isThrownBy(() -> context.getBean(DatasetService.class).load(files, LoadOptions.defaults()))
				.satisfies((ex) -> assertThat(ex.getCommitted()).extracting(LoadReport::source).containsExactly("a"));
		}));
		assertThat(Trade.products()).containsExactly("New", "Rocket");
		assertThat(Trade.totals()).containsExactly(10, 20);
	}

	@Test
	void aReadOnlyTransactionOfAnotherUnitStopsNoLoad() {
		TransactionTemplate reading = new TransactionTemplate(Trade.SHOP.manager);
		reading.setReadOnly(true);
		withService((service) -> reading.execute((status) -> service.load(Trade.fixture("b", Trade.invoice(1, 99)))));
		assertThat(Trade.totals()).containsExactly(99, 20);
	}

	@Test
	void aUnitWithoutAManagerDoesNotTakeThatOfAnother() {
		Trade.library()
			.with(Trade.SHOP.beans(true))
			.withBean("other", EntityManagerFactory.class, () -> Trade.BILLING.factory,
					(definition) -> definition.setDestroyMethodName(""))
			.run((context) -> context.getBean(DatasetService.class).load(Trade.fixture("b", Trade.invoice(1, 99))));
		assertThat(Trade.totals()).containsExactly(99, 20);
	}

	@Test
	void anEntityOfTwoUnitsFollowsItsCompanionsOrNeedsAName() {
		this.application.run((context) -> {
			assertThat(Trade.run(context, 0, "dumpdata common billing.customer").out()).contains("EUR");
			assertThat(Trade.run(context, 2, "dumpdata common").err()).contains("common.currency", "--unit",
					"billing, shop");
			String dump = Trade.run(context, 0, "dumpdata common --unit shop").out();
			Trade.run(context, 2, "loaddata -", new Screen(dump));
			Trade.run(context, 0, "loaddata - --unit billing", new Screen(dump));
		});
		assertThat(Trade.BILLING.jdbc.queryForList("select code from Currency", String.class))
			.containsExactlyInAnyOrder("CHF", "EUR");
	}

	@Test
	void anEntityOfTwoUnitsGoesToThePrimaryOneWithAWarning() {
		Trade.withPrimaryShop().run((context) -> {
			Screen dump = Trade.run(context, 0, "dumpdata common");
			assertThat(dump.out()).contains("CHF");
			assertThat(dump.err()).contains("The primary one, shop, was taken");
			assertThat(context.getBean(DatasetService.class).load(stream(dump.out())).warnings()).singleElement()
				.asString()
				.contains("The primary one, shop, was taken");
		});
	}

	@Test
	void oneLabelForTwoEntitiesIsAnErrorEvenWithAPrimaryUnit() {
		Trade.BILLING.jdbc.execute("insert into BillingNote (id) values (7)");
		Trade.withPrimaryShop().run((context) -> {
			DatasetService service = context.getBean(DatasetService.class);
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			service.dump(List.of(DatasetSpec.of(Trade.BillingNote.class)), out);
			assertThatExceptionOfType(DatasetUsageException.class)
				.isThrownBy(() -> service.load(new ByteArrayResource(out.toByteArray())))
				.withMessageContainingAll("notes.note", "ShopNote", "BillingNote");
			assertThat(service.load(new ByteArrayResource(out.toByteArray()), LoadOptions.defaults().unit("billing"))
				.total()
				.unchanged()).isOne();
		});
	}

	@Test
	void allNeedsAUnit() {
		Trade.withPrimaryShop().run((context) -> {
			assertThat(Trade.run(context, 2, "dumpdata --all").err()).contains("--unit", "shop, billing");
			assertThat(Trade.run(context, 0, "dumpdata --all --unit billing").out()).contains("Wile", "EUR")
				.doesNotContain("shop.");
			assertThat(Trade.run(context, 0, "dumpdata --all --unit shopFactory").out()).contains("Anvil");
			assertThat(Trade.run(context, 2, "dumpdata --all --unit biling").err()).contains("biling", "shop, billing");
			for (String name : List.of("billing", "billing.invoice")) {
				assertThat(Trade.run(context, 1, "dumpdata " + name + " --unit shop").err())
					.contains("belongs to another persistence unit, billing");
			}
			assertThat(Trade.run(context, 2, "dumpdata billing.invoise").err()).contains("\"billing.invoice\"?");
		});
	}

	@Test
	void renamesAndMappersOfOneUnitDoNotStopAnother() {
		this.application.withPropertyValues("datasets.load.renames=old.bill=billing.invoice,old.bill.sum=total")
			.run((context) -> context.getBean(DatasetService.class)
				.load(List.of(Trade.fixture("a", Trade.product(1, "New")),
						Trade.fixture("b", "{\"model\": \"Old.Bill\", \"pk\": 1, \"fields\": {\"sum\": 99}}")),
						LoadOptions.defaults()
							.mapper(Trade.Product.class, (product) -> product.with("name", "Mapped"))));
		assertThat(Trade.products()).containsExactly("Mapped", "Rocket");
		assertThat(Trade.totals()).containsExactly(99, 20);
	}

	@Test
	void theListingNamesTheUnits() {
		this.application.run((context) -> {
			assertThat(Trade.run(context, 0, "datasets").out()).isEqualTo("""
					any:ARGS
					    (its models depend on the arguments)
					invoices:ARGS  [billing]
					    billing.invoice
					products  [shop]
					    shop.product
					Persistence units: billing, shop
					""");
			Map<String, Object> json = JsonValues
				.object(JsonValues.parse(Trade.run(context, 0, "datasets --format json").out()));
			assertThat(JsonValues.objects(json.get("datasets"))).extracting((dataset) -> dataset.get("unit"))
				.containsExactly(null, "billing", "shop");
			assertThat(JsonValues.object(json.get("units"))).containsEntry("shop",
					List.of("common.currency", "notes.note", "shop.brand", "shop.product"));
		});
	}

	@Test
	void aSignatureDescribesOneUnit(@TempDir Path folder) {
		Path file = folder.resolve("billing.json");
		this.application.run((context) -> {
			assertThat(Trade.run(context, 2, "signature").err()).contains("--unit", "billing, shop");
			Trade.run(context, 0, "signature --unit billing -o " + file);
			assertThat(file).content().contains("Invoice").doesNotContain("Product");
			Trade.run(context, 0, "signature diff " + file);
			Trade.run(context, 3, "signature diff " + file + " --unit shop");
			SignatureService signatures = context.getBean(SignatureService.class);
			assertThat(signatures.currentModel(Trade.Invoice.class))
				.isEqualTo(signatures.currentModel("billing.invoice"));
			assertThat(signatures.currentApp("shop").getModels()).hasSize(2);
			assertThat(signatures.drift(signatures.read(new FileSystemResource(file))).findings()).isEmpty();
		});
		Trade.withPrimaryShop().run((context) -> {
			Screen screen = Trade.run(context, 0, "signature");
			assertThat(screen.out()).contains("Product").doesNotContain("Invoice");
			assertThat(screen.err()).contains("only the primary");
		});
	}

	@Test
	void unnamedUnitsGoByTheirBeansWhichNeedNotBeDefaultCandidates() {
		Trade.library()
			.withUserConfiguration(Unnamed.class)
			.withInitializer(
					(context) -> context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
			.run((context) -> {
				assertThat(context.getBean(DatasetRegistry.class).getUnits().keySet()).containsExactly("first",
						"second");
				DatasetService service = context.getBean(DatasetService.class);
				assertThatExceptionOfType(TransactionTimedOutException.class).isThrownBy(
						() -> new TransactionTemplate(context.getBean("secondManager", JpaTransactionManager.class))
							.execute((status) -> {
								service.load(Trade.fixture("b", Trade.invoice(1, 99)));
								throw new TransactionTimedOutException("Rolled back");
							}));
				assertThat(dump(service, "billing")).doesNotContain("99");
			});
	}

	private void withService(Consumer<DatasetService> test) {
		this.application.run((context) -> test.accept(context.getBean(DatasetService.class)));
	}

	private static String dump(DatasetService service, String dataset) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		service.dump(dataset, out);
		return out.toString(StandardCharsets.UTF_8);
	}

	private static InputStream stream(String dump) {
		return new ByteArrayInputStream(dump.getBytes(StandardCharsets.UTF_8));
	}

	@Configuration(proxyBeanMethods = false)
	static class Unnamed {

		@Bean
		LocalContainerEntityManagerFactoryBean first() {
			return Trade.factoryBean(Engine.H2.create().jdbc().getDataSource(), Trade.Currency.class);
		}

		@Bean(destroyMethod = "")
		SessionFactory sessionFactory(@Qualifier("first") EntityManagerFactory factory) {
			return factory.unwrap(SessionFactory.class);
		}

		@Bean(defaultCandidate = false)
		LocalContainerEntityManagerFactoryBean second() {
			return Trade.factoryBean(Engine.H2.create().jdbc().getDataSource(), Trade.Invoice.class,
					Trade.Customer.class);
		}

		@Bean(defaultCandidate = false)
		JpaTransactionManager secondManager(@Qualifier("second") EntityManagerFactory factory) {
			return new JpaTransactionManager(factory);
		}

	}

}
