package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.support.Texts;

import org.springframework.beans.factory.ListableBeanFactory;

/**
 * The application's {@link Dataset} and {@link DatasetSpec} beans, as datasets.
 *
 * @param datasets the datasets by name, those that share one included
 * @param mistakes what is wrong with their names
 */
record Declarations(List<Dataset> datasets, List<String> mistakes) {

	static Declarations in(ListableBeanFactory beans) {
		List<Dataset> datasets = new ArrayList<>();
		List<String> mistakes = new ArrayList<>();
		Map<String, List<String>> origins = new TreeMap<>();
		specBeans(beans).forEach((name, specs) -> {
			String origin = "the spec " + ((specs.size() == 1) ? "bean " : "beans ")
					+ Texts.list(specs.stream().map(Map.Entry::getKey).toList());
			try {
				datasets.add(
						Dataset.named(name).specs(specs.stream().map(Map.Entry::getValue).toArray(DatasetSpec[]::new)));
				origins.computeIfAbsent(name, (key) -> new ArrayList<>()).add(origin);
			}
			catch (IllegalArgumentException ex) {
				mistakes.add(ex.getMessage() + ". Call dataset(NAME) on " + origin + ".");
			}
		});
		beans.getBeansOfType(Dataset.class).forEach((beanName, dataset) -> {
			datasets.add(dataset);
			origins.computeIfAbsent(dataset.getName(), (key) -> new ArrayList<>()).add("the bean " + beanName);
		});
		origins.forEach((name, same) -> {
			if (same.size() > 1) {
				mistakes.add(((same.size() == 2) ? "Two" : "Several") + " datasets are named " + name + ": "
						+ String.join(" and ", same) + ". Give each its own name.");
			}
		});
		datasets.sort(Comparator.comparing(Dataset::getName));
		return new Declarations(List.copyOf(datasets), List.copyOf(mistakes));
	}

	/** Returns each dataset's specs in order, with the names of their beans. */
	private static Map<String, List<Map.Entry<String, DatasetSpec>>> specBeans(ListableBeanFactory beans) {
		Map<DatasetSpec, String> beanNames = new IdentityHashMap<>();
		beans.getBeansOfType(DatasetSpec.class).forEach((name, spec) -> beanNames.put(spec, name));
		Map<String, List<Map.Entry<String, DatasetSpec>>> specs = new TreeMap<>();
		beans.getBeanProvider(DatasetSpec.class).orderedStream().forEach((spec) -> {
			String beanName = beanNames.get(spec);
			if (beanName != null) {
				specs
					.computeIfAbsent(Objects.requireNonNullElse(spec.getDataset(), beanName),
							(name) -> new ArrayList<>())
					.add(Map.entry(beanName, spec));
			}
		});
		return specs;
	}

}
