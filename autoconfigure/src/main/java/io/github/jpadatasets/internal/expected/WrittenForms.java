package io.github.jpadatasets.internal.expected;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.value.RelativeDates;
import io.github.jpadatasets.internal.value.ShapeWalk;
import io.github.jpadatasets.internal.value.WrittenFields;

import org.springframework.core.io.Resource;

/**
 * How an expected file spells its values, which staging does not keep.
 */
public final class WrittenForms extends ShapeWalk implements DumpHandler {

	private final UnitSession session;

	private final Map<ModelPlan, Map<String, Shape>> lookups = new HashMap<>();

	private final Map<List<Object>, String> relativeDates = new HashMap<>();

	private final Set<ModelField> generated = new LinkedHashSet<>();

	public WrittenForms(Resource file, UnitSession session, LoadOptions options) {
		this.session = session;
		LoadFormats.reader(file, session, options, (warning) -> {
		}).read(this);
	}

	@Override
	public void specs(DumpSpecs specs) {
	}

	@Override
	public void object(DumpObject object) {
		ModelPlan model = this.session.models().find(object.model());
		if (model != null) {
			List<Field> fields = WrittenFields.of(model).all();
			object.fields().forEach((name, value) -> member(fields, name, value));
			forEachLeaf(model.fields(), object.fields(), "", (path, shape) -> {
				if (!shape.slots().isEmpty() && this.session.layout().writable(shape.slots()).isEmpty()) {
					this.generated.add(new ModelField(model.label(), path.replace("__", ".")));
				}
			});
		}
	}

	@Override
	protected Object value(Shape.Value column, Object value) {
		ColumnType type = this.session.layout().type(column.slot());
		if (value instanceof String text && RelativeDates.isRelative(text, type)) {
			this.relativeDates.put(List.of(column.slot(), this.session.dates().spell(text, column.type(), type)), text);
		}
		return value;
	}

	@Override
	protected Object reference(Shape.ToOne reference, Object value) {
		if (value instanceof Map<?, ?> entries && reference.isByFields(entries)) {
			ModelPlan target = reference.association().target();
			forEachLeaf(target.fields(), entries, "",
					this.lookups.computeIfAbsent(target, (key) -> new LinkedHashMap<>())::put);
			entries.forEach((name, member) -> member(target.fields(), name.toString(), member));
		}
		return value;
	}

	/** Visits the given fields, and in place of an embeddable its given parts. */
	private static void forEachLeaf(List<Field> fields, Map<?, ?> entries, String prefix,
			BiConsumer<String, Shape> action) {
		entries.forEach((name, value) -> {
			String[] path = name.toString().split("__", 2);
			Field field = Field.find(fields, path[0]);
			Object inner = (path.length > 1) ? Collections.singletonMap(path[1], value) : value;
			if (field != null && field.shape() instanceof Shape.Group group && inner instanceof Map<?, ?> parts) {
				forEachLeaf(group.fields(), parts, prefix + field.name() + "__", action);
			}
			else if (field != null) {
				action.accept(prefix + field.name(), field.shape());
			}
		});
	}

	/** Returns the fields by which the file finds a model's rows, if it does. */
	Map<String, Shape> lookupOf(ModelPlan model) {
		return this.lookups.getOrDefault(model, Map.of());
	}

	/** Returns a stored value, as the relative date that the file has for it if any. */
	Object respell(Slot slot, Object value) {
		String relative = this.relativeDates.get(List.of(slot, value));
		return (relative != null) ? relative : value;
	}

	/** Returns the given fields that the database computes, and a load skips. */
	public Set<ModelField> generated() {
		return this.generated;
	}

	/**
	 * A field of the file's objects.
	 *
	 * @param label their model
	 * @param path its name, after that of any embeddable and a dot
	 */
	public record ModelField(String label, String path) {
	}

}
