package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

import javax.sql.DataSource;

import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/**
 * The floor: COPY in its text format, between the tables and files that need no parsing.
 */
record RawCopy(DataSource pool, List<String> tables) implements Contender {

	static final String NAME = "copy";

	@Override
	public String name() {
		return NAME;
	}

	@Override
	public void dump(Path folder) throws SQLException, IOException {
		try (Connection connection = this.pool.getConnection()) {
			for (String table : this.tables) {
				try (OutputStream out = Contender.write(folder.resolve(table))) {
					copier(connection).copyOut("copy " + table + " to stdout", out);
				}
			}
		}
	}

	@Override
	public void load(Path folder) throws SQLException, IOException {
		try (Connection connection = this.pool.getConnection()) {
			connection.setAutoCommit(false);
			for (String table : this.tables) {
				try (InputStream in = Contender.read(folder.resolve(table))) {
					copier(connection).copyIn("copy " + table + " from stdin", in);
				}
			}
			connection.commit();
		}
	}

	private static CopyManager copier(Connection connection) throws SQLException {
		return connection.unwrap(PGConnection.class).getCopyAPI();
	}

}
