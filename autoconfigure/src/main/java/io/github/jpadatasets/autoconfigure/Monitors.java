package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.internal.metrics.ObservingMonitor;
import io.github.jpadatasets.internal.metrics.RowCounters;
import io.github.jpadatasets.internal.service.Monitor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Connects dumps and loads to as much of Micrometer as the application has. Registries
 * are looked up when they are needed, so it does not matter when they are defined.
 */
final class Monitors {

	private Monitors() {
	}

	static Monitor of(ListableBeanFactory beans, @Nullable ClassLoader loader) {
		Monitor rows = ClassUtils.isPresent("io.micrometer.core.instrument.MeterRegistry", loader) ? Meters.of(beans)
				: Monitor.NONE;
		return ClassUtils.isPresent("io.micrometer.observation.ObservationRegistry", loader)
				? Observations.of(beans, rows) : rows;
	}

	/** A class of its own, so that it is loaded only where it can be. */
	private static final class Meters {

		static Monitor of(ListableBeanFactory beans) {
			return new RowCounters(beans.getBeanProvider(MeterRegistry.class)::getIfUnique);
		}

	}

	/** A class of its own, so that it is loaded only where it can be. */
	private static final class Observations {

		static Monitor of(ListableBeanFactory beans, Monitor rows) {
			return new ObservingMonitor(
					() -> beans.getBeanProvider(ObservationRegistry.class).getIfUnique(() -> ObservationRegistry.NOOP),
					rows);
		}

	}

}
