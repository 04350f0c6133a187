package io.github.jpadatasets.internal.database.h2;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

import io.github.jpadatasets.internal.database.JdbcValues;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * H2's values.
 */
final class H2Values extends JdbcValues {

	/** The most elements that an H2 array holds. */
	private static final int ARRAY_LIMIT = 65_536;

	private final boolean oracleMode;

	private final boolean collated;

	/**
	 * Creates the values of one database.
	 * @param oracleMode whether empty text is null there, and a date a timestamp
	 * @param collated whether it has a collation, which all its text then follows
	 */
	H2Values(boolean oracleMode, boolean collated) {
		this.oracleMode = oracleMode;
		this.collated = collated;
	}

	@Override
	public @Nullable Object readInterval(ResultSet rows, int index) throws SQLException {
		return rows.getObject(index, Duration.class);
	}

	@Override
	public Sql bind(@Nullable Object value, ColumnType type) {
		return Sql.of((type.kind() == ColumnType.Kind.JSON) ? "? format json" : "?",
				(statement, index) -> statement.setObject(index, toJdbc(value, type)));
	}

	private static @Nullable Object toJdbc(@Nullable Object value, ColumnType type) {
		if (value instanceof List<?> elements) {
			ColumnType element = Objects.requireNonNullElse(type.element(), type);
			// Text becomes a JSON string when H2 converts it, and bytes become the JSON
			// that they spell.
			return elements.stream()
				.map((each) -> (element.kind() == ColumnType.Kind.JSON && each instanceof String json)
						? json.getBytes(StandardCharsets.UTF_8) : toJdbc(each, element))
				.toArray();
		}
		return value;
	}

	@Override
	public Sql in(String expression, List<Object> values, ColumnType type) {
		List<Sql> parts = new ArrayList<>();
		for (int start = 0; start < values.size(); start += ARRAY_LIMIT) {
			Object[] chunk = values.subList(start, Math.min(values.size(), start + ARRAY_LIMIT))
				.stream()
				.map((value) -> toJdbc(value, type))
				.toArray();
			parts.add(Sql.of(expression + " = any(?)", (statement, index) -> statement.setObject(index, chunk)));
		}
		return Sql.join(" or ", parts).wrap("(", ")");
	}

	@Override
	public @Nullable Limit limitOf(ColumnType type) {
		if (type.kind() == ColumnType.Kind.DECIMAL && !type.sql().toUpperCase(Locale.ROOT).contains("DECFLOAT")) {
			return (value) -> (value instanceof Double number && !Double.isFinite(number))
					? "is no finite number, and the column keeps only those" : null;
		}
		return (this.oracleMode && type.kind() == ColumnType.Kind.TEXT)
				? (value) -> "".equals(value) ? "is empty, and H2 in Oracle's mode would store null" : null : null;
	}

	@Override
	public boolean standsInFor(Class<?> javaType, ColumnType type) {
		return this.oracleMode && (javaType == LocalDate.class || javaType == java.sql.Date.class)
				&& type.kind() == ColumnType.Kind.TIMESTAMP;
	}

	@Override
	public boolean equatesSpellings(ColumnType type) {
		return type.kind() == ColumnType.Kind.TEXT && (this.collated || type.sql().contains("IGNORECASE"));
	}

	@Override
	public int lengthOf(String text) {
		return text.length();
	}

	/** Text may be compared without regard to case or accents; its bytes never are. */
	@Override
	public String comparable(String expression, ColumnType type) {
		if (type.kind() == ColumnType.Kind.OFFSET_TIME) {
			// 10:00+01:00 would equal 09:00Z.
			return asText(expression);
		}
		boolean text = type.kind() == ColumnType.Kind.TEXT && !type.sql().contains("LARGE");
		return text ? "stringtoutf8(" + expression + ")" : expression;
	}

	@Override
	public String sortable(String expression, ColumnType type) {
		boolean text = type.kind() == ColumnType.Kind.TEXT || type.kind() == ColumnType.Kind.OTHER;
		return text ? "stringtoutf8(" + expression + ")" : expression;
	}

	/** A cast would first move an instant into the session's zone. */
	@Override
	public String dateOf(String expression, ColumnType type) {
		if (type.kind() != ColumnType.Kind.INSTANT) {
			return "cast(" + expression + " as date)";
		}
		return "dateadd(day, floor(extract(epoch from " + expression + ") / 86400), date '1970-01-01')";
	}

}
