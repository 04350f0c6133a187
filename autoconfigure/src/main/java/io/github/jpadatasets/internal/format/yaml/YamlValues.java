package io.github.jpadatasets.internal.format.yaml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;

/**
 * Builds plain values from events. A scalar that YAML would take for a number or a flag
 * stays a {@link Scalar}, and an alias is the very value of its anchor.
 */
final class YamlValues {

	private static final String TAG = "tag:yaml.org,2002:";

	private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

	private static final Pattern GUESSED = Pattern.compile("(?is)[-+.\\d].*|true|false|yes|no|on|off");

	/** What each value weighs besides its characters. */
	private static final int NODE_WEIGHT = 16;

	private static final long FREE_EXPANSION = 10_000_000;

	private static final int EXPANSION_FACTOR = 100;

	private final YamlEvents events;

	private final DumpText text;

	private final Limits limits;

	private final Map<String, Anchored> anchors = new HashMap<>();

	private long weight;

	private long expansion;

	private int deepest;

	YamlValues(YamlEvents events, DumpText text, Limits limits) {
		this.events = events;
		this.text = text;
		this.limits = limits;
	}

	/**
	 * Reads a row or an object of a dump, each of whose entries may have the size of a
	 * value.
	 * @param lines takes the line of each entry, and of each in one called fields
	 */
	@Nullable Object row(Map<String, Integer> lines) {
		this.text.startValue();
		return read(1, lines);
	}

	@Nullable Object value() {
		this.text.startValue();
		return read(1, null);
	}

	String key() {
		Event event = this.events.peek();
		Object key = read(1, null);
		if (event instanceof ScalarEvent scalar) {
			return scalar.getValue();
		}
		if (key instanceof String || key instanceof Scalar) {
			return key.toString();
		}
		throw this.events.invalid("A key must be text. Put text that starts with { or [ in quotes.");
	}

	boolean isAtMergeKey() {
		return this.events.peek() instanceof ScalarEvent scalar && scalar.isPlain() && "<<".equals(scalar.getValue());
	}

	/** Enters a collection that is read piece by piece, unless it has an anchor. */
	boolean enter(Event.ID start) {
		if (this.events.peek() instanceof CollectionStartEvent event && event.is(start) && event.getAnchor() == null) {
			requireKnown(event.getTag(), "map", "seq");
			return this.events.take(start);
		}
		return false;
	}

	private @Nullable Object read(int depth, @Nullable Map<String, Integer> lines) {
		NodeEvent event = (NodeEvent) this.events.next();
		if (event instanceof AliasEvent) {
			return expand(event.getAnchor(), depth);
		}
		long weightBefore = this.weight;
		int deepestBefore = this.deepest;
		this.deepest = 0;
		this.weight += NODE_WEIGHT;
		this.anchors.remove(event.getAnchor());
		Object value;
		if (event instanceof ScalarEvent scalar) {
			value = scalar(scalar);
		}
		else {
			requireKnown(((CollectionStartEvent) event).getTag(), "map", "seq");
			reach(depth);
			value = (event instanceof MappingStartEvent start) ? mapping(depth, lines, start.isFlow())
					: sequence(depth);
		}
		if (event.getAnchor() != null) {
			this.anchors.put(event.getAnchor(),
					new Anchored(value, this.weight - weightBefore, Math.max(0, this.deepest - depth + 1)));
		}
		this.deepest = Math.max(this.deepest, deepestBefore);
		return value;
	}

	private void reach(int depth) {
		this.deepest = Math.max(this.deepest, depth);
		if (depth > this.limits.nestingDepth()) {
			throw this.events
				.invalid("Values nest deeper than " + this.limits.nestingDepth() + "." + Limits.raise("nesting-depth"));
		}
	}

