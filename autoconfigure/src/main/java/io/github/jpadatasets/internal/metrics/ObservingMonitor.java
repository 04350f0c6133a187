package io.github.jpadatasets.internal.metrics;

import java.util.List;
import java.util.function.Supplier;

import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.service.Monitor;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;

/**
 * Makes each dump, and each transaction of a load, an observation.
 */
public final class ObservingMonitor implements Monitor {

	private final Supplier<ObservationRegistry> registry;

	private final Monitor rows;

	/**
	 * Prepares to observe.
	 * @param rows is told of everything too
	 */
	public ObservingMonitor(Supplier<ObservationRegistry> registry, Monitor rows) {
		this.registry = registry;
		this.rows = rows;
	}

	@Override
	public DumpReport dump(Tags tags, Supplier<DumpReport> dump) {
		Observation observation = Observation.createNotStarted("datasets.dump", this.registry.get())
			.contextualName("dump");
		return observe(observation, () -> KeyValues.of("unit", tags.unit(), "dataset", tags.dataset()), () -> {
			DumpReport report = this.rows.dump(tags, dump);
			observation.highCardinalityKeyValue("rows", String.valueOf(report.objects()));
			return report;
		});
	}

	@Override
	public List<LoadReport> load(Tags tags, boolean dryRun, Supplier<List<LoadReport>> load) {
		Observation observation = Observation.createNotStarted("datasets.load", this.registry.get())
			.contextualName("load");
		return observe(observation, () -> KeyValues.of("unit", tags.unit(), "dry.run", String.valueOf(dryRun)), () -> {
			List<LoadReport> reports = this.rows.load(tags, dryRun, load);
			for (RowAction action : RowAction.values()) {
				observation.highCardinalityKeyValue("rows." + action.tag(),
						String.valueOf(reports.stream().map(LoadReport::total).mapToLong(action::count).sum()));
			}
			return reports;
		});
	}

	@Override
	public void committed(String unit, LoadReport report) {
		this.rows.committed(unit, report);
	}

	/**
	 * Every key is there from the start, as some registries refuse meters whose keys
	 * vary.
	 */
	private static <T> T observe(Observation observation, Supplier<KeyValues> tags, Supplier<T> work) {
		return observation.lowCardinalityKeyValues(tags.get().and("outcome", "unknown")).observe(() -> {
			String outcome = "failure";
			try {
				T result = work.get();
				outcome = "success";
				return result;
			}
			finally {
				observation.lowCardinalityKeyValues(tags.get().and("outcome", outcome));
			}
		});
	}

}
