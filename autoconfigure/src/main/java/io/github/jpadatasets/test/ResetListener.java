package io.github.jpadatasets.test;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.seed.Seeding;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.Reset;

import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.springframework.test.util.AopTestUtils;

/**
 * Acts on {@link LoadDatasets#reset()}. It is one of spring-test's default listeners,
 * through {@code spring.factories}.
 */
final class ResetListener extends AbstractTestExecutionListener {

	/** After the test's transaction has begun (4000), and before SQL scripts (5000). */
	private static final int ORDER = 4900;

	@Override
	public int getOrder() {
		return ORDER;
	}

	@Override
	public void beforeTestMethod(TestContext test) {
		List<LoadDatasets> declared = Declarations.of(test);
		if (declared.stream().noneMatch(LoadDatasets::reset)) {
			return;
		}
		ApplicationContext context = test.getApplicationContext();
		Object bean = AopTestUtils.getUltimateTargetObject(Declarations.serviceOf(test));
		if (!(bean instanceof DefaultDatasetService service)) {
			throw new IllegalStateException(
					"@LoadDatasets(reset = true) needs the starter's own DatasetService, and the context has a "
							+ bean.getClass().getName() + ".");
		}
		service.reset(context.getBean(Reset.class)
			.keeping(declared.stream().<Class<?>>flatMap((each) -> Stream.of(each.keep())).toList(),
					declared.stream().flatMap((each) -> Stream.of(each.keepLabels())).toList()));
		context.getBeanProvider(Seeding.class).ifAvailable(Seeding::run);
	}

}
