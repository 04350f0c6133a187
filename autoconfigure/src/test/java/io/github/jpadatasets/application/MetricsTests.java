package io.github.jpadatasets.application;

import java.util.List;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.Resource;
import org.springframework.transaction.support.TransactionTemplate;

import static org.assertj.core.api.Assertions.assertThat;

class MetricsTests {

	private final MeterRegistry meters = new SimpleMeterRegistry();

	private final ObservationRegistry observations = ObservationRegistry.create();

	private final ApplicationContextRunner application = Trade.withoutPrimary()
		.withBean(MeterRegistry.class, () -> this.meters, (definition) -> definition.setDestroyMethodName(""))
		.withBean(ObservationRegistry.class, () -> this.observations)
		.withBean("products", DatasetSpec.class,
				() -> DatasetSpec.of(Trade.Product.class).filter("name__in", DatasetSpec.ARGUMENTS).deleteMissing());

	@BeforeEach
	void reset() {
		Trade.reset();
		this.observations.observationConfig().observationHandler(new DefaultMeterObservationHandler(this.meters));
	}

	@Test
	void aDumpIsTimedAndItsRowsAreCounted() {
		this.application.run((context) -> {
			Trade.run(context, 0, "dumpdata products:Anvil");
			Trade.run(context, 0, "dumpdata products:Anvil,Rocket");
			Trade.run(context, 0, "dumpdata Billing.Invoice");
			Trade.run(context, 0, "dumpdata billing.invoice billing.customer");
		});
		assertThat(timers("datasets.dump")).containsExactlyInAnyOrder(
				"2 dataset=products error=none outcome=success unit=shop",
				"1 dataset=billing.invoice error=none outcome=success unit=billing",
				"1 dataset=several error=none outcome=success unit=billing");
		assertThat(counters("datasets.dump.rows")).containsExactlyInAnyOrder("3 model=shop.product unit=shop",
				"4 model=billing.invoice unit=billing", "2 model=billing.customer unit=billing");
	}

	@Test
	void aLoadIsTimedAndItsRowsAreCountedOnceCommitted() {
		Resource file = Trade.fixture("file", Trade.invoice(1, 10), Trade.invoice(2, 99), Trade.invoice(3, 3),
				Trade.invoice(4, 4));
		this.application.run((context) -> {
			DatasetService service = context.getBean(DatasetService.class);
			service.load(file, LoadOptions.defaults().dryRun());
			new TransactionTemplate(Trade.BILLING.manager).executeWithoutResult((status) -> {
				service.load(file);
				status.setRollbackOnly();
			});
			assertThat(counters("datasets.load.rows")).isEmpty();
			service.load(file);
		});
		assertThat(timers("datasets.load")).containsExactlyInAnyOrder(
				"1 dry.run=true error=none outcome=success unit=billing",
				"2 dry.run=false error=none outcome=success unit=billing");
		assertThat(counters("datasets.load.rows")).containsExactlyInAnyOrder(
				"2 action=inserted model=billing.invoice unit=billing",
				"1 action=updated model=billing.invoice unit=billing",
				"1 action=unchanged model=billing.invoice unit=billing");
	}

	@Test
	void aFailureIsObservedWithoutWhatTheUserTyped() {
		Trade.library()
			.with(Trade.SHOP.beans(false))
			.withBean(ObservationRegistry.class, () -> this.observations)
			.run((context) -> {
				Trade.run(context, 2, "dumpdata secret:42");
				Trade.run(context, 1, "loaddata -", new Screen("nonsense"));
			});
		assertThat(timers("datasets.dump"))
			.containsExactly("1 dataset=none error=DatasetUsageException outcome=failure unit=shop");
		assertThat(timers("datasets.load"))
			.containsExactly("1 dry.run=false error=DatasetException outcome=failure unit=shop");
	}

	@Test
	void theLibraryWorksWithoutMicrometer() {
		this.application.withClassLoader(new FilteredClassLoader("io.micrometer"))
			.run((context) -> assertThat(Trade.run(context, 0, "dumpdata products:Anvil").out()).contains("Anvil"));
		assertThat(this.meters.getMeters()).isEmpty();
	}

	private List<String> timers(String name) {
		return this.meters.find(name).timers().stream().map((timer) -> timer.count() + tags(timer)).toList();
	}

	private List<String> counters(String name) {
		return this.meters.find(name).counters().stream().map((each) -> (long) each.count() + tags(each)).toList();
	}

	private static String tags(Meter meter) {
		return meter.getId()
			.getTags()
			.stream()
			.map((tag) -> " " + tag.getKey() + "=" + tag.getValue())
			.collect(Collectors.joining());
	}

}
