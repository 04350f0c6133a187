package io.github.jpadatasets.internal.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The plans of all entities and declared tables of a persistence unit, by label and by
 * class.
 */
public final class Models {

	private final List<ModelPlan> all;

	private final List<Hierarchy> hierarchies;

	private final Map<String, List<ModelPlan>> byLabel;

	private final Map<Class<?>, ModelPlan> byType = new HashMap<>();

	private final Map<Hierarchy, List<CollectionPlan>> byChild;

	private final Supplier<List<PersistenceUnit>> otherUnits;

	private final TableModels tables;

	public Models(Collection<ModelPlan> entities, TableModels tables, Supplier<List<PersistenceUnit>> otherUnits) {
		this.tables = tables;
		this.otherUnits = otherUnits;
		this.all = Stream.concat(entities.stream(), tables.models().stream())
			.sorted(Comparator.comparing(ModelPlan::label))
			.toList();
		this.hierarchies = this.all.stream()
			.filter((model) -> model.parent() == null)
			.map(ModelPlan::hierarchy)
			.toList();
		this.byLabel = this.all.stream()
			.collect(Collectors.groupingBy(ModelPlan::label, TreeMap::new, Collectors.toList()));
		entities.forEach((model) -> this.byType.put(model.javaType(), model));
		this.byChild = entities.stream()
			.sorted(Comparator.comparing(ModelPlan::label))
			.flatMap((model) -> model.declaredCollections().stream())
			.filter((plan) -> plan.child() != null)
			.collect(Collectors.groupingBy((plan) -> Objects.requireNonNull(plan.child()).hierarchy()));
	}

	public TableModels tables() {
		return this.tables;
	}

	/** Returns the models, by label. */
	public List<ModelPlan> all() {
		return this.all;
	}

	public List<Hierarchy> hierarchies() {
		return this.hierarchies;
	}

	/**
	 * Returns the {@code mappedBy} lists of a hierarchy's rows, by the column in which
	 * these have their positions.
	 */
	public Map<Slot, CollectionPlan> inverseListsOf(Hierarchy hierarchy) {
		Map<Slot, CollectionPlan> lists = new LinkedHashMap<>();
		for (CollectionPlan plan : collectionsOfChildren(hierarchy)) {
			String column = plan.orderColumn();
			if (!plan.isOwned() && column != null) {
				Objects.requireNonNull(plan.child())
					.findSlot(new ColumnName(plan.table(), column))
					.filter((slot) -> !hierarchy.idSlots().contains(slot))
					.ifPresent((slot) -> lists.putIfAbsent(slot, plan));
			}
		}
		return lists;
	}

	/** Returns the collections that are kept in a join column of a hierarchy's rows. */
	public List<CollectionPlan> collectionsOfChildren(Hierarchy hierarchy) {
		return this.byChild.getOrDefault(hierarchy, List.of());
	}

	public List<String> labels() {
		return List.copyOf(this.byLabel.keySet());
	}

	public @Nullable ModelPlan find(String label) {
		List<ModelPlan> found = this.byLabel.get(label.toLowerCase(Locale.ROOT));
		if (found != null && found.size() > 1) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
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

	/** Returns whether several entities have a label. */
	public boolean isAmbiguous(@Nullable String label) {
		return label != null && this.byLabel.getOrDefault(label.toLowerCase(Locale.ROOT), List.of()).size() > 1;
	}

	public ModelPlan require(String label) {
		ModelPlan model = find(label);
		if (model == null) {
			refuseIfElsewhere("The model " + label, (other) -> other.label().equalsIgnoreCase(label));
			throw new DatasetException(Reason.BAD_REQUEST,
					"Unknown model " + Json.show(label) + "."
							+ Texts.suggest(label, everywhere().map(ModelPlan::label).distinct().toList())
							+ this.tables.explain(label),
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
			refuseIfElsewhere(type.getName(), (other) -> other.javaType() == type);
			throw new DatasetException(Reason.BAD_REQUEST, type.getName() + " is not an entity of this application."
					+ " For the entities below a mapped superclass, use DatasetSpec.ofDerived.");
		}
		return require(model.label());
	}

	/** Returns the one model that a class or label stands for. */
	public ModelPlan require(ModelSelector selector) {
		return selector.types().isEmpty() ? require(selector.name()) : require(selector.types().get(0));
	}

	/** Returns the models of all of the application's units, these first. */
	public Stream<ModelPlan> everywhere() {
		return Stream.concat(this.all.stream(),
				this.otherUnits.get().stream().flatMap((unit) -> unit.models().all().stream()));
	}

	/**
	 * Returns whether a label is that of another unit's model only. What holds for the
	 * whole application may name one.
	 */
	public boolean isElsewhere(String label) {
		return find(label) == null && everywhere().anyMatch((model) -> model.label().equalsIgnoreCase(label));
	}

	/** Returns whether only other units have entities of a class or below it. */
	public boolean isElsewhere(Class<?> type) {
		Predicate<ModelPlan> below = (model) -> type.isAssignableFrom(model.javaType());
		return this.all.stream().noneMatch(below) && everywhere().anyMatch(below);
	}

	/** Says where models belong that this unit lacks, if another has them. */
	public void refuseIfElsewhere(String subject, Predicate<ModelPlan> wanted) {
		for (PersistenceUnit unit : this.otherUnits.get()) {
			if (unit.models().all().stream().anyMatch(wanted)) {
				throw new DatasetException(Reason.BAD_REQUEST, subject + " belongs to another persistence unit, "
						+ unit.identity().name() + ". One dump or load works in one unit.");
			}
		}
	}

}
