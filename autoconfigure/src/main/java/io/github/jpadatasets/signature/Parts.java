package io.github.jpadatasets.signature;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;

import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * The named parts of a signature, sorted by name: apps, models, fields or attributes.
 *
 * @param kind what a part is called in messages
 */
record Parts<T>(String kind, SortedMap<String, T> byName) {

	Parts {
		byName = Collections.unmodifiableSortedMap(byName);
	}

	static <T> Parts<T> none(String kind) {
		return new Parts<>(kind, new TreeMap<>());
	}

	List<T> all() {
		return List.copyOf(this.byName.values());
	}

	List<String> names() {
		return List.copyOf(this.byName.keySet());
	}

	Optional<T> find(String name) {
		return Optional.ofNullable(this.byName.get(name));
	}

	T require(String name, String owner) {
		return find(name).orElseThrow(() -> missing(name, owner));
	}

	Parts<T> with(String name, T part) {
		SortedMap<String, T> copy = new TreeMap<>(this.byName);
		copy.put(name, part);
		return new Parts<>(this.kind, copy);
	}

	Parts<T> without(String name, String owner) {
		require(name, owner);
		SortedMap<String, T> copy = new TreeMap<>(this.byName);
		copy.remove(name);
		return new Parts<>(this.kind, copy);
	}

	MissingSignatureException missing(String name, String owner) {
		return new MissingSignatureException("The signature of " + owner + " has no " + this.kind + " "
				+ Json.show(name) + "." + Texts.suggest(name, this.byName.keySet()));
	}

	List<String> namesNotIn(Parts<T> other) {
		return names().stream().filter((name) -> !other.byName.containsKey(name)).toList();
	}

	/** Compares the parts that both have, and keeps the diffs that say something. */
	<D> Map<String, D> changesSince(Parts<T> older, BiFunction<T, T, D> diff, Predicate<D> isEmpty) {
		Map<String, D> changes = new TreeMap<>();
		this.byName.forEach((name, part) -> older.find(name)
			.map((before) -> diff.apply(part, before))
			.filter(isEmpty.negate())
			.ifPresent((change) -> changes.put(name, change)));
		return changes;
	}

}
