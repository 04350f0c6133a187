package io.github.jpadatasets.internal.value;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a field's value, with what a subclass makes of each column's value and each
 * reference in it. What does not fit its shape is passed on, for its {@link Part} to
 * refuse.
 */
public abstract class ShapeWalk {

	protected abstract Object value(Shape.Value column, Object value);

	protected abstract @Nullable Object reference(Shape.ToOne reference, Object value);

	public final @Nullable Object walk(Shape shape, @Nullable Object value) {
		if (value == null) {
			return null;
		}
		if (shape instanceof Shape.Value column) {
			return value(column, value);
		}
		if (shape instanceof Shape.ToOne reference) {
			return reference(reference, value);
		}
		if (shape instanceof Shape.Many many) {
			return collection(many.collection(), value);
		}
		if (!(value instanceof Map<?, ?> members)) {
			return Scalar.replaceAll(value, Scalar::asJson);
		}
		List<Field> fields = (shape instanceof Shape.Group group) ? group.fields()
				: (shape instanceof Shape.AnyOne any) ? fieldsOf(any, members.get("model")) : List.of();
		Map<Object, @Nullable Object> result = new LinkedHashMap<>();
		members.forEach((name, member) -> result.put(name, member(fields, name.toString(), member)));
		return result;
	}

	public final @Nullable Object member(List<Field> fields, String name, @Nullable Object value) {
		Field field = Field.find(fields, name);
		return (field != null) ? walk(field.shape(), value) : Scalar.replaceAll(value, Scalar::asJson);
	}

	private static List<Field> fieldsOf(Shape.AnyOne any, @Nullable Object label) {
		return any.targets()
			.values()
			.stream()
			.filter((target) -> target.label().equalsIgnoreCase(String.valueOf(label)))
			.map((target) -> Field.of("pk",
					new Shape.ToOne(new Association("pk", any.key().slots(), target, List.of(), false, false, null),
							any.key())))
			.toList();
	}

	private @Nullable Object collection(CollectionPlan plan, Object value) {
		Shape index = (plan.kind() == CollectionPlan.Kind.MAP) ? plan.index() : null;
		if (index != null && value instanceof Map<?, ?> entries) {
			if (index instanceof Shape.Value) {
				Map<Object, @Nullable Object> result = new LinkedHashMap<>();
				entries.forEach((key, element) -> result.put(key, walk(plan.element(), element)));
				return result;
			}
			return collection(plan,
					entries.entrySet().stream().map((each) -> Arrays.asList(each.getKey(), each.getValue())).toList());
		}
		if (!(value instanceof List<?> elements)) {
			return Scalar.replaceAll(value, Scalar::asJson);
		}
		return elements.stream()
			.<@Nullable Object>map((element) -> (index != null && element instanceof List<?> pair && pair.size() == 2)
					? Arrays.asList(walk(index, pair.get(0)), walk(plan.element(), pair.get(1)))
					: walk(plan.element(), element))
			.toList();
	}

}
