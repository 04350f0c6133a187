package io.github.jpadatasets.test;

import java.lang.reflect.AnnotatedElement;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetService;

import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * Finds the {@link LoadDatasets} annotations of a test.
 */
final class Declarations {

	private Declarations() {
	}

	/** Returns them from the outermost class to the method. */
	static List<LoadDatasets> of(TestContext test) {
		return Stream.concat(ofClass(test.getTestClass()), on(test.getTestMethod())).toList();
	}

	private static Stream<LoadDatasets> ofClass(Class<?> type) {
		return TestContextAnnotationUtils.searchEnclosingClass(type)
				? Stream.concat(ofClass(type.getEnclosingClass()), on(type)) : on(type);
	}

	private static Stream<LoadDatasets> on(AnnotatedElement element) {
		return MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY)
			.stream(LoadDatasets.class)
			.sorted(Comparator.<MergedAnnotation<LoadDatasets>>comparingInt(MergedAnnotation::getAggregateIndex)
				.thenComparingInt(MergedAnnotation::getDistance)
				.reversed())
			.map(MergedAnnotation::synthesize);
	}

	static DatasetService serviceOf(TestContext test) {
		DatasetService service = test.getApplicationContext().getBeanProvider(DatasetService.class).getIfAvailable();
		if (service == null) {
			throw new IllegalStateException("@LoadDatasets needs a DatasetService, and the context of "
					+ test.getTestClass().getName() + " has none. Use @SpringBootTest or @DataJpaTest.");
		}
		return service;
	}

}
