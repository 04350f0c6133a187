package io.github.jpadatasets.internal.database.postgresql;

import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.JdbcValues;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's values. They are bound as untyped text, so that the server reads them just
 * as COPY does.
 */
final class PostgresValues extends JdbcValues {

	private static final Pattern INTERVAL = Pattern
		.compile("(?:([+-]?\\d+) days? ?)?(?:([+-]?)(\\d+):(\\d+):([\\d.]+))?");

	private static final String NOT_IN_JSONB = "\\\\u(000[01]|d[89ab]..(?!\\\\ud[c-f])|(?<!\\\\ud[89ab]..\\\\u)d[c-f]..)";

	private static final String NOT_IN_OUTLINE = "(\"[a-zA-Z0-9_ -]*\")|\"(?:[^\"\\\\]|\\\\.)*\"|\\s+|-(?=0(?![.eE]))";

	@Override
	public void prepareToRead(PreparedStatement statement, List<ColumnType> types) throws SQLException {
		PostgresTransfer.choose(statement, types);
	}

	@Override
	public @Nullable Object readInterval(ResultSet rows, int index) throws SQLException {
		String text = rows.getString(index);
		Matcher parts = (text != null) ? INTERVAL.matcher(text) : null;
		if (parts == null || !parts.matches()) {
			return text;
		}
		Duration time = (parts.group(3) != null)
				? Duration
					.parse(parts.group(2) + "PT" + parts.group(3) + "H" + parts.group(4) + "M" + parts.group(5) + "S")
				: Duration.ZERO;
		return (parts.group(1) != null) ? time.plusDays(Long.parseLong(parts.group(1))) : time;
	}

	@Override
	public Sql bind(@Nullable Object value, ColumnType type) {
		if (value instanceof Long || value instanceof BigDecimal) {
			return Sql.of("?", (statement, index) -> statement.setObject(index, value));
		}
		return Sql.of("?", (statement, index) -> statement.setObject(index,
				(value != null) ? PostgresText.of(value) : null, Types.OTHER));
	}

	@Override
	public Sql in(String expression, List<Object> values, ColumnType type) {
		if (type.kind() == ColumnType.Kind.ARRAY) {
			return Sql.join(", ", values.stream().map((value) -> bind(value, type)).toList())
				.wrap(expression + " in (", ")");
		}
		return bind(values, type).wrap(expression + " = any(",
				(type.kind() == ColumnType.Kind.INTEGER) ? "::bigint[])" : ")");
	}

	@Override
	public String literal(Object value, ColumnType type) {
		return (value instanceof Long || value instanceof BigDecimal) ? value.toString()
				: "E'" + escape(PostgresText.of(value), "\\U%08X") + "'";
	}

	@Override
	public @Nullable String objectionTo(String text) {
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (c == 0) {
				return "holds a NUL character, which PostgreSQL cannot store";
			}
			if (Character.isSurrogate(c) && !(Character.isHighSurrogate(c) && ++i < text.length()
					&& Character.isLowSurrogate(text.charAt(i)))) {
				return "holds half of a surrogate pair, which PostgreSQL cannot store";
			}
		}
		return null;
	}

	@Override
	public String comparable(String expression, ColumnType type) {
		return switch (type.kind()) {
			case TEXT -> expression + "::text collate \"C\"";
			case DECIMAL -> (type.scale() == ColumnType.UNBOUNDED) ? expression + "::text" : expression;
			case REAL -> "float4send(" + expression + ")";
			case DOUBLE -> "float8send(" + expression + ")";
			case JSON ->
				"json".equals(type.sql()) ? comparableJson(expression + "::text") : expression + "::jsonb::text";
			// A month equals 30 days. A day and 24 hours are one Duration in a dump.
			case INTERVAL -> "(case when date_trunc('month', " + expression + ") = interval '0' then justify_hours("
					+ expression + ") else " + expression + " end)::text";
			case ARRAY, OTHER -> expression + "::text";
			default -> expression;
		};
	}

	/**
	 * A dump keeps the order of keys and the spelling of numbers, but neither white space
	 * nor the choice of escapes, nor the sign of -0. So this is the value as jsonb, and
	 * then its outline: the text without white space, and without the strings that might
	 * have an escape. jsonb refuses NUL and half a surrogate pair, so those become U+0001
	 * and their four digits, as does U+0001 itself.
	 */
	private static String comparableJson(String text) {
		String escapes = "replace(" + text + ", " + literal("\\\\") + ", " + literal("\\u005c") + ")";
		return "(regexp_replace(" + escapes + ", " + literal(NOT_IN_JSONB) + ", " + literal("\\\\u0001\\1")
				+ ", 'gi')::jsonb::text || regexp_replace(" + text + ", " + literal(NOT_IN_OUTLINE) + ", "
				+ literal("\\1") + ", 'g'))";
	}

	/** Means the same whether or not strings conform to the standard. */
	private static String literal(String text) {
		return "E'" + text.replace("\\", "\\\\") + "'";
	}

	/** The catalogue names a collation only where it is not deterministic. */
	@Override
	public boolean equatesSpellings(ColumnType type) {
		return type.kind() == ColumnType.Kind.TEXT
				&& (type.sql().contains("citext") || type.sql().contains(" collate "));
	}

	@Override
	public String sortable(String expression, ColumnType type) {
		boolean text = type.kind() == ColumnType.Kind.TEXT || type.kind() == ColumnType.Kind.OTHER;
		return text ? expression + "::text collate \"C\"" : expression;
	}

	@Override
	public String dateOf(String expression, ColumnType type) {
		return "cast(" + expression + ((type.kind() == ColumnType.Kind.INSTANT) ? " at time zone 'UTC'" : "")
				+ " as date)";
	}

	/**
	 * Hibernate writes a {@code @Lob} as a large object, and puts its number even into a
	 * text column.
	 */
	@Override
	public StoredColumn asLargeObject(StoredColumn column, boolean text) {
		if (!"oid".equals(column.type().sql()) && !(text && column.type().kind() == ColumnType.Kind.TEXT)) {
			return column;
		}
		ColumnType content = ColumnType.of(text ? ColumnType.Kind.TEXT : ColumnType.Kind.BINARY,
				text ? "text" : "bytea", ColumnType.UNBOUNDED, 0);
		return new StoredColumn(column.name(), column.sql(), content, column.nullable(), null, column.generated(),
				false, true);
	}

	@Override
	public String content(String expression, StoredColumn column) {
		if (!column.largeObject()) {
			return expression;
		}
		String bytes = "lo_get(" + pointer(expression) + "::oid)";
		return (column.type().kind() == ColumnType.Kind.TEXT)
				? "coalesce(convert_from(" + bytes + ", 'UTF8'), " + expression + "::text)" : bytes;
	}

	@Override
	public String store(String expression, StoredColumn column) {
		if (!column.largeObject()) {
			return expression;
		}
		return "lo_from_bytea(0, " + ((column.type().kind() == ColumnType.Kind.TEXT)
				? "convert_to(" + expression + ", 'UTF8')" : expression) + ")";
	}

	@Override
	public String pointer(String expression) {
		return "(case when " + expression + "::text ~ '^[0-9]{1,10}$' then " + expression + "::text::bigint end)";
	}

	@Override
	public void removeLargeObjects(Database database, String query) {
		new PostgresLargeObjects(database).remove(query);
	}

}
