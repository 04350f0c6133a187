package io.github.jpadatasets.testsupport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;

/**
 * The real databases that the suites run on. A server starts once for the JVM, on first
 * use.
 */
public enum Engine {

	H2 {
		@Override
		public Database create() {
			return new Database(this, "jdbc:h2:mem:" + nextName() + ";DB_CLOSE_DELAY=-1", "sa", "");
		}
	},

	POSTGRESQL {
		@Override
		public Database create() {
			String name = nextName();
			new Database(this, Postgres.SERVER.getJdbcUrl("postgres", "postgres"), "postgres", "").jdbc()
				.execute("create database " + name + " template template0 encoding 'UTF8'");
			return new Database(this, "jdbc:postgresql://localhost:" + Postgres.SERVER.getPort() + "/" + name,
					"postgres", "");
		}

	},

	MARIADB {
		@Override
		public Database create() {
			return MariaDbServer.create(nextName());
		}

	};

	private static final AtomicInteger COUNT = new AtomicInteger();

	/** Creates an empty database. */
	public abstract Database create();

	private static String nextName() {
		return "test" + COUNT.incrementAndGet();
	}

	private static final class Postgres {

		static final EmbeddedPostgres SERVER = start();

		private static EmbeddedPostgres start() {
			try {
				return EmbeddedPostgres.builder().setServerConfig("full_page_writes", "off").start();
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}

	}

}
