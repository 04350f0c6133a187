package io.github.jpadatasets.internal.database;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

import org.springframework.jdbc.support.JdbcUtils;

/**
 * A query that is read a row at a time, beside others on the same connection.
 */
public final class Cursor implements AutoCloseable {

	private final Database database;

	private final Fetch fetch;

	private final Sql sql;

	private final List<ColumnType> types;

	private final PreparedStatement statement;

	private @Nullable ResultSet rows;

	public Cursor(Database database, Sql sql, List<ColumnType> types) {
		this.database = database;
		this.fetch = database.fetch(sql, types, 0);
		this.sql = this.fetch.query();
		this.types = types;
		this.statement = database.call("prepare a cursor",
				(connection) -> connection.prepareStatement(this.sql.text()));
	}

	/** Returns the next row's values, or {@code null} at the end. */
	public @Nullable Object @Nullable [] next() {
		if (this.rows == null) {
			this.rows = this.database.call(this.sql.text(), (connection) -> {
				Database.bind(this.statement, this.sql);
				this.statement.setFetchSize(this.fetch.rows());
				this.database.values().prepareToRead(this.statement, this.types);
				this.database.cancellation().running(this.statement::cancel);
				return this.statement.executeQuery();
			});
		}
		try {
			while (this.rows.next()) {
				if (!this.fetch.isSpacer(this.rows)) {
					return this.database.read(this.rows, 1, this.types);
				}
			}
			return null;
		}
		catch (SQLException ex) {
			throw new SqlFailure(this.sql.text(), ex);
		}
	}

	@Override
	public void close() {
		JdbcUtils.closeStatement(this.statement);
	}

}
