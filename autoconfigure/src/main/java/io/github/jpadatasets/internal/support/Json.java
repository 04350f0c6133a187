package io.github.jpadatasets.internal.support;

import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;

/**
 * Reads and writes JSON as plain values: {@code null}, {@code String}, {@code Boolean},
 * {@code Long}, {@link JsonNumber}, {@code List} and {@code Map}. The application's own
 * mapper is never involved.
 */
public final class Json {

	private static final JsonFactory FACTORY = JsonFactory.builder()
		.streamReadConstraints(StreamReadConstraints.builder()
			.maxStringLength(Integer.MAX_VALUE)
			.maxNameLength(Integer.MAX_VALUE)
			.maxNumberLength(Integer.MAX_VALUE)
			.maxNestingDepth(1000)
			.build())
		.streamWriteConstraints(StreamWriteConstraints.builder().maxNestingDepth(1100).build())
		.enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
		.disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
		.build();

	private Json() {
	}

	/**
	 * Reads one whole document. Throws a {@link JacksonException}, which {@link #explain}
	 * puts in words.
	 */
	public static @Nullable Object parse(String json) {
		try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), json)) {
			parser.nextToken();
			Object value = read(parser);
			if (parser.nextToken() != null) {
				throw new StreamReadException(parser, "More text follows the end of the JSON value");
			}
			return value;
		}
	}

	/** Returns a parser that sets no limit of its own on sizes. */
	public static JsonParser parser(Reader json) {
		return FACTORY.createParser(ObjectReadContext.empty(), json);
	}

	/** Reads the value at the parser's current token, refusing duplicate keys. */
	public static @Nullable Object read(JsonParser parser) {
		JsonToken token = parser.currentToken();
		if (token == null) {
			throw new StreamReadException(parser, "Unexpected end-of-input");
		}
		return switch (token) {
			case VALUE_STRING -> parser.getString();
			case VALUE_NUMBER_INT -> (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER)
					? new JsonNumber(parser.getString()) : (Object) parser.getLongValue();
			case VALUE_NUMBER_FLOAT -> new JsonNumber(parser.getString());
			case VALUE_TRUE -> Boolean.TRUE;
			case VALUE_FALSE -> Boolean.FALSE;
			case VALUE_NULL -> null;
			case START_ARRAY -> readArray(parser);
			case START_OBJECT -> readObject(parser);
			default -> throw new StreamReadException(parser, "Expected a value");
		};
	}

	private static List<@Nullable Object> readArray(JsonParser parser) {
		List<@Nullable Object> elements = new ArrayList<>();
		while (parser.nextToken() != JsonToken.END_ARRAY) {
			elements.add(read(parser));
		}
		return elements;
	}

	/** Reads the object whose opening brace is the parser's current token. */
	public static Map<String, @Nullable Object> readObject(JsonParser parser) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>();
		for (String name = parser.nextName(); name != null; name = parser.nextName()) {
			int before = entries.size();
			parser.nextToken();
			entries.put(name, read(parser));
			if (entries.size() == before) {
				throw duplicateKey(parser, name);
			}
		}
		return entries;
	}

	public static JacksonException duplicateKey(JsonParser parser, String name) {
		return new StreamReadException(parser, "Duplicate key " + show(name));
	}

	/**
	 * Writes a plain value on one line without spaces. Other numbers are written as
	 * numbers too.
	 */
	public static String write(@Nullable Object value) {
		StringWriter text = new StringWriter();
		try (JsonGenerator generator = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
			write(generator, value);
		}
		return text.toString();
	}

	private static void write(JsonGenerator generator, @Nullable Object value) {
		if (value == null) {
			generator.writeNull();
		}
		else if (value instanceof Boolean flag) {
			generator.writeBoolean(flag);
		}
		else if (value instanceof Double number) {
			generator.writeNumber(number);
		}
		else if (value instanceof Float number) {
			generator.writeNumber(number);
		}
		else if (value instanceof Number number) {
			generator.writeNumber(number.toString());
		}
		else if (value instanceof Map<?, ?> entries) {
			generator.writeStartObject();
			entries.forEach((name, entry) -> write(generator.writeName(String.valueOf(name)), entry));
			generator.writeEndObject();
		}
		else if (value instanceof Collection<?> elements) {
			generator.writeStartArray();
			elements.forEach((element) -> write(generator, element));
			generator.writeEndArray();
		}
		else {
			generator.writeString(value.toString());
		}
	}

	/** Renders a value for a message: as JSON, shortened and printable. */
	public static String show(@Nullable Object value) {
		return Texts.shorten(write(value));
	}

	/** Says in one line what is wrong with the JSON, and where. */
	public static String explain(JacksonException failure) {
		String problem = String.valueOf(failure.getOriginalMessage())
			.replaceAll("(?s)\\s*\\((start marker|for \\w+ starting) at .*", "")
			.replaceAll("(?s)[:;,(]?\\s*\\(?(enable|consider enabling|not recognized as one since) .*", "")
			.replaceAll(",? from `[^`]*`", "");
		TokenStreamLocation location = failure.getLocation();
		return ((location != null && location.getLineNr() > 0)
				? "line " + location.getLineNr() + ", column " + location.getColumnNr() + ": " : "")
				+ Texts.printable(problem);
	}

}
