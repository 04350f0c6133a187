package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.load.merge.RowObjects.Values;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Sizes;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A conflict with its values.
 */
record DefaultConflict(Kind kind, String model, Object key, @Nullable String field, @Nullable Object baseValue,
		@Nullable Object dumpValue, @Nullable Object storedValue, Answer answer,
		String message) implements MergeConflict {

	private static final int FIELDS_SHOWN = 5;

	/**
	 * Describes a conflict.
	 * @param sides the base's, the dump's and the stored row
	 * @param shown the three values, unless they are those of the rows
	 * @param why what happened, as a sentence without its full stop
	 */
	static DefaultConflict of(Kind kind, RowName row, @Nullable MergeField field, List<@Nullable Values> sides,
			@Nullable List<Object> shown, Answer answer, String why) {
		List<@Nullable Object> values = new ArrayList<>();
		sides.forEach((side) -> values.add((side != null) ? side.of(field) : null));
		if (shown != null) {
			Collections.copy(values, shown);
		}
		else if (field != null && field.rule() == MergeField.Rule.BY_MEMBER
				&& field.collections().get(0).kind() == CollectionPlan.Kind.MAP) {
			keepEntriesInConflict(values);
		}
		Values named = Objects.requireNonNull((sides.get(1) != null) ? sides.get(1) : sides.get(0));
		String name = (field != null) ? field.nameIn(named.model()) : null;
		Values stored = sides.get(2);
		String here = (stored != null && !Json.write(stored.key()).equals(Json.write(row.key())))
				? " (" + Json.show(stored.key()) + " here)" : "";
		String message = kind.name().toLowerCase(Locale.ROOT) + ": " + row + here
				+ ((name != null) ? ", field " + name : "") + ": " + why
				+ ((field != null) ? ": " + show(sides, values) + "." : "." + differences(sides));
		return new DefaultConflict(kind, row.model(), row.key(), name, values.get(0), values.get(1), values.get(2),
				answer, Texts.printable(message));
	}

	private static void keepEntriesInConflict(List<@Nullable Object> maps) {
		List<Map<String, String>> entries = maps.stream().map(DefaultConflict::entries).toList();
		Predicate<Object> inConflict = (
				key) -> entries.stream().map((each) -> each.get(Json.write(key))).distinct().count() == 3;
		if (entries.stream()
			.allMatch((each) -> each.keySet().stream().noneMatch((key) -> inConflict.test(Json.parse(key))))) {
			return;
		}
		maps.replaceAll((map) -> {
			if (map instanceof Map<?, ?> byName) {
				Map<Object, @Nullable Object> kept = new LinkedHashMap<>(byName);
				kept.keySet().removeIf(inConflict.negate());
				return kept;
			}
			return (map instanceof List<?> pairs)
					? pairs.stream().filter((pair) -> inConflict.test(((List<?>) pair).get(0))).toList() : map;
		});
	}

	private static Map<String, String> entries(@Nullable Object map) {
		Map<String, String> entries = new HashMap<>();
		if (map instanceof Map<?, ?> byName) {
			byName.forEach((key, value) -> entries.put(Json.write(key), Json.write(value)));
		}
		else if (map instanceof List<?> pairs) {
			pairs.forEach((pair) -> entries.put(Json.write(((List<?>) pair).get(0)), Json.write(pair)));
		}
		return entries;
	}

	private static String show(List<@Nullable Values> sides, List<@Nullable Object> values) {
		List<String> names = List.of("base", "dump", "stored");
		return IntStream.range(0, names.size())
			.filter((i) -> sides.get(i) != null || values.get(i) != null)
			.mapToObj((i) -> names.get(i) + " " + Json.show(values.get(i)))
			.collect(Collectors.joining(", "));
	}

	/** Shows the fields in which the rows that exist differ. */
	private static String differences(List<@Nullable Values> sides) {
		List<Values> present = sides.stream().filter(Objects::nonNull).toList();
		List<String> shown = new ArrayList<>();
		BiConsumer<String, Function<Values, @Nullable Object>> compare = (name, value) -> {
			if (present.stream().map((side) -> Json.write(value.apply(side))).distinct().count() > 1) {
				List<@Nullable Object> values = new ArrayList<>();
				sides.forEach((side) -> values.add((side != null) ? value.apply(side) : null));
				shown.add(" Field " + name + ": " + show(sides, values) + ".");
			}
		};
		compare.accept("model", (side) -> side.model().label());
		present.get(0)
			.fields()
			.keySet()
			.stream()
			.filter((name) -> present.stream().allMatch((side) -> side.fields().containsKey(name)))
			.forEach((name) -> compare.accept(name, (side) -> side.fields().get(name)));
		return shown.stream().limit(FIELDS_SHOWN).collect(Collectors.joining())
				+ ((shown.size() > FIELDS_SHOWN) ? " And " + (shown.size() - FIELDS_SHOWN) + " more." : "");
	}

	long memory() {
		return Sizes.of(this.message) + Sizes.of(this.key) + Sizes.of(this.baseValue) + Sizes.of(this.dumpValue)
				+ Sizes.of(this.storedValue);
	}

	@Override
	public String toString() {
		return this.message;
	}

}
