package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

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

	private final Transactions transactions;

	private final SingletonSupplier<List<Dataset>> datasets;

	public BeanDatasetRegistry(ListableBeanFactory beans, Transactions transactions) {
		this.transactions = transactions;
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
		return this.transactions.unit().models().labels();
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
		return this.transactions.read((context) -> specs.stream()
			.flatMap((spec) -> new ModelChoice(context).of(spec.getModels()).stream())
			.map(ModelPlan::label)
			.distinct()
			.toList());
	}

	@Override
	public List<DatasetSpec> resolve(String dataset) {
		return this.transactions.read((context) -> new DatasetNames(this, context).resolve(dataset, false).specs());
	}

}
