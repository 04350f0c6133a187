package io.github.jpadatasets.test;

import java.lang.reflect.AnnotatedElement;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.fixture.DumpLocations;

import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/**
 * Acts on {@link LoadDatasets}. It is one of spring-test's default listeners, through
 * {@code spring.factories}.
 */
final class LoadDatasetsListener extends AbstractTestExecutionListener {

	/** After the test's transaction has begun (4000), and after SQL scripts (5000). */
	private static final int ORDER = 5100;

	@Override
	public int getOrder() {
		return ORDER;
	}

	@Override
	public void beforeTestMethod(TestContext test) {
		List<String> locations = Stream.concat(locationsOfClass(test.getTestClass()), locationsOn(test.getTestMethod()))
			.toList();
		if (locations.isEmpty()) {
			return;
		}
		ApplicationContext context = test.getApplicationContext();
		DatasetService service = context.getBeanProvider(DatasetService.class).getIfAvailable();
		if (service == null) {
			throw new IllegalStateException("@LoadDatasets needs a DatasetService, and the context of "
					+ test.getTestClass().getName() + " has none. Use @SpringBootTest or @DataJpaTest.");
		}
		service.load(
				new DumpLocations(context)
					.find(locations.stream().map(context.getEnvironment()::resolveRequiredPlaceholders).toList()),
				LoadOptions.defaults());
	}

	private static Stream<String> locationsOfClass(Class<?> type) {
		return TestContextAnnotationUtils.searchEnclosingClass(type)
				? Stream.concat(locationsOfClass(type.getEnclosingClass()), locationsOn(type)) : locationsOn(type);
	}

	private static Stream<String> locationsOn(AnnotatedElement element) {
		return MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY)
			.stream(LoadDatasets.class)
			.sorted(Comparator.<MergedAnnotation<LoadDatasets>>comparingInt(MergedAnnotation::getAggregateIndex)
				.thenComparingInt(MergedAnnotation::getDistance)
				.reversed())
			.flatMap((annotation) -> Stream.of(annotation.getStringArray(MergedAnnotation.VALUE)));
	}

}
