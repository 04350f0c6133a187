package io.github.jpadatasets.testsupport.atlas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.Map;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.MySqlServer;
import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/**
 * The model of the conformance cases: a publisher of travel guides. Its delete rules are
 * all in the schema, none in the mapping.
 */
public final class Atlas {

	private static final Map<Engine, TestApplication> SHARED = new EnumMap<>(Engine.class);

	/** The one application for this database that all suites share. Never close it. */
	public static synchronized TestApplication shared(Engine engine) {
		return SHARED.computeIfAbsent(engine, (key) -> on(createDatabase(engine)).start());
	}

	public static TestApplication.Builder on(Database database) {
		return TestApplication.on(database, Region.class, Language.class, Topic.class, Bureau.class, Editor.class,
				Guide.class, Photo.class, Chapter.class, Paragraph.class, Contract.class, Place.class, Museum.class,
				Survey.class);
	}

	/** Creates a database with the empty tables. */
	public static Database createDatabase(Engine engine) {
		Database database = engine.create();
		String schema = switch (engine) {
			case H2 -> "conformance/schema-h2.sql";
			case POSTGRESQL -> "conformance/schema.sql";
			case MARIADB -> "conformance/schema-mariadb.sql";
		};
		Resource script = new ClassPathResource(schema);
		new ResourceDatabasePopulator(MySqlServer.serves(engine) ? withoutUuidType(script) : script)
			.execute(database.jdbc().getDataSource());
		return database;
	}

	private static Resource withoutUuidType(Resource script) {
		try {
			return new ByteArrayResource(script.getContentAsString(StandardCharsets.UTF_8)
				.replace(" uuid", " binary(16)")
				.getBytes(StandardCharsets.UTF_8));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
