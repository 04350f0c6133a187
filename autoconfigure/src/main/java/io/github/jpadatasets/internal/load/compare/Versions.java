package io.github.jpadatasets.internal.load.compare;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.RowList;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Raises the {@code @Version} of changed rows, so that a transaction that still holds the
 * old state fails rather than overwrites.
 */
final class Versions {

	private Versions() {
	}

	/** Returns the changed rows whose stored version is above the dumped one. */
	static Optional<RowList> newerThanDumped(Stage stage, Delta delta) {
		Slot slot = stage.hierarchy().version();
		if (slot == null || delta.isAllNew() || delta.isEmpty() || stage.layout().column(slot).generated()) {
			return Optional.empty();
		}
		RowSource stored = new RowSource(stage.hierarchy().root(), "r");
		Rows newer = stage.where(delta.isChanged().and(stage.isGiven(slot.index())))
			.where(stored.exists(
					Sql.equal(stored.key(), stage.key()) + " and " + stored.column(slot) + " > " + Stage.column(slot)));
		return RowList.of(stage.layout(), stage.hierarchy(), stage.key(), Sql.of(newer.toString()));
	}

	static void raise(UnitSession session, Stage stage, Delta delta) {
		Slot slot = stage.hierarchy().version();

		if (slot == null || delta.isAllNew() || delta.isEmpty() || session.layout().column(slot).generated()) {
			return;
		}
		RowSource stored = new RowSource(stage.hierarchy().root(), "r");
		Sql floor = first(session, slot);
		if (isNumber(session, slot)) {
			floor = stored.select(stored.column(slot) + " + 1", Sql.of(Sql.equal(stored.key(), stage.key())))
				.wrap("coalesce((", "), 0)");
		}
		session.database()
			.update(Sql.join("), ", List.of(floor, floor))
				.wrap("update " + stage.from() + " set " + Stage.name(slot) + " = greatest(coalesce("
						+ Stage.column(slot) + ", ", ") where " + delta.isChanged()));
		for (StagedTable write : stage.tables()) {
			if (write.slots().contains(slot)) {
				delta.add(write, Delta.Action.UPDATE.code(),
						stage.where(delta.isChanged())
							.where(write.isPresent())
							.where(delta.needs(write, Delta.Action.values()).not()));
			}
		}
	}

	/** Returns the version of a row that has none yet: zero, or now. */
	static Sql first(UnitSession session, Slot slot) {
		if (isNumber(session, slot)) {
			return Sql.of("0");
		}
		ColumnType type = session.layout().type(slot);
		Instant now = Instant.now()
			.truncatedTo((type.scale() >= 6) ? ChronoUnit.MICROS
					: (type.scale() >= 3) ? ChronoUnit.MILLIS : ChronoUnit.SECONDS);
		Class<?> javaType = slot.type().javaType();
		boolean utc = javaType == Instant.class || javaType == OffsetDateTime.class || javaType == ZonedDateTime.class;
		ZoneId clock = session.layout()
			.codecs()
			.dateTimes()
			.zoneOf(slot.type(), type)
			.orElse(utc ? ZoneOffset.UTC
					: Objects.requireNonNullElse(session.unit().jdbcTimeZone(), ZoneId.systemDefault()));
		ValueAccess values = session.database().values();
		return values.cast(values.bind((type.kind() == ColumnType.Kind.INSTANT) ? now.atOffset(ZoneOffset.UTC)
				: LocalDateTime.ofInstant(now, clock), type), type);
	}

	private static boolean isNumber(UnitSession session, Slot slot) {
		ColumnType.Kind kind = session.layout().type(slot).kind();
		return kind == ColumnType.Kind.INTEGER || kind == ColumnType.Kind.DECIMAL;
	}

}
