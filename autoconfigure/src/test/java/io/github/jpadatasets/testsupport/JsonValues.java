package io.github.jpadatasets.testsupport;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads JSON for comparisons, independently of the library's reader: objects are equal in
 * any key order, and numbers by value.
 */
public final class JsonValues {

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
		.enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
		.build();

	/** Whole numbers come back as {@code Long}, others as {@code BigDecimal}. */
	public static Object parse(String json) {
		return normalize(MAPPER.readValue(json, Object.class));
	}

	public static String write(Object value) {
		return MAPPER.writeValueAsString(value);
	}

	public static String writePretty(Object value) {
		return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
	}

	@SuppressWarnings("unchecked")
	public static Map<String, Object> object(Object value) {
		return (Map<String, Object>) value;
	}

	@SuppressWarnings("unchecked")
	public static List<Map<String, Object>> objects(Object value) {
		return (List<Map<String, Object>>) value;
	}

	/** The {@code objects} array of a dump. */
	public static List<Map<String, Object>> objectsOf(String dump) {
		return objects(object(parse(dump)).get("objects"));
	}

	/** The {@code specs} array of a dump. */
	public static List<Map<String, Object>> specsOf(String dump) {
		return objects(object(parse(dump)).get("specs"));
	}

	static Object normalize(Object value) {
		if (value instanceof Map<?, ?> entries) {
			Map<Object, Object> normalized = new LinkedHashMap<>();
			entries.forEach((key, entry) -> normalized.put(key, normalize(entry)));
			return normalized;
		}
		if (value instanceof List<?> elements) {
			return elements.stream().map(JsonValues::normalize).collect(Collectors.toCollection(ArrayList::new));
		}
		return (value instanceof Number number) ? normalizeNumber(number) : value;
	}

	private static Object normalizeNumber(Number number) {
		if (number instanceof Double floating && !Double.isFinite(floating)) {
			return floating.toString();
		}
		BigDecimal decimal = new BigDecimal(number.toString()).stripTrailingZeros();
		boolean whole = decimal.scale() <= 0 && decimal.toBigInteger().bitLength() < Long.SIZE;
		return whole ? (Object) decimal.longValueExact() : decimal;
	}

}
