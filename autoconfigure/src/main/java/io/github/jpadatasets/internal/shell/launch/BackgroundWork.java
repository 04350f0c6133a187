package io.github.jpadatasets.internal.shell.launch;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DefaultLifecycleProcessor;
import org.springframework.scheduling.config.TaskManagementConfigUtils;

/**
 * Keeps an application that starts for a command from doing its daily work.
 */
final class BackgroundWork {

	private BackgroundWork() {
	}

	static void stopScheduling(ConfigurableApplicationContext context) {
		String scheduler = TaskManagementConfigUtils.SCHEDULED_ANNOTATION_PROCESSOR_BEAN_NAME;
		context.addBeanFactoryPostProcessor((beanFactory) -> {
			if (beanFactory instanceof BeanDefinitionRegistry registry && registry.containsBeanDefinition(scheduler)) {
				registry.removeBeanDefinition(scheduler);
			}
		});
	}

	static void stopLifecycleBeans(ConfigurableListableBeanFactory beanFactory) {
		IdleLifecycleProcessor processor = new IdleLifecycleProcessor();
		processor.setBeanFactory(beanFactory);
		beanFactory.registerSingleton(AbstractApplicationContext.LIFECYCLE_PROCESSOR_BEAN_NAME, processor);
	}

	/** Starts nothing, but counts as running: Spring Boot skips "started" otherwise. */
	private static final class IdleLifecycleProcessor extends DefaultLifecycleProcessor {

		private volatile boolean refreshed;

		@Override
		public void onRefresh() {
			this.refreshed = true;
		}

		@Override
		public boolean isRunning() {
			return this.refreshed;
		}

	}

}
