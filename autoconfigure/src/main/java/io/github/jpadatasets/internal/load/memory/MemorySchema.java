package io.github.jpadatasets.internal.load.memory;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;

import org.springframework.core.io.ClassPathResource;

/**
 * When the memory's table is created: the values of
 * {@code datasets.merge.initialize-schema}.
 */
public enum MemorySchema {

	/** In a database that runs inside the application. */
	EMBEDDED,

	/** In any database. */
	ALWAYS,

	/** A migration creates it. */
	NEVER;

	public boolean creates(Database database) {
		return this == ALWAYS || (this == EMBEDDED && database.loadDialect().isEmbedded(database));
	}

	/** Returns the failure of a merge for which the table may not be created. */
	public static DatasetException missing(Database database) {
		return new DatasetException(Reason.BAD_CONFIGURATION, "A merge remembers its rows in the table "
				+ Database.MERGE_TABLE + ", which the database does not have. " + advice(database));
	}

	static String advice(Database database) {
		return "Copy classpath:" + script(database).getPath()
				+ " into a migration, or set datasets.merge.initialize-schema=always.";
	}

	/** Creates the table. Most databases commit the open transaction with that. */
	public static void create(Database database) {
		ClassPathResource script = script(database);
		try {
			database.update(script.getContentAsString(StandardCharsets.UTF_8)
				.replaceAll("--.*|;", "")
				.replace("create table", "create table if not exists")
				.strip());
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		catch (SqlFailure ex) {
			throw new DatasetException(Reason.DATABASE, "The table " + Database.MERGE_TABLE + " cannot be created: "
					+ ex.reason() + ". Copy classpath:" + script.getPath() + " into a migration.", ex);
		}
	}

	private static ClassPathResource script(Database database) {
		return new ClassPathResource(
				"io/github/jpadatasets/merge-schema-" + database.loadDialect().name().toLowerCase(Locale.ROOT) + ".sql",
				MemorySchema.class.getClassLoader());
	}

}
