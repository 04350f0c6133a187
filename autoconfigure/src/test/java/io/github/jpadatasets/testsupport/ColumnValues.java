package io.github.jpadatasets.testsupport;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;

/**
 * Converts between what a column holds and the JSON value that stands for it in a test.
 */
final class ColumnValues {

	static Object read(ResultSet row, int column) throws SQLException {
		if (row.getObject(column) == null) {
			return null;
		}
		return switch (typeOf(row.getMetaData(), column)) {
			case "json", "jsonb" ->
				Objects.requireNonNullElse(JsonValues.parse(row.getString(column)), "JSON null, not SQL NULL");
			case "numeric", "decimal" -> row.getBigDecimal(column).toPlainString();
			case "bytea", "binary varying", "longblob", "varbinary" ->
				Base64.getEncoder().encodeToString(row.getBytes(column));
			case "binary" -> {
				ByteBuffer bytes = ByteBuffer.wrap(row.getBytes(column));
				yield new UUID(bytes.getLong(), bytes.getLong()).toString();
			}
			case "date" -> row.getObject(column, LocalDate.class).toString();
			case "time" -> {
				LocalTime time = row.getObject(column, LocalTime.class);
				yield (time.getSecond() == 0 && time.getNano() == 0) ? time + ":00" : time.toString();
			}
			case "timestamptz", "timestamp with time zone" ->
				row.getObject(column, OffsetDateTime.class).toInstant().toString();
			case "datetime" -> row.getTimestamp(column, utc()).toInstant().toString();
			default -> {
				Object value = row.getObject(column);
				yield (value instanceof Number || value instanceof Boolean) ? JsonValues.normalize(value)
						: row.getString(column);
			}
		};
	}

	static void bind(PreparedStatement statement, int index, String type, Object value) throws SQLException {
		if (value == null) {
			statement.setObject(index, null);
			return;
		}
		String text = value.toString();
		switch (type) {
			case "jsonb" -> statement.setObject(index, JsonValues.write(value), Types.OTHER);
			case "json" -> {
				String json = JsonValues.write(value);
				// H2 takes text for a JSON string, and MySQL refuses bytes.
				boolean h2 = statement.getConnection().getMetaData().getDatabaseProductName().equals("H2");
				statement.setObject(index, h2 ? json.getBytes(StandardCharsets.UTF_8) : json);
			}
			case "numeric", "decimal" -> statement.setBigDecimal(index, new BigDecimal(text));
			case "float8", "double precision" -> statement.setDouble(index, Double.parseDouble(text));
			case "bytea", "binary varying", "longblob", "varbinary" ->
				statement.setBytes(index, Base64.getDecoder().decode(text));
			case "uuid" -> statement.setObject(index, UUID.fromString(text));
			case "binary" -> statement.setBytes(index, HexFormat.of().parseHex(text.replace("-", "")));
			case "date" -> statement.setObject(index, LocalDate.parse(text));
			case "time" -> statement.setObject(index, LocalTime.parse(text));
			case "timestamptz", "timestamp with time zone" -> statement.setObject(index, OffsetDateTime.parse(text));
			case "datetime" -> statement.setTimestamp(index, Timestamp.from(Instant.parse(text)), utc());
			default -> statement.setObject(index, value);
		}
	}

	private static Calendar utc() {
		return GregorianCalendar.from(Instant.EPOCH.atZone(ZoneOffset.UTC));
	}

	static String typeOf(ResultSetMetaData columns, int column) throws SQLException {
		return columns.getColumnTypeName(column).toLowerCase(Locale.ROOT);
	}

}
