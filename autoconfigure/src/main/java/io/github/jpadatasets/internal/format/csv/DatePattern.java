package io.github.jpadatasets.internal.format.csv;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The pattern that the user has given for dates.
 */
final class DatePattern {

	private static final ZonedDateTime SAMPLE = ZonedDateTime.of(2024, 12, 30, 15, 45, 0, 0, ZoneOffset.UTC);

	private static final int FIRST_FULL_YEAR = 1000;

	/** Java alone would take 85 for 2085. */
	private static final int FIRST_SHORT_YEAR = 1950;

	private static final Pattern SHORT_YEAR = Pattern.compile("'[^']*'|(?<![yu])(?<year>yy|uu)(?![yu])");

	private final String pattern;

	private final DateTimeFormatter formatter;

	DatePattern(String pattern, Locale locale) {
		this.pattern = pattern;
		try {
			// Between separators, dd takes 3 as well as 03.
			this.formatter = builderFor(pattern.replaceAll("(?<!\\p{Alpha})([dMHh])\\1(?!\\p{Alpha})", "$1"))
				.parseDefaulting(ChronoField.ERA, 1)
				.toFormatter(locale)
				.withResolverStyle(ResolverStyle.STRICT);
			TemporalAccessor back = this.formatter.parse(this.formatter.format(SAMPLE));
			LocalTime time = back.query(TemporalQueries.localTime());
			if (!SAMPLE.toLocalDate().equals(back.query(TemporalQueries.localDate()))
					|| (time == null && pattern.replaceAll("'[^']*'", "").matches(".*[HhKkms].*"))) {
				throw invalid(pattern);
			}
		}
		catch (IllegalArgumentException | DateTimeException ex) {
			throw invalid(pattern);
		}
	}

	private static DateTimeFormatterBuilder builderFor(String pattern) {
		DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
		for (Matcher part = SHORT_YEAR.matcher(pattern); part.find();) {
			if (part.group("year") != null) {
				return builder.appendPattern(pattern.substring(0, part.start()))
					.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR)
					.appendPattern(pattern.substring(part.end()));
			}
		}
		return builder.appendPattern(pattern);
	}

	private static DatasetUsageException invalid(String pattern) {
		return new DatasetUsageException(Advice.option("CsvOptions.dateFormat") + " cannot read a date with "
				+ Json.show(pattern) + ". It takes a pattern such as dd/MM/yyyy or M/d/yy h:mm a,"
				+ " with d for the day, M for the month, y for the year, H for the hour and m for the minute.");
	}

	/**
	 * Returns the text with its start in ISO 8601, or {@code null} if that does not fit.
	 */
	@Nullable String toIso(String text) {
		try {
			ParsePosition position = new ParsePosition(0);
			TemporalAccessor parsed = this.formatter.parse(text, position);
			LocalDate date = LocalDate.from(parsed);
			LocalTime time = parsed.query(TemporalQueries.localTime());
			boolean zoned = time != null && parsed.query(TemporalQueries.zone()) != null;
			String rest = text.substring(position.getIndex());
			return (date.getYear() < FIRST_FULL_YEAR || (time != null && !rest.isEmpty())) ? null : date
					+ ((time != null) ? "T" + time : "") + (zoned ? ZonedDateTime.from(parsed).getOffset() : "") + rest;
		}
		catch (DateTimeException ex) {
			return null;
		}
	}

	@Override
	public String toString() {
		return Json.show(this.pattern);
	}

}
