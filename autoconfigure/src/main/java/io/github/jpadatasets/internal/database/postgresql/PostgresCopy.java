package io.github.jpadatasets.internal.database.postgresql;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Sizes;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Fills a table through COPY, a chunk at a time, as an open COPY blocks the connection. A
 * full chunk is sent in the background.
 */
final class PostgresCopy implements RowWriter {

	/** In the text format, a colon and the value follow. */
	private static final Pattern PLACE = Pattern.compile("COPY \\S+, line (\\d+), column ([^\\s:]+)");

	private static final int CHUNK_BYTES = 1 << 20;

	private final Database database;

	private final List<String> columns;

	private final List<ColumnType> types;

	private final String sql;

	private final Function<RejectedValue, RuntimeException> explain;

	private final PGConnection driver;

	private List<@Nullable Object[]> rows = new ArrayList<>();

	private long size;

	PostgresCopy(Database database, String table, List<String> columns, List<ColumnType> types,
			Function<RejectedValue, RuntimeException> explain) {
		this.database = database;
		this.columns = columns;
		this.types = types;
		this.sql = "copy " + table + " (" + Sql.list(columns) + ") from stdin";
		this.explain = explain;
		this.driver = database.call("find the driver", (connection) -> connection.unwrap(PGConnection.class));
	}

	static boolean isAvailable(Database database) {
		return PostgresTransfer.DRIVER_PRESENT && database.call("find the driver", (connection) -> {
			try {
				return connection.isWrapperFor(PGConnection.class) && connection.unwrap(PGConnection.class) != null;
			}
			catch (SQLException | UnsupportedOperationException ex) {
				// A proxy need not lead to the driver.
				return false;
			}
		});
	}

	@Override
	public void add(@Nullable Object[] row) {
		this.rows.add(row);
		for (Object value : row) {
			this.size += Sizes.of(value);
		}
		if (this.size >= CHUNK_BYTES) {
			Runnable chunk = takeChunk();
			this.database.cancellation().check();
			this.database.background().start(chunk);
		}
	}

	@Override
	public void flush() {
		this.database.background().await();
		if (!this.rows.isEmpty()) {
			takeChunk().run();
		}
	}

	private Runnable takeChunk() {
		List<@Nullable Object[]> sent = this.rows;
		int expected = (int) Math.min(this.size, 2 * CHUNK_BYTES);
		this.rows = new ArrayList<>(sent.size());
		this.size = 0;
		Supplier<Runnable> encoding = () -> {
			ByteBuffer binary = CopyBinary.of(sent, this.types, expected);
			ByteBuffer bytes = (binary != null) ? binary : CopyText.of(sent, expected);
			return () -> send(this.sql + ((binary != null) ? " (format binary)" : ""), bytes, sent);
		};
		// Whichever thread would wait for the other encodes the chunk.
		return this.database.background().isBusy() ? encoding.get() : () -> encoding.get().run();
	}

	private void send(String statement, ByteBuffer chunk, List<@Nullable Object[]> sent) {
		this.database.cancellation().running(this.driver::cancelQuery);
		try {
			CopyIn copy = this.driver.getCopyAPI().copyIn(statement);
			// Small messages let the server start before the chunk has arrived.
			for (int start = 0; start < chunk.position(); start += 1 << 16) {
				copy.writeToCopy(chunk.array(), start, Math.min(1 << 16, chunk.position() - start));
			}
			if (copy.endCopy() != sent.size()) {
				throw new SQLException("a trigger skipped rows");
			}
		}
		catch (SQLException ex) {
			SqlFailure failure = new SqlFailure(this.sql, ex);
			Matcher place = PLACE.matcher(String.valueOf(ex.getMessage()));
			throw (failure.isAboutData() && place.find())
					? this.explain.apply(new RejectedValue(sent.get(Integer.parseInt(place.group(1)) - 1),
							this.columns.indexOf(place.group(2)), failure))
					: failure;
		}
		finally {
			this.database.cancellation().running(null);
		}
	}

}
