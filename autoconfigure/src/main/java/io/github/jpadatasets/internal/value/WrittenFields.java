package io.github.jpadatasets.internal.value;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The names under which a person may give a model's values: its fields, and its id as
 * {@code pk}, by the id attribute's name or part by part.
 *
 * @param own the model's fields
 * @param id the further names of the id and its parts
 * @param all both, the model's own first
 */
public record WrittenFields(List<Field> own, List<Field> id, List<Field> all) {

	public static WrittenFields of(ModelPlan model) {
		List<Field> own = model.fields();
		Shape key = model.hierarchy().key();
		List<Field> id = new ArrayList<>(List.of(Field.of("pk", key)));
		String attribute = model.keyName();
		if (attribute != null) {
			id.add(Field.of(attribute, key));
		}
		if (key instanceof Shape.Group parts) {
			id.addAll(parts.fields());
		}
		id.removeIf((field) -> Field.find(own, field.name()) != null);
		return new WrittenFields(own, id, Stream.concat(own.stream(), id.stream()).toList());
	}

	/**
	 * Returns the association that Django names after its column, as {@code writer_id}.
	 */
	public @Nullable String associationOf(String name) {
		if (!name.endsWith("_id") || Field.find(this.all, name) != null) {
			return null;
		}
		Field field = Field.find(this.all, name.substring(0, name.length() - "_id".length()));
		return (field != null && field.shape() instanceof Shape.ToOne) ? field.name() : null;
	}

	public boolean isId(String name) {
		for (Field field : this.id) {
			if (field.name().equals(name) || field.javaName().equals(name)) {
				return true;
			}
		}
		return false;
	}

}
