package io.github.jpadatasets.internal.value;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.Unreadable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonNumber;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Chooses the codec for a column. The column's type decides what is stored; the Java type
 * decides how that is spelled, and may narrow its range.
 */
public final class Codecs {

	/** Spells a binary value. */
	static final UnaryOperator<Object> BASE64 = (stored) -> Base64.getEncoder().encodeToString((byte[]) stored);

	/** Wraps JSON's own null, which must not become SQL's. */
	private static final String JSON_WRAPPER = "$json";

	private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12}");

	private final ValueAccess access;

	private final NumberCodecs numbers;

	private final TemporalCodecs temporals;

	private final DateTimes dateTimes;

	/**
	 * Creates the codecs of one dump or load.
	 * @param zone the zone of instants that have no offset, if they are accepted
	 * @param jdbcZone the zone in which Hibernate writes {@code Date} and
	 * {@code Calendar}, if it is told one
	 */
	public Codecs(ValueAccess access, Limits limits, @Nullable ZoneId zone, @Nullable ZoneId jdbcZone,
			DateTimes dateTimes) {
		this.access = access;
		this.numbers = new NumberCodecs(limits.numberLength());
		this.temporals = new TemporalCodecs(zone, (jdbcZone != null) ? jdbcZone : ZoneOffset.UTC, dateTimes);
		this.dateTimes = dateTimes;
	}

	public DateTimes dateTimes() {
		return this.dateTimes;
	}

	public Codec of(ValueType type, ColumnType column) {
		Codec codec = choose(type, column);
		ValueAccess.Limit limit = this.access.limitOf(column);
		return (limit != null) ? within(limit, codec) : codec;
	}

	private static Codec within(ValueAccess.Limit limit, Codec codec) {
		return new Codec((plain) -> {
			Object stored = codec.read(plain);
			String objection = limit.objectionTo(stored);
			if (objection != null) {
				throw BadValue.of(plain, objection);
			}
			return stored;
		}, (stored) -> {
			if (stored instanceof Unreadable value) {
				throw BadValue.of(value.text(), value.problem());
			}
			return codec.write(stored);
		});
	}

	private Codec choose(ValueType type, ColumnType column) {
		boolean standsIn = type.asStored() && this.access.standsInFor(type.bound(), column);
		if (standsIn && type.bound() == Boolean.class) {
			return flagOrNumber(of(ValueType.STORED, column));
		}
		Class<?> javaType = standsIn ? type.bound() : type.javaType();
		boolean numeric = column.kind() == ColumnType.Kind.INTEGER || column.kind() == ColumnType.Kind.DECIMAL;
		if (!type.constants().isEmpty()) {
			return constants(type.constants(), of(ValueType.STORED, column));
		}
		if (numeric && javaType == Boolean.class) {
			Codec number = of(ValueType.STORED, column);
			return new Codec((plain) -> number.read(bool(plain) ? 1L : 0L),
					(stored) -> ((Number) stored).intValue() != 0);
		}
		if (numeric && javaType == Duration.class) {
			return Durations.asNanoseconds(of(ValueType.STORED, column));
		}
		if ((javaType == LocalDate.class || javaType == java.sql.Date.class)
				&& this.access.standsInFor(javaType, column)) {
			return dateAsMidnight(this.temporals.of(ValueType.STORED, LocalDateTime.class, column));
		}
		return switch (column.kind()) {
			case BOOLEAN -> new Codec(Codecs::bool, UnaryOperator.identity());
			case INTEGER -> this.numbers.integer(javaType, column);
			case DECIMAL -> this.numbers.decimal(javaType, column);
			case REAL, DOUBLE -> this.numbers.floating(column);
			case TEXT, OTHER -> new Codec((plain) -> text(plain, column), UnaryOperator.identity());
			case BINARY -> (javaType == UUID.class) ? uuidAsBytes() : binary(column);
			case UUID -> new Codec(Codecs::uuid, Object::toString);
			case DATE, TIME, OFFSET_TIME, TIMESTAMP, INSTANT -> this.temporals.of(type, javaType, column);
			case INTERVAL -> Durations.asInterval(column);
			case JSON -> json(type, column);
			case ARRAY -> array(type, column);
			case UNSUPPORTED -> throw new BadValue("its column's type " + column.sql() + " cannot be carried");
		};
	}

	private Codec json(ValueType type, ColumnType column) {
		Codec json = new Codec(this::readJson, Codecs::writeJson);
		ValueType element = type.asStored() ? null : type.element();
		return (element != null && this.access.standsInFor(Object[].class, column))
				? new JsonArrays(this).of(element, json) : json;
	}

	/** A column that stands in for a boolean may yet hold other numbers. */
	private static Codec flagOrNumber(Codec number) {
		return new Codec((plain) -> number.read((plain instanceof Boolean flag) ? (Object) (flag ? 1L : 0L) : plain),
				(stored) -> (stored.equals(0L) || stored.equals(1L)) ? stored.equals(1L) : number.write(stored));
	}

	/** A column that replaces a date may yet hold another time of day. */
	private static Codec dateAsMidnight(Codec timestamp) {
		return new Codec(
				(plain) -> timestamp
					.read(plain.toString().matches("[+-]?\\d+-\\d+-\\d+") ? plain + "T00:00:00" : plain),
				(stored) -> timestamp.write(stored).toString().replaceFirst("T00:00:00$", ""));
	}

	private static Boolean bool(Object plain) {
		if (plain instanceof Boolean flag) {
			return flag;
		}
		return switch (plain.toString().toLowerCase(Locale.ROOT)) {
			case "true", "t", "1" -> true;
			case "false", "f", "0" -> false;
			default -> throw BadValue.of(plain, "is not true or false");
		};
	}

	private String text(Object plain, ColumnType column) {
		if (!(plain instanceof String text)) {
			throw BadValue.of(plain, "is not text; write it in quotes");
		}
		if (text.length() > column.size() && this.access.lengthOf(text) > column.size()) {
			throw BadValue.of(plain, "is too long: it has " + this.access.lengthOf(text)
					+ " characters, and the column holds " + column.size());
		}
		if (column.kind() == ColumnType.Kind.OTHER) {
			DjangoValues.refuseAsText(text, column);
		}
		if (!column.labels().isEmpty() && !column.labels().contains(text)) {
			throw BadValue.of(plain, "is not a value of the column's type, which has " + Texts.list(column.labels()));
		}
		return storable(text);
	}

	private String storable(String text) {
		String objection = this.access.objectionTo(text);
		if (objection != null) {
			throw BadValue.of(text, objection);
		}
		return text;
	}

	private static Codec constants(Map<String, Object> constants, Codec column) {
		Map<String, String> names = new HashMap<>();
		constants.forEach((name, stored) -> names.put(stored.toString().stripTrailing(), name));
		return new Codec((plain) -> {
			// Django writes what the column holds.
			Object stored = constants
				.get(constants.containsKey(plain) ? plain : names.getOrDefault(plain.toString(), ""));
			if (stored == null) {
				List<String> similar = constants.keySet().stream().filter(plain.toString()::equalsIgnoreCase).toList();
				if (similar.size() != 1) {
					throw BadValue.of(plain, "is not one of the constants " + Texts.list(constants.keySet()));
				}
				stored = Objects.requireNonNull(constants.get(similar.get(0)));
			}
			return column.read(stored);
		}, (stored) -> {
			String name = names.get(stored.toString().stripTrailing());
			if (name == null) {
				throw BadValue.of(stored,
						"is stored, and stands for none of the constants " + Texts.list(constants.keySet()));
			}
			return name;
		});
	}

	static Codec binary(ColumnType column) {
		boolean filled = column.isFilledWithZeros();
		return new Codec((plain) -> {
			byte[] bytes;
			try {
				String text = (String) plain;
				bytes = text.startsWith("\\x") ? HexFormat.of().parseHex(text, 2, text.length())
						: Base64.getDecoder().decode(text);
			}
			catch (IllegalArgumentException | ClassCastException ex) {
				throw BadValue.of(plain, "is not base64");
			}
			if (bytes.length > column.size()) {
				throw BadValue.of(plain,
						"is too long: it has " + bytes.length + " bytes, and the column holds " + column.size());
			}
			if (filled && bytes.length < column.size()) {
				throw BadValue.of(plain, "is too short: it has " + Texts.count(bytes.length, "byte")
						+ ", and the column would fill it up to " + column.size() + " with zeros");
			}
			return bytes;
		}, BASE64);
	}

	private static UUID uuid(Object plain) {
		if (plain instanceof String text && isCanonical(text)) {
			return UUID.fromString(text);
		}
		if (!(plain instanceof String text) || !UUID_TEXT.matcher(text).matches()) {
			throw BadValue.of(plain, "is not a UUID");
		}
		String digits = text.replace("-", "");
		return new UUID(HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigitsToLong(digits, 16, 32));
	}

	private static boolean isCanonical(String uuid) {
		boolean canonical = uuid.length() == 36;
		for (int i = 0; canonical && i < 36; i++) {
			canonical = (i == 8 || i == 13 || i == 18 || i == 23) ? uuid.charAt(i) == '-'
					: HexFormat.isHexDigit(uuid.charAt(i));
		}
		return canonical;
	}

	private static Codec uuidAsBytes() {
		return new Codec((plain) -> {
			UUID uuid = uuid(plain);
			return ByteBuffer.allocate(16)
				.putLong(uuid.getMostSignificantBits())
				.putLong(uuid.getLeastSignificantBits())
				.array();
		}, (stored) -> {
			ByteBuffer bytes = ByteBuffer.wrap((byte[]) stored);
			if (bytes.remaining() != 16) {
				throw new BadValue("the stored value has " + bytes.remaining() + " bytes, and a UUID has 16");
			}
			return new UUID(bytes.getLong(), bytes.getLong()).toString();
		});
	}

	private Object readJson(Object plain) {
		if (hasNonFiniteNumber(plain)) {
			throw BadValue.of(plain, "is no JSON, which has no NaN or Infinity");
		}
		return storable(Json.write(isWrapper(plain) ? ((Map<?, ?>) plain).get(JSON_WRAPPER) : plain));
	}

	private static boolean hasNonFiniteNumber(@Nullable Object plain) {
		if (((plain instanceof Map<?, ?> members) ? members.values() : plain) instanceof Collection<?> elements) {
			return elements.stream().anyMatch(Codecs::hasNonFiniteNumber);
		}
		return plain instanceof JsonNumber
				&& !Character.isDigit(plain.toString().charAt(plain.toString().length() - 1));
	}

	private static Object writeJson(Object stored) {
		try {
			Object value = Json.parse((String) stored);
			return (value == null || isWrapper(value)) ? Collections.singletonMap(JSON_WRAPPER, value) : value;
		}
		catch (JacksonException ex) {
			throw new BadValue("the stored JSON cannot be carried: " + Json.explain(ex));
		}
	}

	private static boolean isWrapper(Object value) {
		return value instanceof Map<?, ?> entries && entries.size() == 1 && entries.containsKey(JSON_WRAPPER);
	}

	private Codec array(ValueType type, ColumnType column) {
		ColumnType elementColumn = Objects.requireNonNull(column.element());
		Codec element = of((type.asStored() || type.element() == null) ? ValueType.STORED : type.element(),
				elementColumn);
		boolean nests = elementColumn.kind() != ColumnType.Kind.JSON && elementColumn.kind() != ColumnType.Kind.ARRAY;
		// Django puts each inner array into a string as well, which only text could be.
		boolean nestsInText = nests && elementColumn.kind() != ColumnType.Kind.TEXT
				&& elementColumn.kind() != ColumnType.Kind.OTHER;
		UnaryOperator<Object> reader = nestsInText ? (plain) -> readElement(plain, element) : element.reader();
		return new Codec((plain) -> elements(DjangoValues.elementsOf(plain), reader, nests),
				(stored) -> elements(stored, element.writer(), nests));
	}

	private static Object readElement(Object plain, Codec element) {
		return (plain instanceof String text && text.startsWith("["))
				? elements(DjangoValues.elementsOf(text), (inner) -> readElement(inner, element), true)
				: element.read(plain);
	}

	private static Object elements(Object value, UnaryOperator<Object> convert, boolean nests) {
		if (!(value instanceof List<?> elements)) {
			throw BadValue.of(value, "is not an array");
		}
		List<@Nullable Object> result = new ArrayList<>(elements.size());
		for (Object element : elements) {
			result.add((element == null) ? null : (nests && element instanceof List<?>)
					? elements(element, convert, true) : convert.apply(element));
		}
		return result;
	}

}
