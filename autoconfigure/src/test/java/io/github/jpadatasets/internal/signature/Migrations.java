package io.github.jpadatasets.internal.signature;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import org.flywaydb.core.Flyway;

final class Migrations {

	private Migrations() {
	}

	/** Applies the Flyway migrations of a folder up to a version. */
	static Database apply(Database database, String folder, String version) {
		Flyway.configure()
			.dataSource(database.url(), database.user(), database.password())
			.locations("classpath:signatures/" + ((database.engine() == Engine.MARIADB) ? "mariadb/" : "") + folder)
			.target(version)
			.load()
			.migrate();
		return database;
	}

}
