package io.github.jpadatasets.internal.format.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.format.TopLevel;
import io.github.jpadatasets.internal.format.UndoFormat;
import io.github.jpadatasets.internal.format.UndoHandler;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads a dump one object at a time, in any layout and key order.
 */
final class JsonDumpReader {

	private static final List<String> OBJECT_KEYS = List.of("model", "pk", "exact", "fields");

	private final DumpText text;

	private final Limits limits;

	private final DumpHandler handler;

	private final JsonParser parser;

	private final FieldsReader fields;

	private final TopLevel top;

	JsonDumpReader(DumpText text, Limits limits, DumpHandler handler) {
		this.text = text;
		this.limits = limits;
		this.handler = handler;
		this.top = new TopLevel(handler, this::invalid);
		this.parser = JsonFactory.builder()
			.streamReadConstraints(StreamReadConstraints.builder()
				.maxNestingDepth(limits.nestingDepth())
				.maxStringLength((int) Math.min(Integer.MAX_VALUE, limits.valueSize()))
				.maxNameLength((int) Math.min(Integer.MAX_VALUE, limits.valueSize()))
				.maxNumberLength(limits.numberLength())
				.build())
			.disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
			.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_JAVA_COMMENTS,
					JsonReadFeature.ALLOW_TRAILING_COMMA)
			.build()
			.createParser(ObjectReadContext.empty(), text);
		this.fields = new FieldsReader(this.parser, this::nextValue);
	}

	void read() {
		try (JsonParser closing = this.parser) {
			try {
				readDocument();
			}
			catch (JacksonException ex) {
				String place = place((ex.getLocation() != null && ex.getLocation().getLineNr() > 0) ? ex.getLocation()
						: closing.currentLocation());
				throw (ex.getCause() instanceof IOException cause) ? DumpSource.failure(place, cause)
						: new DatasetException(Reason.BAD_FILE, place + explain(ex), ex);
			}
			catch (OutOfMemoryError ex) {
				TokenStreamLocation location = closing.currentTokenLocation();
				// Closing lets go of the parser's buffers.
				this.parser.close();
				throw DumpSource.failure(place(location), this.text.tooLargeForHeap());
			}
		}
	}

	private void readDocument() {
		if (firstToken() == JsonToken.START_ARRAY) {
			readObjects(true);
		}
		else {
			String first = this.parser.nextName();
			if (first != null && OBJECT_KEYS.contains(first)) {
				readLines();
			}
			else if (!(UndoFormat.KEY.equals(first) ? readUndoFile() : readEntries(first))) {
				return;
			}
		}
		try {
			if (this.parser.nextToken() == null) {
				return;
			}
		}
		catch (StreamReadException ex) {
			// What follows is not even JSON.
		}
		throw invalid("Something follows the end of the dump. A file holds one dump, and nothing else.");
	}

	private JsonToken firstToken() {
		String notADump = "This is not a dump, which starts with { or [. Remove any log lines before the JSON."
				+ " If it is CSV, name its model with " + Advice.option("CsvOptions.model") + ".";
		try {
			JsonToken first = this.parser.nextToken();
			if (first == null) {
				throw new DatasetException(Reason.BAD_FILE, "The file is empty.");
			}
			if (!first.isStructStart()) {
				throw invalid(notADump);
			}
			return first;
		}
		catch (StreamReadException ex) {
			throw invalid(notADump);
		}
	}

	/** Returns whether it has read them all. */
	private boolean readEntries(@Nullable String first) {
		for (String name = first; name != null; name = this.parser.nextName()) {
			switch (this.top.next(name)) {
				case VERSION -> this.top.checkVersion(nextValue());
				case SPECS -> {
					this.handler.specs(readSpecs());
					if (this.handler.stopsAtSpecs()) {
						return false;
					}
				}
				case OBJECTS -> {
					expect(JsonToken.START_ARRAY, "\"objects\" must be an array.");
					readObjects(false);
				}
				case MODEL -> readRows(name);
				case EXTRA -> this.handler.extra(name, nextValue());
				case IGNORED -> nextValue();
				case ANCHORS -> throw this.top.unknown(name);
			}
		}
		this.top.requireWhole();
		return true;
	}

	private void readRows(String label) {
		JsonToken start = this.parser.nextToken();
		if (start == null || !start.isStructStart()) {
			throw this.top.notRows(label);
		}
		while (!Objects.requireNonNull(this.parser.nextToken()).isStructEnd()) {
			int line = this.parser.currentTokenLocation().getLineNr();
			String name = (start == JsonToken.START_OBJECT) ? this.parser.currentName() : null;
			if (((name != null) ? this.parser.nextToken() : this.parser.currentToken()) != JsonToken.START_OBJECT) {
				throw this.top.notARow(label, name);
			}
			Map<String, @Nullable Object> row = new LinkedHashMap<>();
			Map<String, Integer> lines = new HashMap<>();
			for (String field = this.parser.nextName(); field != null; field = this.parser.nextName()) {
				if (lines.put(field, this.parser.currentTokenLocation().getLineNr()) != null) {
					throw Json.duplicateKey(this.parser, field);
				}
				row.put(field, nextValue());
			}
			lines.values().removeAll(Set.of(line));
			this.text.startValue();
			this.handler.object(this.top.row(label, row, new Origin(null, line, name, true, lines)));
		}
	}

	/** Its keys have a fixed order. Returns whether it has read them all. */
	private boolean readUndoFile() {
		Object version = nextValue();
		if (!Objects.equals(version, UndoFormat.VERSION)) {
			throw invalid("The undo file has the unknown version " + Json.show(version)
					+ ". This release reads version " + UndoFormat.VERSION + ".");
		}
		UndoHandler undo = this.handler.undoHandler();
		if (undo == null && !this.handler.stopsAtSpecs()) {
			throw invalid("This is an undo file, and cannot stand in for a dump here. Load it by itself.");
		}
		expectKey(this.parser.nextName(), UndoFormat.DATABASE);
		String database = String.valueOf(nextValue());
		expectKey(this.parser.nextName(), UndoFormat.WRITTEN_AT);
		nextValue();
		String key = this.parser.nextName();
		if (DumpFlags.DATETIMES.equals(key)) {
			this.handler.extra(key, nextValue());
			key = this.parser.nextName();
		}
		expectKey(key, "specs");
		this.handler.specs(readSpecs());
		if (undo == null) {
			return false;
		}
		undo.database().accept(database);
		readUndoList(this.parser.nextName(), UndoFormat.BEFORE, () -> this.handler.object(readUndoObject()));
		readUndoList(this.parser.nextName(), UndoFormat.AFTER, () -> undo.after().accept(readUndoObject()));
		key = this.parser.nextName();
		if (key != null) {
			readUndoList(key, UndoFormat.MEMORY, () -> undo.memory().accept(Json.readObject(this.parser)));
			expect(JsonToken.END_OBJECT, "The undo file must end here.");
		}
		return true;
	}

	private void readUndoList(@Nullable String key, String wanted, Runnable readElement) {
		expectKey(key, wanted);
		expect(JsonToken.START_ARRAY, "\"" + wanted + "\" must be an array.");
		while (this.parser.nextToken() != JsonToken.END_ARRAY) {
			if (!this.parser.hasToken(JsonToken.START_OBJECT)) {
				throw invalid("\"" + wanted + "\" must hold objects.");
			}
			this.text.startValue();
			readElement.run();
		}
	}

	private DumpObject readUndoObject() {
		this.parser.nextToken();
		DumpObject object = readObject(false);
		if (object.key() == DumpObject.NO_ID) {
			throw invalid("An object of an undo file has no \"pk\".");
		}
		return object;
	}

	private void expectKey(@Nullable String found, String wanted) {
		if (!wanted.equals(found)) {
			throw invalid("The undo file must have the key \"" + wanted + "\" here. Load it as it was written.");
		}
	}

	private DumpSpecs readSpecs() {
		expect(JsonToken.START_ARRAY, "\"specs\" must be an array.");
		List<@Nullable Object> specs = new ArrayList<>();
		this.text.startValue();
		while (this.parser.nextToken() != JsonToken.END_ARRAY) {
			this.top.requireRoom(specs, this.limits);
			specs.add(Json.read(this.parser));
		}
		return DumpSpecs.of(specs);
	}

	private void readObjects(boolean withLines) {
		for (JsonToken token = this.parser.nextToken(); token != JsonToken.END_ARRAY; token = this.parser.nextToken()) {
			enterObject(token);
			this.handler.object(readObject(withLines));
		}
	}

	/** Reads JSON Lines, from the first key of its first object. */
	private void readLines() {
		this.handler.object(readObject(true));
		for (JsonToken token = this.parser.nextToken(); token != null; token = this.parser.nextToken()) {
			enterObject(token);
			this.handler.object(readObject(true));
		}
	}

	private void enterObject(@Nullable JsonToken token) {
		if (token != JsonToken.START_OBJECT) {
			throw invalid(
					"Expected an object with \"model\", \"pk\" and \"fields\". Remove any log lines before the JSON.");
		}
		this.parser.nextToken();
	}

	/**
	 * Reads an object, from its first key.
	 * @param withLine whether errors name its line, even if it has an id to be named by
	 */
	private DumpObject readObject(boolean withLine) {
		int line = this.parser.currentTokenLocation().getLineNr();
		Object label = null;
		Object key = null;
		Object exact = null;
		Map<String, @Nullable Object> fields = null;
		int seen = 0;
		String first = this.parser.hasToken(JsonToken.PROPERTY_NAME) ? this.parser.currentName() : null;
		for (String name = first; name != null; name = this.parser.nextName()) {
			int index = OBJECT_KEYS.indexOf(name);
			if (index < 0) {
				throw invalid(
						"An object has the unknown key " + Json.show(name) + "." + Texts.suggest(name, OBJECT_KEYS));
			}
			if ((seen & (1 << index)) != 0) {
				throw Json.duplicateKey(this.parser, name);
			}
			seen |= 1 << index;
			switch (name) {
				case "model" -> label = nextValue();
				case "pk" -> key = nextValue();
				case "exact" -> exact = nextValue();
				default -> fields = readFields();
			}
		}
		if (!(label instanceof String model)) {
			throw invalid("An object has no \"model\" that names its label.");
		}

		if (fields == null) {
			throw new DatasetException(Reason.BAD_FILE, place(this.parser.currentLocation()) + "An object of "
					+ Texts.shorten(model) + " has no \"fields\".", model, key, null, null);
		}
		return new DumpObject(model, (key != null) ? key : DumpObject.NO_ID, this.top.isExact(exact), fields,
				(withLine || key == null) ? Origin.ofObject(line) : null);
	}

	private Map<String, @Nullable Object> readFields() {
		expect(JsonToken.START_OBJECT, "\"fields\" must be an object.");
		return this.fields.read();
	}

	private @Nullable Object nextValue() {
		this.text.startValue();
		this.parser.nextToken();
		Object value = Json.read(this.parser);
		this.text.startValue();
		return value;
	}

	private void expect(JsonToken token, String otherwise) {
		if (this.parser.nextToken() != token) {
			throw invalid(otherwise);
		}
	}

	private DatasetException invalid(String problem) {
		return new DatasetException(Reason.BAD_FILE, place(this.parser.currentLocation()) + problem);
	}

	private static String place(TokenStreamLocation location) {
		return "line " + location.getLineNr() + ", column " + Math.max(1, location.getColumnNr()) + ": ";
	}

	private static String explain(JacksonException failure) {
		String problem = Json.explain(failure).replaceFirst("^line \\d+, column -?\\d+: ", "");
		if (failure instanceof StreamConstraintsException) {
			return problem + "." + Limits.raise(problem.contains("nesting") ? "nesting-depth"
					: problem.startsWith("Number") ? "number-length" : "value-size");
		}
		return problem.contains("end-of-input") ? "The JSON ends too early: the file is cut off."
				: "The JSON is not valid: " + problem + ".";
	}

}
