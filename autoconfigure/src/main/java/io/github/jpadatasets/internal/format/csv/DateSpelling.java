package io.github.jpadatasets.internal.format.csv;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import org.jspecify.annotations.Nullable;

/**
 * Dates, with or without a time, in which the day or the month may come first. A year has
 * four digits, as its century would be a guess.
 */
final class DateSpelling implements Spelling {

	private static final String REST = "(?:(?:T|,?\\h+)(?<time>.+))?";

	private static final Pattern YEAR_FIRST = Pattern
		.compile("(?i)(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + REST);

	private static final Pattern YEAR_LAST = Pattern
		.compile("(?<first>\\d\\d?)[-/.] ?(?<second>\\d\\d?)[-/.] ?(?<year>\\d{4})" + REST);

	private static final List<Pattern> WITH_NAME = List.of(
			Pattern.compile("(?<day>\\d\\d?)\\.?[-/\\h]?(?<month>\\p{L}++)\\.?[-/,]?\\h?(?<year>\\d{4})" + REST),
			Pattern.compile("(?<month>\\p{L}++)\\.?[-/\\h](?<day>\\d\\d?)(?:[-/\\h]|,\\h?)(?<year>\\d{4})" + REST));

	private static final Pattern TIME = Pattern.compile("(?i)(?<hour>\\d\\d?)(?<rest>:\\d\\d(?::\\d\\d(?:[.,]\\d++)?)?)"
			+ "(?:\\h*+(?<half>[ap])\\.?m\\.?)?\\h*+(?<offset>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?");

	private static final Pattern MIDNIGHT = Pattern.compile("00:00(:00([.,]0+)?)?");

	/** What the field itself reads or refuses: relative dates, infinity, far years. */
	private static final Pattern FOR_THE_FIELD = Pattern.compile("(?s)(now|today|infinity|[-+]|\\d{4}-).*");

	private final @Nullable Locale locale;

	private final @Nullable DatePattern pattern;

	private final boolean withTime;

	private final Map<String, Integer> months = new HashMap<>();

	/**
	 * Prepares to read one column.
	 * @param withTime whether its field has a time as well
	 */
	DateSpelling(@Nullable Locale locale, @Nullable DatePattern pattern, boolean withTime) {
		this.locale = locale;
		this.pattern = pattern;
		this.withTime = withTime;
		for (Locale language : List.of(Locale.US, Locale.UK, Objects.requireNonNullElse(locale, Locale.US))) {
			for (Month month : Month.values()) {
				for (TextStyle style : List.of(TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT,
						TextStyle.SHORT_STANDALONE)) {
					this.months.put(month.getDisplayName(style, language).replace(".", "").toLowerCase(Locale.ROOT),
							month.getValue());
				}
			}
		}
	}

	/** Returns a time such as {@code 9:05 PM} in ISO 8601, or {@code null}. */
	static @Nullable String time(String text) {
		Matcher time = TIME.matcher(text);
		if (!time.matches()) {
			return null;
		}
		int hour = Integer.parseInt(time.group("hour"));
		if (time.group("half") != null) {
			if (hour < 1 || hour > 12) {
				return null;
			}
			hour = hour % 12 + (time.group("half").equalsIgnoreCase("p") ? 12 : 0);
		}
		String offset = Objects.requireNonNullElse(time.group("offset"), "");
		return ((hour < 10) ? "0" : "") + hour + time.group("rest") + (offset.equalsIgnoreCase("UTC") ? "Z" : offset);
	}

	@Override
	public @Nullable Object read(String text, Way way) {
		Matcher date = YEAR_FIRST
			.matcher((this.pattern != null) ? Objects.requireNonNullElse(this.pattern.toIso(text), text) : text);
		if (date.matches()) {
			return toIso(date, Integer.parseInt(date.group("month")), date.group("day"));
		}
		if (this.pattern != null) {
			return null;
		}
		if (date.usePattern(YEAR_LAST).matches()) {
			return toIso(date, Integer.parseInt(date.group((way == Way.AMERICAN) ? "first" : "second")),
					date.group((way == Way.AMERICAN) ? "second" : "first"));
		}
		for (Pattern withName : WITH_NAME) {
			if (date.usePattern(withName).matches()) {
				return toIso(date, this.months.getOrDefault(date.group("month").toLowerCase(Locale.ROOT), 0),
						date.group("day"));
			}
		}
		return null;
	}

	private @Nullable String toIso(Matcher parts, int month, String day) {
		try {
			LocalDate date = LocalDate.of(Integer.parseInt(parts.group("year")), month, Integer.parseInt(day));
			String time = (parts.group("time") != null) ? time(parts.group("time")) : "00:00:00";
			return (time == null) ? null
					: (!this.withTime && MIDNIGHT.matcher(time).matches()) ? date.toString() : date + "T" + time;
		}
		catch (DateTimeException ex) {
			return null;
		}
	}

	/** English alone does not say: London and New York differ. */
	@Override
	public @Nullable Way preferred() {
		if (this.locale == null || (this.locale.getLanguage().equals("en") && this.locale.getCountry().isEmpty())) {
			return null;
		}
		String usual = DateTimeFormatterBuilder.getLocalizedDateTimePattern(FormatStyle.SHORT, null,
				IsoChronology.INSTANCE, this.locale);
		return usual.startsWith("M") ? Way.AMERICAN : usual.startsWith("d") ? Way.EUROPEAN : null;
	}

	@Override
	public String advice() {
		return "Give the pattern with " + Advice.option("CsvOptions.dateFormat")
				+ ", such as dd/MM/yyyy, or say where the file was written with " + Advice.option("CsvOptions.locale")
				+ ", such as en-GB or en-US.";
	}

	@Override
	public Object otherwise(String text) {
		if (FOR_THE_FIELD.matcher(text).matches()) {
			return text;
		}
		throw new BadValue(Json.show(text) + ((this.pattern != null) ? " is no date of the pattern " + this.pattern
				: " is no date with a day, a month and a year of four digits. If it is spelled in another way, give the pattern with "
						+ Advice.option("CsvOptions.dateFormat") + ", and the language of a month's name with "
						+ Advice.option("CsvOptions.locale")));
	}

}
