package io.github.jpadatasets.internal.service;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.fixture.FixtureSchema;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.spec.ModelChoice;
import io.github.jpadatasets.internal.support.Json;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * The datasets that the application declares as {@link Dataset} and {@link DatasetSpec}
 * beans.
 */
public final class BeanDatasetRegistry implements DatasetRegistry {

	private final Units units;

	private final SingletonSupplier<List<Dataset>> datasets;

	public BeanDatasetRegistry(ListableBeanFactory beans, Units units) {
		this.units = units;
		this.datasets = SingletonSupplier.of(() -> collect(beans));
	}

	private static List<Dataset> collect(ListableBeanFactory beans) {
		Declarations declarations = Declarations.in(beans);
		if (!declarations.mistakes().isEmpty()) {
			throw new InvalidDeclarationsException(declarations.mistakes());
		}
		return declarations.datasets();
	}

	@Override
	public List<Dataset> getDatasets() {
		return this.datasets.obtain();
	}

	@Override
	public List<String> getLabels() {
		return this.units.labels();
	}

	@Override
	public Map<String, List<String>> getUnits() {
		Map<String, List<String>> labels = new LinkedHashMap<>();
		this.units.all().forEach((unit) -> labels.put(unit.name(), unit.unit().models().labels()));
		return Collections.unmodifiableMap(labels);
	}

	@Override
	public String getUnit(String dataset) {
		return this.units
			.choose(null, "The dataset " + DatasetNames.nameIn(dataset),
					(search) -> search.datasets(this, List.of(dataset)))
			.unit()
			.name();
	}

	@Override
	public List<String> getLabels(Dataset dataset) {
		List<DatasetSpec> specs;
		try {
			specs = dataset.getSpecs(List.of());
		}
		catch (RuntimeException ex) {
			if (dataset.takesArguments()) {
				return List.of();
			}
			throw ex;
		}
		Set<String> labels = new LinkedHashSet<>();
		for (DatasetSpec spec : specs.stream().flatMap(BeanDatasetRegistry::byClass).toList()) {
			for (UnitTransactions unit : new UnitSearch(this.units).specs(List.of(spec)).covering()) {
				unit.read((context) -> new ModelChoice(context).of(spec.getModels(), Exclusion.NONE))
					.forEach((model) -> labels.add(model.label()));
			}
		}
		return List.copyOf(labels);
	}

	/** The classes of one spec may belong to different units. */
	private static Stream<DatasetSpec> byClass(DatasetSpec spec) {
		return (spec.getModels().kind() == ModelSelector.Kind.CLASSES)
				? spec.getModels().types().stream().map(DatasetSpec::of) : Stream.of(spec);
	}

	@Override
	public String getFixtureSchema() {
		FixtureSchema schema = new FixtureSchema();
		this.units.all().forEach((unit) -> unit.read((session) -> {
			schema.add(session);
			return true;
		}));
		return Json.write(schema.build());
	}

	@Override
	public List<DatasetSpec> resolve(String dataset) {
		// Units that map the same entities give the same specs, so the first serves.
		UnitTransactions unit = this.units.isSingle() ? this.units.all().get(0)
				: new UnitSearch(this.units).datasets(this, List.of(dataset))
					.requireCandidates("The dataset " + DatasetNames.nameIn(dataset))
					.get(0);
		return unit.read((context) -> new DatasetNames(this, context).resolve(dataset, false, Exclusion.NONE).specs());
	}

}
