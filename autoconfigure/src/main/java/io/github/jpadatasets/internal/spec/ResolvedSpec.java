package io.github.jpadatasets.internal.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;

/**
 * A spec for one model, with every name in it checked.
 *
 * @param source the spec, by label and with plain values
 * @param model its model
 * @param filter its filter
 * @param mapped the copied model for each filter key that is mapped before deleting
 * @param deferred the columns of {@code defer_values}
 * @param lenient the collections of {@code ignore_missing_m2m}
 * @param references the associations that {@code references} declares;
 * {@link DeclaredReferences} says for which rows they hold
 */
public record ResolvedSpec(DatasetSpec source, ModelPlan model, Filter filter, Map<String, ModelPlan> mapped,
		List<Slot> deferred, List<CollectionPlan> lenient, List<Association> references) {

	private static final String KEYS = "pk__in";

	/**
	 * Checks a spec.
	 * @param unknownField is told of each field that the model lacks, with the known
	 * ones; if it returns, the field is skipped
	 */
	public static ResolvedSpec of(DatasetSpec spec, UnitSession session, BiConsumer<ModelPlan, String> unknownField) {
		ModelPlan model = session.models().require(spec.getModels());
		model.requireSupported();
		RowLimit.refuseDeleting(spec, model);
		for (String key : spec.getFilter().keySet()) {
			if (key.split("__", session.limits().filterDepth() + 1).length > session.limits().filterDepth()) {
				throw invalid(model, key, "has a filter key of more than " + session.limits().filterDepth() + " parts, "
						+ Json.show(key) + "." + Limits.raise("filter-depth"));
			}
		}
		Filter filter = Filter.of(model, spec.getFilter(), session.layout());
		NaturalKey.of(spec, model).ifPresent((key) -> key.requireComparable(session.layout()));
		Function<String, Stream<Shape>> shapes = (name) -> {
			Field field = findField(model, name);
			if (field == null) {
				unknownField.accept(model, name);
			}
			return Stream.ofNullable(field).map(Field::shape);
		};
		spec.getInsertOnlyFields()
			.forEach((name) -> shapes.apply(name).forEach((shape) -> requireKeepable(model, name, shape)));
		return new ResolvedSpec(spec, model, filter, mappedKeys(spec, model, session),
				spec.getDeferValues()
					.stream()
					.flatMap((name) -> shapes.apply(name).flatMap((shape) -> deferredSlots(model, name, shape)))
					.toList(),
				spec.getIgnoreMissingM2m()
					.stream()
					.flatMap((name) -> shapes.apply(name).map((shape) -> lenientCollection(model, name, shape)))
					.toList(),
				spec.getReferences().entrySet().stream().flatMap((entry) -> {
					ReferenceField field = ReferenceField.find(model, entry.getKey());
					if (field == null) {
						unknownField.accept(model, entry.getKey());
						return Stream.empty();
					}
					return Stream.of(field.to(session.models().require(entry.getValue()), model, session.layout()));
				}).toList());
	}

	/** The usual answer to a field that the model lacks. */
	public static void refuse(ModelPlan model, String field) {
		throw invalid(model, field, "names the unknown field " + Json.show(field) + "."
				+ Texts.suggest(field, Field.names(model.fields())));
	}

	/**
	 * Finds a field of a model or one of its subclasses; {@code __} leads into
	 * embeddables.
	 */
	static @Nullable Field findField(ModelPlan model, String path) {
		List<Field> fields = model.family().stream().flatMap((member) -> member.fields().stream()).toList();
		Field field = null;
		for (String name : path.split("__", -1)) {
			field = Field.find(fields, name);
			fields = (field != null && field.shape() instanceof Shape.Group group) ? group.fields() : List.of();
		}
		return field;
	}

	private static Map<String, ModelPlan> mappedKeys(DatasetSpec spec, ModelPlan model, UnitSession session) {
		Map<String, ModelPlan> mapped = new LinkedHashMap<>();
		spec.getMappedFilterKeys()
			.forEach((key, selector) -> mapped.put(key,
					mappedModel(model, spec.getFilter().keySet(), key, selector, session.models())));
		return mapped;
	}

	static ModelPlan mappedModel(ModelPlan model, Set<String> filterKeys, String key, ModelSelector selector,
			Models models) {
		if (!filterKeys.contains(key)) {
			throw invalid(model, key, "maps the filter entry " + Json.show(key) + ", which its filter does not have."
					+ Texts.suggest(key, filterKeys));
		}
		ModelPlan target = models.require(selector);
		ModelPlan compared = Filter.keysOf(model, key);
		if (compared != null && compared.hierarchy() != target.hierarchy()) {
			throw invalid(model, key,
					"maps " + Json.show(key) + " by the ids of " + target + ", but it holds ids of " + compared + ".");
		}
		return target;
	}

	static Stream<Slot> deferredSlots(ModelPlan model, String name, Shape shape) {
		if (shape.slots().isEmpty()) {
			throw invalid(model, name, "defers " + name + ", which has no column.");
		}
		return shape.slots().stream();
	}

	static void requireKeepable(ModelPlan model, String name, Shape shape) {
		if (!shape.travels() || shape.collections().stream().anyMatch((collection) -> collection.child() != null)) {
			throw invalid(model, name, "names " + name
					+ " in insert_only, which is stored neither in columns of its own nor in a collection's table.");
		}
	}

	/** Returns the fields that only new rows take. */
	public List<Shape> insertOnlyFields() {
		return this.source.getInsertOnlyFields()
			.stream()
			.flatMap((name) -> Stream.ofNullable(findField(this.model, name)))
			.map(Field::shape)
			.toList();
	}

	static CollectionPlan lenientCollection(ModelPlan model, String name, Shape shape) {
		if (shape instanceof Shape.Many many && many.collection().isOwned()
				&& !many.collection().associations().isEmpty()) {
			return many.collection();
		}
		throw invalid(model, name,
				"names " + name + " in ignore_missing_m2m, which is not a collection of references that it owns.");
	}

	static DatasetException invalid(ModelPlan model, String field, String problem) {
		return new DatasetException(Reason.BAD_REQUEST, "The spec for " + model + " " + problem, model.label(), null,
				field, null);
	}

	/** Returns the fields of the natural key, or none where rows are matched by id. */
	public List<String> matchBy() {
		return NaturalKey.namesIn(this.source, this.model);
	}

	/**
	 * Returns a spec that selects no rows. The objects that following added stand under
	 * such specs, which have no say in any deletion.
	 */
	public static DatasetSpec covering(ModelPlan model) {
		return DatasetSpec.ofLabel(model.label()).filter(KEYS, List.of());
	}

	/** Returns whether this is a {@linkplain #covering covering} spec. */
	public boolean onlyCovers() {
		return !this.source.isDeleteMissing() && this.source.getFilter().equals(Map.of(KEYS, List.of()));
	}

	/** Returns the spec as a dump holds it: without what only steers the dumping. */
	public Map<String, Object> toPlain() {
		Map<String, Object> plain = new LinkedHashMap<>();
		plain.put("model", this.model.label());
		plain.put("filter", this.source.getFilter());
		List<List<String>> pairs = this.source.getMappedFilterKeys()
			.entrySet()
			.stream()
			.map((entry) -> List.of(entry.getKey(), entry.getValue().name()))
			.toList();
		plain.put("delete_missing", pairs.isEmpty() ? this.source.isDeleteMissing() : Map.of("map", pairs));
		plain.put("save_as_new", this.source.isSaveAsNew());
		plain.put("insert_only", this.source.isInsertOnly() ? true : this.source.getInsertOnlyFields());
		plain.put("match_by", matchBy());
		plain.put("defer_values", this.source.getDeferValues());
		plain.put("ignore_missing_m2m", this.source.getIgnoreMissingM2m());
		plain.put("include_hidden", this.source.isIncludeHidden());
		Map<String, String> labels = new LinkedHashMap<>();
		this.references.forEach((association) -> labels.put(association.field(), association.target().label()));
		plain.put("references", labels);
		plain.values().removeIf((value) -> Boolean.FALSE.equals(value) || ObjectUtils.isEmpty(value));
		return plain;
	}

}
