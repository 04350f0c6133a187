package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.spec.ModelChoice;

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
		Map<DatasetSpec, String> beanNames = new IdentityHashMap<>();
		beans.getBeansOfType(DatasetSpec.class).forEach((name, spec) -> beanNames.put(spec, name));
		Map<String, List<DatasetSpec>> specs = new TreeMap<>();
		beans.getBeanProvider(DatasetSpec.class)
			.orderedStream()
			.filter(beanNames::containsKey)
			.forEach((spec) -> specs
				.computeIfAbsent(Objects.requireNonNullElse(spec.getDataset(), beanNames.get(spec)),
						(name) -> new ArrayList<>())
				.add(spec));
		Map<String, Dataset> datasets = new TreeMap<>();
		specs.forEach((name, list) -> datasets.put(name, Dataset.named(name).specs(list.toArray(DatasetSpec[]::new))));
		beans.getBeansOfType(Dataset.class).forEach((beanName, dataset) -> {
			if (datasets.put(dataset.getName(), dataset) != null) {
				throw new DatasetException("Two datasets are named " + dataset + "; one is the bean " + beanName
						+ ". Rename one of them.");
			}
		});
		return List.copyOf(datasets.values());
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
		return anyUnit(dataset.getName(), (search) -> search.specs(specs)).stream()
			.flatMap((unit) -> unit
				.read((context) -> specs.stream()
					.flatMap((spec) -> new ModelChoice(context).of(spec.getModels()).stream())
					.map(ModelPlan::label)
					.toList())
				.stream())
			.distinct()
			.toList();
	}

	@Override
	public List<DatasetSpec> resolve(String dataset) {
		return anyUnit(DatasetNames.nameIn(dataset), (search) -> search.datasets(this, List.of(dataset))).get(0)
			.read((context) -> new DatasetNames(this, context).resolve(dataset, false).specs());
	}

	/**
	 * Units that map the same entities give the same specs, so the first serves. A
	 * dataset of all models may be dumped from each.
	 */
	private List<Transactions> anyUnit(String dataset, UnaryOperator<UnitSearch> models) {
		return this.units.isSingle() ? this.units.all()
				: models.apply(new UnitSearch(this.units)).representatives("The dataset " + dataset);
	}

}
