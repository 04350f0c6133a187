package io.github.jpadatasets.mapping;

import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.TimeZone;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.MySqlServer;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.TimeZoneStorage;
import org.hibernate.annotations.TimeZoneStorageType;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

@SuppressWarnings("deprecation")
class TemporalValueTests extends RoundTripSuite {

	private static final OffsetDateTime MOMENT = OffsetDateTime.parse("2024-11-03T01:30:00.123456-05:00");

	@Override
	void fill(Rows rows) {
		rows.add(new Event(), "modern", (row) -> {
			row.localDay = LocalDate.of(2024, 2, 29);
			row.localClock = LocalTime.parse("23:59:59.120");
			row.localMoment = LocalDateTime.parse("2024-11-03T01:30:00.000001");
			row.instant = MOMENT.toInstant();
			row.offsetMoment = MOMENT;
			row.zonedMoment = MOMENT.atZoneSameInstant(ZoneId.of("Europe/Zurich"));
			row.withOffsetColumn = MOMENT;
			row.normalized = MOMENT;
			row.offsetClock = OffsetTime.parse("10:15:30Z");
			row.duration = Duration.parse("PT50H0.000000001S");
			row.inSeconds = Duration.parse("PT-26H-0.5S");
			row.vintage = Year.of(1999);
			row.zoneId = ZoneId.of("Europe/Zurich");
			row.zoneOffset = ZoneOffset.ofHours(-3);
			row.timeZone = TimeZone.getTimeZone("Asia/Tokyo");
		});
		rows.add(new Event(), "legacy", (row) -> {
			row.utilMoment = Date.from(MOMENT.toInstant());
			row.utilDay = row.utilMoment;
			row.utilClock = Time.valueOf("12:15:00");
			row.calendar = GregorianCalendar.from(MOMENT.toZonedDateTime());
			row.calendarDay = row.calendar;
			row.sqlDay = java.sql.Date.valueOf("2024-03-10");
			row.sqlMoment = Timestamp.valueOf("2024-03-10 02:30:00.123456");
		});
		// The target's clocks skip this hour.
		rows.add(new Event(), "gap").localMoment = LocalDateTime.parse("2024-03-10T02:30");
		rows.add(new Event(), "distant");
		rows.sql("update event set local_day = date '1582-10-10', local_moment = timestamp '0001-01-01 00:00:00',"
				+ " instant = " + vendor().instant("1500-06-01 00:00:00") + ", sql_day = date '1500-03-01',"
				+ " util_moment = timestamp '9999-12-31 23:59:59.999999' where name = 'distant'");
	}

	@Override
	void drift(Rows rows) {
		// An hour earlier, yet the same reading of the target's clocks.
		rows.get(Event.class, "modern").instant = MOMENT.toInstant().minusSeconds(3600);
		rows.sql("update event set local_moment = timestamp '2024-03-10 03:30:01' where name = 'gap'");
		rows.sql("delete from event where name = 'legacy'");
		rows.add(new Event(), "new").duration = Duration.ZERO;
	}

	/** Through Connector/J, Hibernate cannot read the hour that the JVM's clocks skip. */
	@Override
	boolean hibernateLoadsEveryLink() {
		return !MySqlServer.serves(this.engine);
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void valuesAreIso8601AndInstantsAreInUtc() {
		assertDumped("modern", """
				'local_day': '2024-02-29', 'local_clock': '23:59:59.120', 'local_moment': '2024-11-03T01:30:00.000001',
				'instant': '2024-11-03T06:30:00.123456Z', 'offset_moment': '2024-11-03T06:30:00.123456Z',
				'zoned_moment': '2024-11-03T06:30:00.123456Z'""");
		assertThat(Duration.parse((String) dumpedFields("modern").get("duration"))).hasNanos(180_000_000_000_001L);
		assertDumped("gap", "'local_moment': '2024-03-10T02:30:00'");
		assertDumped("distant", "'local_day': '1582-10-10', 'instant': '1500-06-01T00:00:00Z'");
	}

	@Test
	void timeWithAnOffsetKeepsItsInstant() {
		load(Dumps.of(Dumps.spec("event"),
				Dumps.object("event", 1, "'name': 'call', 'offset_clock': '10:15:30+02:00'")));
		OffsetTime time = OffsetTime
			.parse((String) Dumps.fields(Dumps.named(dump(EVERYTHING), "call")).get("offset_clock"));
		assertThat(time.withOffsetSameInstant(ZoneOffset.UTC)).hasToString("08:15:30Z");
	}

	@Test
	void jdbcTimeZoneOfHibernateChangesNoCell() {
		try (TestApplication target = start(this.engine, "spring.jpa.properties.hibernate.jdbc.time_zone=Asia/Tokyo")) {
			target.load(source().dump());
			Tables.of(target.database()).assertEqualTo(source().tables());
			assertThat(target.dump(EVERYTHING)).isEqualTo(source().dump());
		}
	}

	@Entity(name = "Event")
	static class Event extends Named {

		LocalDate localDay;

		@Column(secondPrecision = 3)
		LocalTime localClock;

		LocalDateTime localMoment;

		Instant instant;

		OffsetDateTime offsetMoment;

		ZonedDateTime zonedMoment;

		@TimeZoneStorage(TimeZoneStorageType.COLUMN)
		OffsetDateTime withOffsetColumn;

		@TimeZoneStorage(TimeZoneStorageType.NORMALIZE)
		OffsetDateTime normalized;

		OffsetTime offsetClock;

		Duration duration;

		@JdbcTypeCode(SqlTypes.INTERVAL_SECOND)
		@Column(scale = 6)
		Duration inSeconds;

		Year vintage;

		ZoneId zoneId;

		ZoneOffset zoneOffset;

		TimeZone timeZone;

		Date utilMoment;

		@Temporal(TemporalType.DATE)
		Date utilDay;

		@Temporal(TemporalType.TIME)
		Date utilClock;

		Calendar calendar;

		@Temporal(TemporalType.DATE)
		Calendar calendarDay;

		java.sql.Date sqlDay;

		Timestamp sqlMoment;

	}

}
