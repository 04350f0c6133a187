package io.github.jpadatasets.internal.seed;

import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Loads the application's seeds: at start-up, and again after a test's reset. Spring Boot
 * never makes a bean of this type lazy.
 */
@FunctionalInterface
public interface Seeding extends SmartInitializingSingleton {

	void run();

	@Override
	default void afterSingletonsInstantiated() {
		run();
	}

}
