package io.github.jpadatasets.completeness;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Dumps from a PostgreSQL standby that lags behind: it says "old" where the primary says
 * "new".
 */
class StandbyTests {

	private static final DatasetSpec NOTES = DatasetSpec.of(Note.class).filter("pk", 101);

	private static EmbeddedPostgres standby;

	private static TestApplication primary;

	private static TestApplication application;

	@BeforeAll
	static void start(@TempDir Path data) throws IOException {
		primary = TestApplication.on(Engine.POSTGRESQL.create(), Note.class).createSchema().start();
		primary.jdbc().update("insert into note (id, text) values (101, 'new')");

		try (EmbeddedPostgres source = EmbeddedPostgres.builder()
			.setDataDirectory(data)
			.setCleanDataDirectory(false)
			.start()) {
			new JdbcTemplate(source.getPostgresDatabase()).execute(
					"create table note (id bigint primary key, text varchar(255)); insert into note values (101, 'old')");
		}
		Files.createFile(data.resolve("standby.signal"));
		standby = EmbeddedPostgres.builder().setDataDirectory(data).setCleanDataDirectory(false).start();

		application = primary.variant(List.of("datasets.dump.data-source=standby"), Standby.class);
	}

	@AfterAll
	static void stop() throws IOException {
		if (application != null) {
			application.close();
			primary.close();
			standby.close();
		}
	}

	@Test
	void aDumpReadsTheStandby() {
		assertThat(new JdbcTemplate(standby.getPostgresDatabase()).queryForObject("select pg_is_in_recovery()",
				Boolean.class))
			.isTrue();
		assertThat(application.dump(NOTES.follow())).contains("old");
	}

	@Test
	void anApplicationOnTheStandbyDumpsAndCannotLoad() {
		try (TestApplication reader = TestApplication
			.on(new Database(Engine.POSTGRESQL, standby.getJdbcUrl("postgres", "postgres"), "postgres", ""), Note.class)
			.start()) {
			String dump = reader.dump(DatasetSpec.ofAll());
			assertThat(dump).contains("old");
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> reader.load(dump))
				.withMessageContaining("read-only");
		}
	}

	@Test
	void whatMustBeCurrentReadsThePrimary() {
		application.inTransaction((entityManager) -> assertThat(application.dump(NOTES)).contains("new"));
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		application.service().dump(List.of(NOTES), out, DumpOptions.defaults().fromPrimary());
		assertThat(out.toString()).contains("new");
		application.service().copy(List.of(NOTES));
		assertThat(primary.jdbc().queryForList("select text from note", String.class)).containsExactly("new", "new");
	}

	@Test
	void aNameWithoutABeanIsRefused() {
		try (TestApplication mistaken = primary.variant(List.of("datasets.dump.data-source=replica"))) {
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> mistaken.dump(NOTES))
				.withMessageContainingAll("datasets.dump.data-source", "no DataSource bean");
		}
	}

	static class Standby {

		@Bean(defaultCandidate = false)
		DataSource standby() {
			return standby.getPostgresDatabase();
		}

	}

	@Entity(name = "Note")
	static class Note {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String text;

	}

}
