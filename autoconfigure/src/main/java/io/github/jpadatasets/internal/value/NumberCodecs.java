package io.github.jpadatasets.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Year;
import java.util.Map;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.support.JsonNumber;
import io.github.jpadatasets.internal.support.Texts;
import tools.jackson.core.io.NumberInput;
import tools.jackson.core.io.NumberOutput;

/**
 * Codecs for numbers. A number may come in any spelling, in quotes too, but is never
 * rounded.
 */
final class NumberCodecs {

	private static final Map<Class<?>, Integer> BITS = Map.of(Byte.class, 8, Short.class, 16, Integer.class, 32,
			Year.class, 32, Long.class, 64);

	/** As JSON, Python and YAML spell them. */
	private static final Map<String, Double> NOT_FINITE = Map.of("NaN", Double.NaN, "nan", Double.NaN, ".nan",
			Double.NaN, "Infinity", Double.POSITIVE_INFINITY, "inf", Double.POSITIVE_INFINITY, ".inf",
			Double.POSITIVE_INFINITY, "-Infinity", Double.NEGATIVE_INFINITY, "-inf", Double.NEGATIVE_INFINITY, "-.inf",
			Double.NEGATIVE_INFINITY);

	/** Every decimal of so few characters survives the way through a double. */
	private static final int SAFE_DOUBLE_LENGTH = 15;

	private final int maxLength;

	NumberCodecs(int maxLength) {
		this.maxLength = maxLength;
	}

	Codec integer(Class<?> javaType, ColumnType column) {
		long max = -1L >>> (65 - Math.min(column.size(), BITS.getOrDefault(javaType, 64)));
		return new Codec((plain) -> {
			Long number = (plain instanceof Long whole) ? whole : whole(plain, max);
			if (number > max || number < ~max) {
				throw outOfRange(plain, max);
			}
			return number;
		}, UnaryOperator.identity());
	}

	private Long whole(Object plain, long max) {
		BigDecimal number = parse(plain);
		if (number.stripTrailingZeros().scale() > 0) {
			throw BadValue.of(plain, "is not a whole number, and would be rounded");
		}
		if (number.toBigInteger().bitLength() > 63) {
			throw outOfRange(plain, max);
		}
		return number.longValue();
	}

	private static BadValue outOfRange(Object plain, long max) {
		return BadValue.of(plain, "is out of range: the field holds " + ~max + " to " + max);
	}

	Codec decimal(Class<?> javaType, ColumnType column) {
		boolean whole = BITS.containsKey(javaType) || javaType == BigInteger.class;
		boolean asNumber = whole || javaType == Double.class || javaType == Float.class;
		return new Codec((plain) -> NOT_FINITE.containsKey(plain.toString()) ? NOT_FINITE.get(plain.toString())
				: fit(plain, column), (stored) -> {
					if (!(stored instanceof BigDecimal number)) {
						return stored.toString();
					}
					if (!asNumber) {
						return number.toPlainString();
					}
					return (number.scale() <= 0 && number.precision() - number.scale() < 19)
							? (Object) number.longValue() : new JsonNumber(number.toPlainString());
				});
	}

	private BigDecimal fit(Object plain, ColumnType column) {
		BigDecimal number = parse(plain);
		if (column.scale() == ColumnType.UNBOUNDED) {
			return number;
		}
		try {
			number = number.setScale(column.scale(), RoundingMode.UNNECESSARY);
		}
		catch (ArithmeticException ex) {
			throw BadValue.of(plain,
					"would be rounded: the column keeps " + Texts.count(column.scale(), "decimal place"));
		}
		if (number.precision() > column.size()) {
			throw BadValue.of(plain, "is too large: the column keeps "
					+ Texts.count(column.size() - column.scale(), "digit") + " before the point");
		}
		return number;
	}

	Codec floating(ColumnType column) {
		boolean single = column.kind() == ColumnType.Kind.REAL;
		return new Codec((plain) -> {
			Double special = NOT_FINITE.get(plain.toString());
			Number number = (special != null) ? special : nearest(plain, single);
			return single ? (Object) number.floatValue() : (Object) number.doubleValue();
		}, (stored) -> Double.isFinite(((Number) stored).doubleValue()) ? stored : stored.toString());
	}

	/**
	 * A spelling is exact if it is what the binary value looks like at that many digits.
	 */
	private Number nearest(Object plain, boolean single) {
		String text = plain.toString();
		if (!single && plain instanceof Number) {
			double value = NumberInput.parseDouble(text, true);
			if ((text.length() <= SAFE_DOUBLE_LENGTH && text.indexOf('e') < 0 && text.indexOf('E') < 0)
					|| text.equals(NumberOutput.toString(value, true))) {
				return value;
			}
		}
		BigDecimal spelled = parse(plain);
		double value = single ? Float.parseFloat(text) : Double.parseDouble(text);
		if (Double.isInfinite(value)) {
			throw BadValue.of(plain, "is too large for the column's type");
		}
		String shortest = single ? NumberOutput.toString((float) value, true) : NumberOutput.toString(value, true);
		if (new BigDecimal(shortest).compareTo(spelled) != 0 && new BigDecimal(value)
			.round(new MathContext(spelled.stripTrailingZeros().precision(), RoundingMode.HALF_EVEN))
			.compareTo(spelled) != 0) {
			throw BadValue.of(plain, "would be rounded to " + shortest);
		}
		return value;
	}

	private BigDecimal parse(Object plain) {
		if (!(plain instanceof Number || plain instanceof String)) {
			throw BadValue.of(plain, "is not a number");
		}
		String text = plain.toString();
		try {
			if (text.length() <= this.maxLength + 2) {
				BigDecimal number = new BigDecimal(requireAscii(text));
				if (Math.abs((long) number.scale()) <= this.maxLength) {
					return number;
				}
			}
		}
		catch (NumberFormatException ex) {
			throw BadValue.of(plain, "is not a number");
		}
		throw BadValue.of(plain,
				"has more than " + this.maxLength + " digits." + Limits.raise("number-length").replaceAll("\\.$", ""));
	}

	private static String requireAscii(String text) {
		for (int i = 0; i < text.length(); i++) {
			if (text.charAt(i) > 127) {
				throw new NumberFormatException();
			}
		}
		return text;
	}

}
