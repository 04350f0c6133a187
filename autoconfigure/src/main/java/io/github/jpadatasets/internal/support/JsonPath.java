package io.github.jpadatasets.internal.support;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

/**
 * A path to members of a value as {@link Json} reads it, such as {@code blocks__*__page}.
 * A step is a key, the index of an element, or {@code *} for each key or element. A key
 * that meets an array applies to each element, so that a forgotten {@code *} misses
 * nothing.
 *
 * @param steps the steps, or none for the value itself
 */
public record JsonPath(List<String> steps) {

	public static final String EACH = "*";

	private static final String SEPARATOR = "__";

	public JsonPath {
		steps = List.copyOf(steps);
	}

	public static JsonPath parse(String text) {
		return new JsonPath(text.isEmpty() ? List.of() : List.of(text.split(SEPARATOR, -1)));
	}

	/** Hands over each member that the path names and that is not null. */
	public void forEach(@Nullable Object value, Consumer<Object> action) {
		replace(value, (member) -> {
			action.accept(member);
			return member;
		});
	}

	/**
	 * Returns a copy in which each member that the path names, and that is not null, has
	 * been through the function.
	 */
	public @Nullable Object replace(@Nullable Object value, Change change) {
		return replace(value, 0, change);
	}

	private @Nullable Object replace(@Nullable Object value, int depth, Change change) {
		if (value == null) {
			return null;
		}
		if (depth == this.steps.size()) {
			return change.apply(value);
		}
		String step = this.steps.get(depth);
		if (value instanceof Map<?, ?> members) {
			// Hibernate keeps an embeddable's attributes under the names of their
			// columns.
			String name = (step.equals(EACH) || members.containsKey(step)) ? step : Texts.snakeCase(step);
			Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
			members.forEach((key, member) -> copy.put(key,
					(step.equals(EACH) || name.equals(key)) ? replace(member, depth + 1, change) : member));
			return copy;
		}
		if (value instanceof List<?> elements) {
			boolean isKey = !step.equals(EACH) && !step.matches("\\d+");
			List<@Nullable Object> copy = new ArrayList<>(elements.size());
			for (Object element : elements) {
				boolean named = step.equals(EACH) || step.equals(String.valueOf(copy.size()));
				copy.add((isKey || named) ? replace(element, isKey ? depth : depth + 1, change) : element);
			}
			return copy;
		}
		return value;
	}

	@Override
	public String toString() {
		return String.join(SEPARATOR, this.steps);
	}

	/** Gives a member's new value. */
	@FunctionalInterface
	public interface Change {

		@Nullable Object apply(Object member);

	}

}
