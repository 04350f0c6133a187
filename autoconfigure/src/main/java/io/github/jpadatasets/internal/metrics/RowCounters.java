package io.github.jpadatasets.internal.metrics;

import java.util.function.Supplier;

import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.service.Monitor;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows of complete dumps and committed loads.
 */
public final class RowCounters implements Monitor {

	private final Supplier<@Nullable MeterRegistry> registry;

	public RowCounters(Supplier<@Nullable MeterRegistry> registry) {
		this.registry = registry;
	}

	@Override
	public DumpReport dump(Tags tags, Supplier<DumpReport> dump) {
		DumpReport report = dump.get();
		report.models()
			.forEach((model, rows) -> add(rows,
					Counter.builder("datasets.dump.rows")
						.description("Rows that dumps have written")
						.tags("unit", tags.unit(), "model", model)));
		return report;
	}

	@Override
	public void committed(String unit, LoadReport report) {
		report.models().forEach((model, counts) -> {
			for (RowAction action : RowAction.values()) {
				add(action.count(counts),
						Counter.builder("datasets.load.rows")
							.description("Rows of committed loads, by what happened to them")
							.tags("unit", unit, "model", model, "action", action.tag()));
			}
		});
	}

	private void add(long rows, Counter.Builder counter) {
		MeterRegistry meters = (rows > 0) ? this.registry.get() : null;
		if (meters != null) {
			counter.register(meters).increment((double) rows);
		}
	}

}
