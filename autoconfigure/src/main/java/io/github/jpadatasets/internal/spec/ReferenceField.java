package io.github.jpadatasets.internal.spec;

import java.util.List;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * What the name in {@code reference(...)} stands for: a field, and perhaps a path into
 * its value. {@code payload__linkPageId} is the key {@code linkPageId} in the field
 * {@code payload}.
 *
 * @param field the field's path, as a dump spells it
 * @param shape what the field holds
 * @param inside the rest of the name
 */
record ReferenceField(String field, Shape shape, JsonPath inside) {

	static @Nullable ReferenceField find(ModelPlan model, String name) {
		List<String> steps = JsonPath.parse(name).steps();
		for (int length = steps.size(); length > 0; length--) {
			String prefix = new JsonPath(steps.subList(0, length)).toString();
			Field field = ResolvedSpec.findField(model, prefix);
			if (field != null) {
				return (length == steps.size() || field.shape() instanceof Shape.Value)
						? new ReferenceField(Texts.snakeCase(prefix), field.shape(),
								new JsonPath(steps.subList(length, steps.size())))
						: null;
			}
		}
		return null;
	}

	/** Returns the name as a dump spells it. Keys inside the value keep their case. */
	String name() {
		return this.inside.steps().isEmpty() ? this.field : this.field + "__" + this.inside;
	}

	/** Fails unless the field can hold ids of the target. */
	Association to(ModelPlan target, ModelPlan model, BoundSchema layout) {
		List<ColumnType> id = layout.types(target.hierarchy().idSlots());
		List<ColumnType> own = layout.types(this.shape.slots());
		boolean plain = this.shape instanceof Shape.Value || this.shape instanceof Shape.Group;
		if (plain && this.inside.steps().isEmpty() && kinds(own).equals(kinds(id))) {
			return new Association(name(), this.shape.slots(), target, List.of(), false, false, null);
		}
		String problem = (this.shape instanceof Shape.Value) ? objectionTo(own.get(0), id) : notOfThatType();
		if (problem != null) {
			throw ResolvedSpec.invalid(model, name(),
					"declares " + Texts.shorten(name()) + " as a reference to " + target + ", but " + problem + ".");
		}
		return new Association(name(), this.shape.slots(), target, List.of(), false, false, null, this.inside);
	}

	private @Nullable String objectionTo(ColumnType column, List<ColumnType> id) {
		ColumnType element = column;
		while (element.element() != null) {
			element = element.element();
		}
		boolean hasPath = !this.inside.steps().isEmpty();
		boolean isArray = column.kind() == ColumnType.Kind.ARRAY;
		boolean isJson = element.kind() == ColumnType.Kind.JSON || (hasPath && column.kind() == ColumnType.Kind.TEXT);
		if (!isArray && !isJson) {
			return hasPath ? this.field + " holds neither JSON nor an array" : notOfThatType();
		}
		if (id.size() > 1) {
			return "that id has several columns, which one member of a value cannot hold";
		}
		if (this.inside.steps().contains("")) {
			return "a step of the path is empty";
		}
		if (isJson) {
			return null;
		}
		if (!this.inside.steps().stream().allMatch((step) -> step.matches("\\*|\\d+"))) {
			return "the elements of " + this.field + " have no keys";
		}
		return (element.kind() == ColumnType.Kind.TEXT || kinds(List.of(element)).equals(kinds(id))) ? null
				: "its elements are not of that id's type";
	}

	private static String notOfThatType() {
		return "it is not a plain field of that id's type, nor JSON or an array";
	}

	private static List<ColumnType.Kind> kinds(List<ColumnType> types) {
		return types.stream()
			.map((type) -> (type.kind() == ColumnType.Kind.DECIMAL) ? ColumnType.Kind.INTEGER : type.kind())
			.toList();
	}

}
