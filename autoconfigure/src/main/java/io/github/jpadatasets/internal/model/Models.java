package io.github.jpadatasets.internal.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The plans of all entities of a persistence unit, by label and by class.
 */
public final class Models {

	private final List<ModelPlan> all;

	private final Map<String, List<ModelPlan>> byLabel;

	private final Map<Class<?>, ModelPlan> byType = new HashMap<>();

	Models(Collection<ModelPlan> all) {
		this.all = all.stream().sorted(Comparator.comparing(ModelPlan::label)).toList();
		this.byLabel = this.all.stream()
			.collect(Collectors.groupingBy(ModelPlan::label, TreeMap::new, Collectors.toList()));
		this.all.forEach((model) -> this.byType.put(model.javaType(), model));
	}

	/** Returns the models, by label. */
	public List<ModelPlan> all() {
		return this.all;
	}

	public List<Hierarchy> hierarchies() {
		return this.all.stream().filter((model) -> model.parent() == null).map(ModelPlan::hierarchy).toList();
	}

	public List<String> labels() {
		return List.copyOf(this.byLabel.keySet());
	}

	public @Nullable ModelPlan find(String label) {
		List<ModelPlan> found = this.byLabel.get(label.toLowerCase(Locale.ROOT));
		if (found != null && found.size() > 1) {
			throw new DatasetException(
					"The label " + found.get(0) + " stands for "
							+ found.stream()
								.map((model) -> model.javaType().getName())
								.sorted()
								.collect(Collectors.joining(" and "))
							+ ". Give one of them another with @DatasetModel or the property datasets.labels.",
					label, null, null, null);
		}
		return (found != null) ? found.get(0) : null;
	}

	public ModelPlan require(String label) {
		ModelPlan model = find(label);
		if (model == null) {
			throw new DatasetException("Unknown model " + Json.show(label) + "." + Texts.suggest(label, labels()),
					label, null, null, null);
		}
		return model;
	}

	public @Nullable ModelPlan find(Class<?> type) {
		return this.byType.get(type);
	}

	public ModelPlan require(Class<?> type) {
		ModelPlan model = find(type);
		if (model == null) {
			throw new DatasetException(type.getName() + " is not an entity of this application."
					+ " For the entities below a mapped superclass, use DatasetSpec.ofDerived.");
		}
		return require(model.label());
	}

	/** Returns the one model that a class or label stands for. */
	public ModelPlan require(ModelSelector selector) {
		return selector.types().isEmpty() ? require(selector.name()) : require(selector.types().get(0));
	}

}
