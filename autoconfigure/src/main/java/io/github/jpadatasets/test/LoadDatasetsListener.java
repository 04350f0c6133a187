package io.github.jpadatasets.test;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.fixture.DumpLocations;

import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/**
 * Acts on {@link LoadDatasets}. It is one of spring-test's default listeners, through
 * {@code spring.factories}.
 */
final class LoadDatasetsListener extends AbstractTestExecutionListener {

	/** After the test's transaction has begun (4000), and after SQL scripts (5000). */
	private static final int ORDER = 5100;

	private static final String FIXTURES = LoadedFixtures.class.getName();

	@Override
	public int getOrder() {
		return ORDER;
	}

	@Override
	public void beforeTestMethod(TestContext test) {
		List<String> locations = Declarations.of(test).stream().flatMap((each) -> Stream.of(each.value())).toList();
		if (locations.isEmpty()) {
			return;
		}
		ApplicationContext context = test.getApplicationContext();
		List<LoadReport> reports = Declarations.serviceOf(test)
			.load(new DumpLocations(context)
				.find(locations.stream().map(context.getEnvironment()::resolveRequiredPlaceholders).toList()),
					LoadOptions.defaults());
		context.getBeanProvider(LoadedFixtures.class).ifAvailable((fixtures) -> {
			fixtures.loaded(reports);
			test.setAttribute(FIXTURES, fixtures);
		});
	}

	@Override
	public void afterTestMethod(TestContext test) {
		if (test.removeAttribute(FIXTURES) instanceof LoadedFixtures fixtures) {
			fixtures.loaded(List.of());
		}
	}

}