	private @Nullable Object expand(String name, int depth) {
		Anchored anchored = this.anchors.get(name);
		if (anchored == null) {
			throw this.events.invalid("The alias *" + Texts.shorten(name)
					+ " has no complete anchor before it. Put text that starts with * in quotes.");
		}
		reach(depth + anchored.depth() - 1);
		this.weight += anchored.weight();
		this.expansion += anchored.weight();
		if (this.expansion > FREE_EXPANSION + EXPANSION_FACTOR * this.events.charactersRead()) {
			throw this.events.invalid("The aliases expand to more than " + EXPANSION_FACTOR
					+ " times the size of the file. Use fewer aliases inside anchored values.");
		}
		return anchored.value();
	}

	private @Nullable Object scalar(ScalarEvent event) {
		String value = event.getValue();
		this.weight += value.length();
		if (value.length() > this.limits.valueSize()) {
			throw this.events.invalid("A value is longer than " + Texts.count(this.limits.valueSize(), "character")
					+ "." + Limits.raise("value-size"));
		}
		String tag = event.getTag();
		if (tag == null) {
			return !event.isPlain() ? value
					: NULLS.contains(value) ? null : GUESSED.matcher(value).matches() ? new Scalar(value) : value;
		}
		requireKnown(tag, "str", "null", "bool", "int", "float", "timestamp", "binary");
		return switch (tag.replace(TAG, "")) {
			case "null" -> null;
			case "bool", "int", "float" -> new Scalar(value);
			case "binary" -> value.replaceAll("\\s", "");
			default -> value;
		};
	}

	private void requireKnown(@Nullable String tag, String... known) {
		if (tag != null && Stream.of(known).noneMatch((name) -> tag.equals(TAG + name))) {
			throw this.events.invalid("The tag " + Texts.shorten(tag.replace(TAG, "!!"))
					+ " is not read: a field's type says what its value is. Remove the tag, or put text that starts with ! in quotes.");
		}
	}

	private List<@Nullable Object> sequence(int depth) {
		List<@Nullable Object> elements = new ArrayList<>();
		while (!this.events.take(Event.ID.SequenceEnd)) {
			elements.add(read(depth + 1, null));
		}
		return elements;
	}

	private Map<String, @Nullable Object> mapping(int depth, @Nullable Map<String, Integer> lines, boolean inBraces) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>();
		List<@Nullable Object> merged = new ArrayList<>();
		while (!this.events.take(Event.ID.MappingEnd)) {
			int line = this.events.line();
			boolean merges = isAtMergeKey();
			String key = key();
			if (!merges && entries.containsKey(key)) {
				throw this.events.invalid("Duplicate key " + Json.show(key) + ".");
			}
			if (inBraces && lacksColon()) {
				throw this.events.invalid(Json.show(key)
						+ " has no colon and no value. Between { and }, a comma ends a value: put one that holds a comma in quotes.");
			}
			if (lines != null) {
				lines.put(key, line);
				this.text.startValue();
			}
			Object value = read(depth + 1, (depth == 1 && "fields".equals(key)) ? lines : null);
			if (merges) {
				merged.addAll((value instanceof List<?> several) ? several : Collections.singletonList(value));
			}
			else {
				entries.put(key, value);
			}
		}
		for (Object source : merged) {
			if (!(source instanceof Map<?, ?> defaults)) {
				throw this.events
					.invalid("The merge key << before this needs the alias of an object, or a list of those.");
			}
			// The mapping's own entries win, null ones too, and then the earlier source.
			defaults.forEach((key, value) -> {
				if (!entries.containsKey(key)) {
					entries.put(key.toString(), value);
				}
			});
		}
		return entries;
	}

	/** YAML reads {@code {name: Hello, world}} as a name and a null field "world". */
	private boolean lacksColon() {
		if (!(this.events.peek() instanceof ScalarEvent value) || !value.isPlain() || !value.getValue().isEmpty()
				|| value.getTag() != null || value.getAnchor() != null) {
			return false;
		}
		Mark mark = value.getStartMark();
		return mark.getPointer() > 0 && mark.getBuffer()[mark.getPointer() - 1] != ':';
	}

	private record Anchored(@Nullable Object value, long weight, int depth) {
	}

}
