package io.github.jpadatasets.internal.masking.rules;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.JsonMember;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/**
 * What is known of a field's JSON values without reading one.
 */
public final class JsonField {

	private JsonField() {
	}

	/** Text may hold JSON too, unless it is a short string that is stored as it is. */
	public static boolean holdsJson(ModelColumn place, BoundSchema layout) {
		if (!place.isStored(layout.database())) {
			return true;
		}
		ColumnType column = layout.type(place.slot());
		ValueType type = place.slot().type();
		if (column.kind() == ColumnType.Kind.TEXT) {
			return type.asStored() || column.size() > 255 || !BeanUtils.isSimpleValueType(type.declared());
		}
		return Objects.requireNonNullElse(column.element(), column).kind() == ColumnType.Kind.JSON;
	}

	/**
	 * Returns the keys that a rule's path stands for. In an embeddable, it may name
	 * attributes in place of their keys; one that names nothing there gives no result.
	 */
	static List<JsonPath> keysOf(JsonPath path, List<JsonMember> members) {
		List<String> steps = path.steps();
		if (members.isEmpty() || steps.get(0).equals(JsonPath.EACH)) {
			return List.of(path);
		}
		List<JsonPath> found = new ArrayList<>();
		for (JsonMember member : members) {
			int length = member.attributes().size();
			// A longer path leads into the attribute's own JSON.
			if (overlaps(steps, member.attributes())
					&& (steps.size() <= length || !BeanUtils.isSimpleValueType(member.type()))) {
				found.add(new JsonPath(Stream.concat(member.keys().stream(), steps.stream().skip(length)).toList()));
			}
		}
		boolean namesKeys = members.stream()
			.anyMatch((member) -> overlaps(steps, member.keys())
					&& (steps.size() <= member.keys().size() || !BeanUtils.isSimpleValueType(member.type())));
		return (found.isEmpty() && namesKeys) ? List.of(path) : found;
	}

	private static boolean overlaps(List<String> steps, List<String> names) {
		return IntStream.range(0, Math.min(steps.size(), names.size()))
			.allMatch((i) -> steps.get(i).equals(JsonPath.EACH)
					|| FieldPath.loose(steps.get(i)).equals(FieldPath.loose(names.get(i))));
	}

	/** Returns why the application could not read what a rule makes of an attribute. */
	static @Nullable String objectionTo(MaskingRule rule, JsonMember member) {
		Class<?> type = member.type();
		String name = String.join(Leaf.SEPARATOR, member.attributes());
		boolean dated = Temporal.class.isAssignableFrom(type) || Date.class.isAssignableFrom(type)
				|| Calendar.class.isAssignableFrom(type);
		boolean suits = switch (rule.getKind()) {
			case KEEP, REVIEW, CONSTANT, FUNCTION -> true;
			case NULL -> !type.isPrimitive();
			case SHIFT_DATES -> dated || !BeanUtils.isSimpleValueType(type) || type == String.class;
			default -> !dated && !type.isEnum() && !ClassUtils.isAssignable(Boolean.class, type)
					&& (type != UUID.class || rule.getKind() == MaskingRule.Kind.HASH);
		};
		return suits ? null
				: type.isPrimitive() && rule.getKind() == MaskingRule.Kind.NULL
						? name + " has a primitive type, which takes no null. Use a constant"
						: name + " is a " + type.getSimpleName();
	}

}
