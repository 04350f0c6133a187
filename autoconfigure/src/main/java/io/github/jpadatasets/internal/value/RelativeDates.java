package io.github.jpadatasets.internal.value;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.ValueType;

import org.springframework.util.function.SingletonSupplier;

/**
 * Spells out {@code now}, {@code today+1w} and the like. All of one load count from the
 * same instant. Codecs do not read these, as a filter would then select other rows when
 * it deletes than when it dumped.
 */
public final class RelativeDates {

	private static final Pattern START = Pattern.compile("(?i)(now|today)\\b");

	private static final Pattern STEP = Pattern.compile(" *([+-]) *(?:(\\d{1,9}) *([a-zA-Z]+)|(P[\\dYMWDTHS.]+))");

	private static final Pattern SHORT_MINUTES = Pattern.compile("\\d *m\\b");

	private static final Map<String, ChronoUnit> UNITS = Map.of("s", ChronoUnit.SECONDS, "m", ChronoUnit.MINUTES, "min",
			ChronoUnit.MINUTES, "h", ChronoUnit.HOURS, "d", ChronoUnit.DAYS, "w", ChronoUnit.WEEKS, "mo",
			ChronoUnit.MONTHS, "y", ChronoUnit.YEARS);

	private static final Set<ColumnType.Kind> KINDS = EnumSet.of(ColumnType.Kind.DATE, ColumnType.Kind.TIME,
			ColumnType.Kind.OFFSET_TIME, ColumnType.Kind.TIMESTAMP, ColumnType.Kind.INSTANT);

	private final SingletonSupplier<ZonedDateTime> now;

	private final CRC32 spelled = new CRC32();

	public RelativeDates(Supplier<Clock> clock) {
		this.now = SingletonSupplier.of(() -> ZonedDateTime.now(clock.get()));
	}

	public static boolean holdsDates(ColumnType column) {
		return KINDS.contains(column.kind());
	}

	public static boolean isRelative(String text, ColumnType column) {
		return holdsDates(column) && START.matcher(text).lookingAt();
	}

	/** Returns a relative date as a dump would spell it in a column. */
	public String spell(String text, ValueType type, ColumnType column) {
		ZonedDateTime time = evaluate(text);
		this.spelled.update(text.getBytes(StandardCharsets.UTF_8));
		int unit = (int) Math.pow(10, 9 - Math.min(9, column.scale()));
		time = time.withNano(time.getNano() / unit * unit);
		Class<?> declared = type.declared();
		if (column.kind() == ColumnType.Kind.DATE || declared == LocalDate.class || declared == java.sql.Date.class) {
			if (SHORT_MINUTES.matcher(text).find()) {
				throw BadValue.of(text, "counts minutes in a field without a time. Write mo for months, or min");
			}
			return time.toLocalDate().toString();
		}
		if (column.kind() == ColumnType.Kind.OFFSET_TIME || type.javaType() == OffsetTime.class) {
			return TemporalCodecs.format(time.toLocalTime()) + time.getOffset();
		}
		if (column.kind() == ColumnType.Kind.TIME) {
			return TemporalCodecs.format(time.toLocalTime());
		}
		boolean instant = column.kind() == ColumnType.Kind.INSTANT
				|| (declared != LocalDateTime.class && !type.asStored());
		return instant ? TemporalCodecs.format(time.withZoneSameInstant(ZoneOffset.UTC).toLocalDateTime()) + "Z"
				: TemporalCodecs.format(time.toLocalDateTime());
	}

	public long epochMillis() {
		return this.now.obtain().toInstant().toEpochMilli();
	}

	/** Returns a checksum of the relative dates so far, as they were written. */
	public long checksum() {
		return this.spelled.getValue();
	}

	private ZonedDateTime evaluate(String text) {
		boolean today = text.regionMatches(true, 0, "today", 0, 5);
		ZonedDateTime time = today ? this.now.obtain().truncatedTo(ChronoUnit.DAYS) : this.now.obtain();
		Matcher step = STEP.matcher(text);
		try {
			for (int at = today ? 5 : 3; at < text.length(); at = step.end()) {
				if (!step.region(at, text.length()).lookingAt()) {
					throw invalid(text);
				}
				int sign = "-".equals(step.group(1)) ? -1 : 1;
				time = (step.group(4) != null) ? plusIso(time, sign, step.group(4))
						: time.plus(sign * Long.parseLong(step.group(2)),
								Optional.ofNullable(UNITS.get(step.group(3))).orElseThrow(() -> invalid(text)));
			}
			return time;
		}
		catch (DateTimeException | ArithmeticException ex) {
			throw invalid(text);
		}
	}

	private static ZonedDateTime plusIso(ZonedDateTime time, int sign, String amount) {
		String[] parts = amount.split("T", 2);
		ZonedDateTime result = (parts[0].length() > 1) ? time.plus(Period.parse(parts[0]).multipliedBy(sign)) : time;
		return (parts.length > 1) ? result.plus(Duration.parse("PT" + parts[1]).multipliedBy(sign)) : result;
	}

	private static BadValue invalid(String text) {
		return BadValue.of(text,
				"is not a relative date such as now-2d or today+1w." + " The units are s, min, h, d, w, mo and y");
	}

}
