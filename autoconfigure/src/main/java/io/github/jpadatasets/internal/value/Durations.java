package io.github.jpadatasets.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.schema.ColumnType;

/**
 * Codecs for durations: ISO 8601, and Django's {@code 1 02:03:04.5} on reading.
 */
final class Durations {

	private static final Pattern DJANGO = Pattern
		.compile("(?:(-?\\d{1,12}) (?:days?,? )?)?(-?)(\\d{1,12}):(\\d\\d):(\\d\\d(?:\\.\\d{1,9})?)");

	private static final Pattern WITH_MONTHS = Pattern.compile("[+-]?\\d+ (years?|mons?)\\b[\\w :.+-]*");

	private static final BigInteger NANOS_A_SECOND = BigInteger.valueOf(1_000_000_000);

	private Durations() {
	}

	static Codec asNanoseconds(Codec number) {
		return new Codec((plain) -> {
			Duration duration = parse(plain);
			return number.read(BigInteger.valueOf(duration.getSeconds())
				.multiply(NANOS_A_SECOND)
				.add(BigInteger.valueOf(duration.getNano()))
				.toString());
		}, (stored) -> {
			try {
				BigInteger[] parts = new BigDecimal(stored.toString()).toBigIntegerExact()
					.divideAndRemainder(NANOS_A_SECOND);
				return format(Duration.ofSeconds(parts[0].longValueExact(), parts[1].longValue()));
			}
			catch (ArithmeticException | NumberFormatException ex) {
				throw BadValue.of(stored, "is stored, and is no whole number of nanoseconds");
			}
		});
	}

	/**
	 * An interval of months has no fixed length, and travels in the database's own words.
	 */
	static Codec asInterval(ColumnType column) {
		return new Codec((plain) -> {
			if (plain instanceof String text && WITH_MONTHS.matcher(text).matches()) {
				return text;
			}
			Duration duration = parse(plain);
			TemporalCodecs.requirePrecision(plain, duration.getNano(), column);
			return duration;
		}, (stored) -> (stored instanceof Duration duration) ? format(duration) : stored);
	}

	private static Duration parse(Object plain) {
		try {
			Matcher django = DJANGO.matcher(plain.toString());
			if (!django.matches()) {
				return Duration.parse(plain.toString());
			}
			Duration time = Duration
				.parse(django.group(2) + "PT" + django.group(3) + "H" + django.group(4) + "M" + django.group(5) + "S");
			return (django.group(1) != null) ? time.plusDays(Long.parseLong(django.group(1))) : time;
		}
		catch (DateTimeException | ArithmeticException ex) {
			throw BadValue.of(plain, "is not a duration such as PT1H30M (ISO 8601)");
		}
	}

	/** Django reads a sign before the whole, and not Java's before each part. */
	static String format(Duration duration) {
		if (duration.isNegative()) {
			return "-" + format(duration.negated());
		}
		String text = duration.toString();
		int point = text.indexOf('.');
		return (point < 0) ? text
				: text.substring(0, text.length() - 1) + "0".repeat(Math.floorMod(point + 2 - text.length(), 3)) + "S";
	}

}
