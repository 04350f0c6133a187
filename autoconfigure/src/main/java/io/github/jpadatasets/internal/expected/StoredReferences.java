package io.github.jpadatasets.internal.expected;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.ShapeWalk;
import org.jspecify.annotations.Nullable;

/**
 * Spells stored values as an expected file does. A generated id differs in the next run,
 * so a reference is a name, or else the fields by which the file finds such rows.
 */
final class StoredReferences extends ShapeWalk {

	private final WrittenForms forms;

	private final BoundSchema layout;

	private final Function<Hierarchy, List<StoredRow>> reading;

	private final Map<Hierarchy, Map<Object, StoredRow>> byId = new HashMap<>();

	private final Map<List<Object>, String> names = new HashMap<>();

	private final Set<StoredRow> inProgress = new HashSet<>();

	StoredReferences(WrittenForms forms, BoundSchema layout, Function<Hierarchy, List<StoredRow>> reading) {
		this.forms = forms;
		this.layout = layout;
		this.reading = reading;
	}

	/** Takes the names of rows, by their hierarchy and id. */
	void useNames(Map<List<Object>, String> rowNames) {
		this.names.putAll(rowNames);
	}

	boolean isFoundByFields(ModelPlan model) {
		return !this.forms.lookupOf(model).isEmpty();
	}

	@Override
	protected Object value(Shape.Value column, Object value) {
		return this.forms.respell(column.slot(), value);
	}

	@Override
	protected Object reference(Shape.ToOne reference, Object value) {
		ModelPlan target = reference.association().target();
		if (!reference.association().isToId()) {
			return value;
		}
		String name = this.names.get(List.of(target.hierarchy(), value));
		if (name != null || !isFoundByFields(target)) {
			return (name != null) ? name : value;
		}
		StoredRow row = rowsOf(target.hierarchy()).get(value);
		if (row == null || !isToldApart(row, target) || !this.inProgress.add(row)) {
			return value;
		}
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		this.forms.lookupOf(target)
			.forEach((path, shape) -> fields.put(path, walk(shape, this.layout.whole(shape).write(row.row()))));
		this.inProgress.remove(row);
		return fields;
	}

	private boolean isToldApart(StoredRow row, ModelPlan target) {
		List<Slot> slots = this.forms.lookupOf(target)
			.values()
			.stream()
			.flatMap((shape) -> shape.slots().stream())
			.toList();
		List<@Nullable Object> own = Values.of(row.row(), slots, this.layout);
		return rowsOf(target.hierarchy()).values()
			.stream()
			.noneMatch((other) -> other != row && other.model().isA(target)
					&& own.equals(Values.of(other.row(), slots, this.layout)));
	}

	private Map<Object, StoredRow> rowsOf(Hierarchy hierarchy) {
		return this.byId.computeIfAbsent(hierarchy,
				(key) -> this.reading.apply(key)
					.stream()
					.collect(Collectors.toMap((row) -> this.layout.plainId(key, row.row().values()), (row) -> row)));
	}

}
