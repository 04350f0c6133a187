package io.github.jpadatasets.internal.expected;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonNumber;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Gives stored values a form in which {@code equals} says whether they are the same.
 */
final class Values {

	private Values() {
	}

	static List<@Nullable Object> of(Row row, List<Slot> slots, BoundSchema layout) {
		List<@Nullable Object> values = new ArrayList<>(slots.size());
		for (Slot slot : slots) {
			Object value = row.get(slot);
			values.add(comparable((value instanceof String text && layout.type(slot).kind() == ColumnType.Kind.JSON)
					? Optional.ofNullable(Json.parse(text)) : value));
		}
		return values;
	}

	static @Nullable Object comparable(@Nullable Object value) {
		if (value instanceof Optional<?> json) {
			return json.map(Values::comparable);
		}
		if (value instanceof Long || value instanceof BigDecimal || value instanceof JsonNumber) {
			return new BigDecimal(value.toString()).stripTrailingZeros();
		}
		if (value instanceof List<?> elements) {
			return elements.stream().map(Values::comparable).toList();
		}
		if (value instanceof Map<?, ?> members) {
			Map<Object, @Nullable Object> copy = new HashMap<>();
			members.forEach((key, member) -> copy.put(key, comparable(member)));
			return copy;
		}
		return (value instanceof byte[] bytes) ? ByteBuffer.wrap(bytes) : value;
	}

}
