package io.github.jpadatasets;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * The immutable named values behind specs and options, so that adding a setting does not
 * touch every other one.
 */
final class Settings {

	static final Settings NONE = new Settings(Map.of());

	private final Map<String, Object> values;

	private Settings(Map<String, Object> values) {
		this.values = values;
	}

	Settings with(String name, Object value) {
		Map<String, Object> changed = new LinkedHashMap<>(this.values);
		changed.put(name, Objects.requireNonNull(value, () -> "'" + name + "' must not be null"));
		return new Settings(changed);
	}

	Settings without(String name) {
		Map<String, Object> changed = new LinkedHashMap<>(this.values);
		changed.remove(name);
		return new Settings(changed);
	}

	Settings withEntry(String name, String key, @Nullable Object value) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>(entries(name));
		entries.put(Objects.requireNonNull(key, "'key' must not be null"), value);
		return with(name, Collections.unmodifiableMap(entries));
	}

	Settings withElements(String name, Collection<?> added) {
		Set<Object> elements = new LinkedHashSet<>(elements(name));
		elements.addAll(added);
		return elements.isEmpty() ? this : with(name, List.copyOf(elements));
	}

	boolean has(String name) {
		return this.values.containsKey(name);
	}

	@SuppressWarnings("unchecked")
	<T> @Nullable T get(String name) {
		return (T) this.values.get(name);
	}

	<T> T get(String name, T fallback) {
		T value = get(name);
		return (value != null) ? value : fallback;
	}

	<K, V extends @Nullable Object> Map<K, V> entries(String name) {
		return get(name, Collections.emptyMap());
	}

	<T> List<T> elements(String name) {
		return get(name, List.of());
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Settings that && this.values.equals(that.values);
	}

	@Override
	public int hashCode() {
		return this.values.hashCode();
	}

	@Override
	public String toString() {
		return this.values.toString();
	}

}
