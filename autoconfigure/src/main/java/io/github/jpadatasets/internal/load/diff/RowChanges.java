package io.github.jpadatasets.internal.load.diff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.DefaultRowChange;
import io.github.jpadatasets.internal.load.touched.RowImage;
import io.github.jpadatasets.internal.load.touched.RowObserver;
import io.github.jpadatasets.internal.load.touched.TouchedRow;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Tells a listener of each changed row, field by field.
 */
public final class RowChanges implements RowObserver {

	private final Models models;

	private final Consumer<RowChange> listener;

	public RowChanges(Models models, Consumer<RowChange> listener) {
		this.models = models;
		this.listener = listener;
	}

	@Override
	public void touched(TouchedRow row) {
		RowChange.Kind kind = row.kind();
		RowImage before = row.before();
		RowImage after = row.after();
		if (kind == RowChange.Kind.UPDATED || kind == RowChange.Kind.NULLED) {
			if (before != null && after != null) {
				DumpObject current = after.toObject();
				ModelPlan model = (row.hierarchy() != null) ? this.models.find(current.model()) : null;
				List<RowChange.FieldChange> fields = compare(before.toObject(), current,
						(model != null) ? model.fields() : List.of());
				this.listener.accept(new DefaultRowChange(kind, current.model(), current.key(),
						(kind == RowChange.Kind.NULLED) ? fields.stream().map(RowChanges::briefly).toList() : fields,
						Map.of()));
			}
		}
		else if (kind != null) {
			DumpObject object = ((before != null) ? before : row.latest()).toObject();
			this.listener.accept(new DefaultRowChange(kind, object.model(), object.key(), List.of(),
					Collections.unmodifiableMap(object.fields())));
		}
	}

	private static List<RowChange.FieldChange> compare(DumpObject old, DumpObject current, List<Field> mapped) {
		List<RowChange.FieldChange> fields = new ArrayList<>();
		if (!old.model().equals(current.model())) {
			fields.add(new DefaultRowChange.Field("model", old.model(), current.model(), List.of(), List.of()));
		}
		if (!old.key().equals(current.key())) {
			fields.add(new DefaultRowChange.Field("pk", old.key(), current.key(), List.of(), List.of()));
		}
		Map<String, @Nullable Object> before = old.fields();
		Map<String, @Nullable Object> after = current.fields();
		Stream.concat(after.keySet().stream(), before.keySet().stream())
			.distinct()
			.filter((name) -> !Objects.equals(before.get(name), after.get(name)))
			.forEach((name) -> {
				Field field = Field.find(mapped, name);
				boolean collection = field != null && field.shape() instanceof Shape.Many;
				fields.add(new DefaultRowChange.Field(name, before.get(name), after.get(name),
						collection ? minus(after.get(name), before.get(name)) : List.of(),
						collection ? minus(before.get(name), after.get(name)) : List.of()));
			});
		return List.copyOf(fields);
	}

	/** Of a collection that only loses join rows, a report shows just those. */
	private static RowChange.FieldChange briefly(RowChange.FieldChange field) {
		return (field.removed().isEmpty() || !field.added().isEmpty()) ? field
				: new DefaultRowChange.Field(field.name(), null, null, List.of(), field.removed());
	}

	private static List<Object> minus(@Nullable Object from, @Nullable Object others) {
		Map<Object, Integer> left = new HashMap<>();
		elements(others).forEach((element) -> left.merge(element, 1, Integer::sum));
		return elements(from).filter((element) -> left.merge(element, -1, Integer::sum) < 0).toList();
	}

	private static Stream<Object> elements(@Nullable Object collection) {
		if (collection instanceof Map<?, ?> entries) {
			return entries.entrySet().stream().map((entry) -> Arrays.asList(entry.getKey(), entry.getValue()));
		}
		return (collection instanceof List<?> list) ? list.stream().filter(Objects::nonNull).map(Object.class::cast)
				: Stream.empty();
	}

}
