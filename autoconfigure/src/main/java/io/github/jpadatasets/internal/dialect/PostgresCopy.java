package io.github.jpadatasets.internal.dialect;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

import org.springframework.util.ClassUtils;

/**
 * Fills a table through COPY, a chunk at a time, as an open COPY blocks the connection.
 */
final class PostgresCopy implements RowWriter {

	private static final boolean DRIVER_PRESENT = ClassUtils.isPresent("org.postgresql.PGConnection",
			PostgresCopy.class.getClassLoader());

	private static final Pattern PLACE = Pattern.compile("COPY \\S+, line (\\d+), column (\\S+):");

	private static final int CHUNK_CHARACTERS = 1 << 18;

	private final Database database;

	private final List<String> columns;

	private final String sql;

	private final List<@Nullable Object[]> rows = new ArrayList<>();

	private StringBuilder text = new StringBuilder();

	PostgresCopy(Database database, String table, List<String> columns) {
		this.database = database;
		this.columns = columns;
		this.sql = "copy " + table + " (" + Sql.list(columns) + ") from stdin";
	}

	static boolean isAvailable(Database database) {
		return DRIVER_PRESENT
				&& database.call("find the driver", (connection) -> connection.isWrapperFor(PGConnection.class));
	}

	@Override
	public void add(@Nullable Object[] row) {
		for (int i = 0; i < row.length; i++) {
			Object value = row[i];
			if (value == null) {
				this.text.append("\\N");
			}
			else if (value instanceof Long number) {
				this.text.append(number.longValue());
			}
			else {
				appendEscaped(PostgresText.of(value));
			}
			this.text.append((i < row.length - 1) ? '\t' : '\n');
		}
		this.rows.add(row);
		if (this.text.length() >= CHUNK_CHARACTERS) {
			flush();
		}
	}

	private void appendEscaped(String value) {
		int start = 0;
		for (int i = 0; i < value.length(); i++) {
			char c = value.charAt(i);
			if (c == '\\' || c == '\t' || c == '\n' || c == '\r') {
				this.text.append(value, start, i).append('\\').append("\\tnr".charAt("\\\t\n\r".indexOf(c)));
				start = i + 1;
			}
		}
		this.text.append((start == 0) ? value : value.substring(start));
	}

	@Override
	public void flush() {
		if (this.rows.isEmpty()) {
			return;
		}
		byte[] bytes = this.text.toString().getBytes(StandardCharsets.UTF_8);
		this.text = new StringBuilder();
		try {
			this.database.call(this.sql, (connection) -> {
				PGConnection driver = connection.unwrap(PGConnection.class);
				this.database.cancellation().running(driver::cancelQuery);
				CopyIn copy = driver.getCopyAPI().copyIn(this.sql);
				copy.writeToCopy(bytes, 0, bytes.length);
				return copy.endCopy();
			});
		}
		catch (SqlFailure ex) {
			Matcher place = PLACE.matcher(String.valueOf(ex.getMessage()));
			throw (ex.isAboutData() && place.find()) ? new RejectedValue(
					this.rows.get(Integer.parseInt(place.group(1)) - 1), this.columns.indexOf(place.group(2)), ex) : ex;
		}
		this.rows.clear();
	}

}
