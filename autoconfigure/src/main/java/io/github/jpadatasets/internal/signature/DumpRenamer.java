package io.github.jpadatasets.internal.signature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Applies renames to the specs and objects of one dump. What is unknown is passed on, for
 * the load to refuse or skip.
 */
public final class DumpRenamer {

	private final Renames renames;

	private final RenamedValues values;

	private final Map<String, Optional<FieldScope>> places = new HashMap<>();

	public DumpRenamer(Renames renames, RenamedValues values) {
		this.values = values;
		this.renames = renames;
	}

	public List<DatasetSpec> apply(List<DatasetSpec> specs) {
		return isEmpty() ? specs : specs.stream().map(this::apply).toList();
	}

	private boolean isEmpty() {
		return this.renames.isEmpty() && this.values.isEmpty();
	}

	private DatasetSpec apply(DatasetSpec spec) {
		String label = spec.getModels().name();
		FieldScope place = placeOf(label);
		if (place == null) {
			return spec;
		}
		UnaryOperator<String> path = (name) -> this.renames.filterKey(place, name);
		DatasetSpec result = DatasetSpec.ofLabel(this.renames.label(label))
			.rowSecurity(spec.getRowSecurity().toArray(String[]::new))
			.deferValues(spec.getDeferValues().stream().map(path).toArray(String[]::new))
			.insertOnly(spec.getInsertOnlyFields().stream().map(path).toArray(String[]::new))
			.ignoreMissingM2m(spec.getIgnoreMissingM2m().stream().map(path).toArray(String[]::new));
		for (Map.Entry<String, @Nullable Object> entry : spec.getFilter().entrySet()) {
			String key = path.apply(entry.getKey());
			if (result.getFilter().containsKey(key)) {
				throw new DatasetException(Reason.BAD_REQUEST, "After the renames, the filter of " + label
						+ " has two entries " + Json.show(key) + ". One would be lost.", label, null, key, null);
			}
			result = result.filter(key, this.values.applyToFilter(place, key, entry.getValue()));
		}
		for (Map.Entry<String, ModelSelector> entry : spec.getMappedFilterKeys().entrySet()) {
			result = result.deleteMissingMapped(path.apply(entry.getKey()),
					this.renames.label(entry.getValue().name()));
		}
		for (Map.Entry<String, ModelSelector> entry : spec.getReferences().entrySet()) {
			result = result.reference(path.apply(entry.getKey()), this.renames.label(entry.getValue().name()));
		}
		if (!spec.getMatchBy().isEmpty()) {
			result = result.matchBy(spec.getMatchBy().stream().map(path).toArray(String[]::new));
		}
		result = spec.isDeleteMissing() ? result.deleteMissing() : result;
		result = spec.isSaveAsNew() ? result.saveAsNew() : result;
		result = spec.isInsertOnly() ? result.insertOnly() : result;
		Long limit = spec.getLimit();
		result = (limit != null) ? result.limit(limit) : result;
		return spec.isIncludeHidden() ? result.includeHidden() : result;
	}

	public DumpObject apply(DumpObject object) {
		FieldScope place = isEmpty() ? null : placeOf(object.model());
		return (place == null) ? object : new DumpObject(this.renames.label(object.model()), object.key(),
				object.exact(), renameFields(place, object.fields(), object), object.origin());
	}

	private @Nullable FieldScope placeOf(String label) {
		return this.places.computeIfAbsent(label, (key) -> Optional.ofNullable(this.renames.placeOf(label)))
			.orElse(null);
	}

	private Map<String, @Nullable Object> renameFields(FieldScope place, Map<?, ?> fields, DumpObject object) {
		Map<String, @Nullable Object> result = new LinkedHashMap<>();
		fields.forEach((old, value) -> {
			String name = this.renames.field(place, old.toString());
			if (result.containsKey(name)) {
				throw new DatasetException(Reason.BAD_REQUEST,
						"After the renames, " + Texts.shorten(object.model()) + " " + Json.show(object.key())
								+ " has two values for " + place.prefix() + name + ". One would be lost.",
						object.model(), object.key(), name, null);
			}
			result.put(name, this.values.apply(place, name, renameValue(place, name, value, object)));
		});
		return result;
	}

	private @Nullable Object renameValue(FieldScope place, String name, @Nullable Object value, DumpObject object) {
		if (!(value instanceof Map<?, ?> || value instanceof List<?>)) {
			return value;
		}
		Shape shape = place.shapeOf(name);
		if (shape instanceof Shape.AnyOne && value instanceof Map<?, ?> association
				&& association.get("model") instanceof String label) {
			Map<Object, @Nullable Object> renamed = new LinkedHashMap<>(association);
			renamed.put("model", this.renames.label(label));
			return renamed;
		}
		if (shape instanceof Shape.ToOne reference && value instanceof Map<?, ?> fields
				&& reference.isByFields(fields)) {
			return renameFields(FieldScope.of(reference.association().target()), fields, object);
		}
		FieldScope inside = place.member(name);
		if (inside != null && shape instanceof Shape.Many many) {
			return mapElements(many.collection(), value,
					(element) -> renameValue(inside, FieldScope.VALUE, element, object));
		}
		return (inside != null && value instanceof Map<?, ?> members) ? renameFields(inside, members, object) : value;
	}

	/**
	 * Changes each element of a dumped collection. A map is written as an object, or as
	 * an array of pairs.
	 */
	static Object mapElements(CollectionPlan plan, Object collection, UnaryOperator<@Nullable Object> change) {
		if (collection instanceof Map<?, ?> entries) {
			Map<Object, @Nullable Object> changed = new LinkedHashMap<>();
			entries.forEach((key, element) -> changed.put(key, change.apply(element)));
			return changed;
		}
		if (!(collection instanceof List<?> elements)) {
			return collection;
		}
		boolean map = plan.kind() == CollectionPlan.Kind.MAP;
		List<@Nullable Object> changed = new ArrayList<>();
		for (Object element : elements) {
			changed.add((map && element instanceof List<?> pair && pair.size() == 2)
					? Arrays.asList(pair.get(0), change.apply(pair.get(1))) : change.apply(element));
		}
		return changed;
	}

}
