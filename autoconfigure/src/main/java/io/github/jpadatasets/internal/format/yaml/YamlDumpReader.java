package io.github.jpadatasets.internal.format.yaml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.format.TopLevel;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonNumber;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.events.DocumentEndEvent;
import org.yaml.snakeyaml.events.Event;

/**
 * Reads a fixture, a dump or a bare list of objects, one row at a time.
 */
final class YamlDumpReader {

	private static final List<String> OBJECT_KEYS = List.of("model", "pk", "exact", "fields");

	private final Limits limits;

	private final DumpHandler handler;

	private final YamlEvents events;

	private final YamlValues values;

	private final TopLevel top;

	/** Why the file must show that it is whole, if it must. */
	private @Nullable String needsEnd;

	YamlDumpReader(DumpText text, Limits limits, DumpHandler handler) {
		this.limits = limits;
		this.handler = handler;
		this.events = new YamlEvents(text);
		this.values = new YamlValues(this.events, text, limits);
		this.top = new TopLevel(handler, this.events::invalid);
	}

	void read() {
		this.events.take(Event.ID.StreamStart);
		if (!this.events.take(Event.ID.DocumentStart)) {
			throw empty();
		}
		boolean bareList = this.events.isAt(Event.ID.SequenceStart);
		if (bareList) {
			readObjects();
		}
		else if (!this.values.enter(Event.ID.MappingStart)) {
			throw (this.values.value() == null) ? empty() : this.events
				.invalid("This is no fixture, which starts with a model's label and a colon, such as shop.customer:.");
		}
		else if (!readEntries()) {
			return;
		}
		if (!((DocumentEndEvent) this.events.next()).getExplicit() && this.needsEnd != null) {
			throw this.events.invalid("The file may be cut off: YAML that " + this.needsEnd
					+ " must end with a line of three dots. If nothing is missing, add the line \"...\".");
		}
		if (!this.events.isAt(Event.ID.StreamEnd)) {
			throw this.events.invalid("Something follows the end of the document. A file holds one, and nothing else.");
		}
		if (!bareList) {
			this.top.requireWhole();
		}
	}

	private static DatasetException empty() {
		return new DatasetException(Reason.BAD_FILE, "The file is empty.");
	}

	/** Returns whether it has read them all. */
	private boolean readEntries() {
		while (!this.events.take(Event.ID.MappingEnd)) {
			String name = this.values.key();
			switch (this.top.next(name)) {
				case VERSION -> {
					this.top.checkVersion(this.values.value());
					this.needsEnd = Objects.requireNonNullElse(this.needsEnd, "has a version");
				}
				case SPECS -> {
					this.handler.specs(readSpecs());
					if (this.handler.stopsAtSpecs()) {
						return false;
					}
				}
				case OBJECTS -> readObjects();
				case MODEL -> readRows(name);
				case EXTRA -> this.handler.extra(name, Scalar.replaceAll(this.values.value(), Scalar::asJson));
				case IGNORED, ANCHORS -> this.values.value();
			}
		}
		return true;
	}

	private DumpSpecs readSpecs() {
		int line = this.events.line();
		if (!(this.values.value() instanceof List<?> written)) {
			throw this.events.invalid("\"specs\" must be a list.");
		}
		List<@Nullable Object> plain = new ArrayList<>();
		for (Object spec : written) {
			this.top.requireRoom(plain, this.limits);
			plain.add(Scalar.replaceAll(spec, YamlDumpReader::inSpec));
		}
		try {
			DumpSpecs specs = DumpSpecs.of(plain);
			if (specs.parsed().stream().anyMatch(DatasetSpec::isDeleteMissing)) {
				this.needsEnd = "deletes";
			}
			return specs;
		}
		catch (DatasetException ex) {
			throw new DatasetException(ex.getReason(), "line " + line + ": " + ex.getMessage(), ex.getProblems(), ex);
		}
	}

	/** A filter reads text as a number too, so {@code 1.10} can stay as it is written. */
	private static Object inSpec(Scalar scalar) {
		return (scalar.asJson() instanceof JsonNumber) ? scalar.text() : scalar.asJson();
	}

	private void readRows(String label) {
		if (this.values.enter(Event.ID.SequenceStart)) {
			while (!this.events.take(Event.ID.SequenceEnd)) {
				readRow(label, null, this.events.line());
			}
		}
		else if (this.values.enter(Event.ID.MappingStart)) {
			while (!this.events.take(Event.ID.MappingEnd)) {
				int line = this.events.line();
				if (this.values.isAtMergeKey()) {
					throw this.events.invalid("The merge key << belongs inside a row, and not among their names.");
				}
				readRow(label, this.values.key(), line);
			}
		}
		else {
			readAnchoredRows(label);
		}
	}

	private void readAnchoredRows(String label) {
		int line = this.events.line();
		Map<String, Integer> lines = new HashMap<>();
		Object rows = this.values.row(lines);
		if (rows instanceof List<?> list) {
			list.forEach((row) -> handOver(label, row, Origin.ofRow(line)));
		}
		else if (rows instanceof Map<?, ?> named) {
			named.forEach((name, row) -> handOver(label, row,
					new Origin(null, lines.getOrDefault(name, line), name.toString(), true, Map.of())));
		}
		else {
			throw this.top.notRows(label);
		}
	}

	private void readRow(String label, @Nullable String name, int line) {
		Map<String, Integer> lines = new HashMap<>();
		Object row = this.values.row(lines);
		lines.values().removeAll(Set.of(line));
		handOver(label, row, new Origin(null, line, name, true, lines));
	}

	private void handOver(String label, @Nullable Object row, Origin origin) {
		Map<String, @Nullable Object> entries = entriesOf(row);
		if (entries == null) {
			throw this.top.notARow(label, origin.name());
		}
		this.handler.object(this.top.row(label, entries, origin));
	}

	private void readObjects() {
		if (!this.values.enter(Event.ID.SequenceStart)) {
			throw this.events.invalid("\"objects\" must be a list, without an anchor.");
		}
		while (!this.events.take(Event.ID.SequenceEnd)) {
			int line = this.events.line();
			Map<String, Integer> lines = new HashMap<>();
			Map<String, @Nullable Object> entries = entriesOf(this.values.row(lines));
			this.handler.object(toObject(Objects.requireNonNullElse(entries, Map.of()),
					new Origin(null, line, null, false, lines)));
		}
	}

	private DumpObject toObject(Map<String, @Nullable Object> entries, Origin origin) {
		Map<String, @Nullable Object> fields = entriesOf(entries.get("fields"));
		String unknown = entries.keySet().stream().filter((key) -> !OBJECT_KEYS.contains(key)).findFirst().orElse(null);
		if (unknown == null && fields != null && entries.get("model") instanceof String label) {
			return new DumpObject(label, Objects.requireNonNullElse(entries.get("pk"), DumpObject.NO_ID),
					this.top.isExact(entries.get("exact")), fields, origin);
		}
		throw new DatasetException(Reason.BAD_FILE,
				origin.place(unknown) + ((unknown != null)
						? "An object has the unknown key " + Json.show(unknown) + "."
								+ Texts.suggest(unknown, OBJECT_KEYS)
						: "Expected an object with \"model\", \"pk\" and \"fields\"."));
	}

	@SuppressWarnings("unchecked")
	private static @Nullable Map<String, @Nullable Object> entriesOf(@Nullable Object value) {
		return (value instanceof Map<?, ?>) ? (Map<String, @Nullable Object>) value : null;
	}

}
