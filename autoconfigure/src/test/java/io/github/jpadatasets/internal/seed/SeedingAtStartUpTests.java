package io.github.jpadatasets.internal.seed;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetLoadedEvent;
import io.github.jpadatasets.testsupport.radio.Radio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.EventListener;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.jdbc.core.JdbcTemplate;

import static io.github.jpadatasets.testsupport.radio.Radio.dump;
import static io.github.jpadatasets.testsupport.radio.Radio.genre;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Where seeding stands in the start of a whole application.
 */
class SeedingAtStartUpTests {

	private static final String SEED = "datasets.seed.locations=classpath:radio/genres.json";

	@ParameterizedTest
	@ValueSource(
			strings = { "spring.flyway.enabled=true", "spring.liquibase.enabled=true,spring.flyway.enabled=false" })
	void comesAfterMigrationsAndBeforeLifecycleBeansAndRunnersEvenWhenBeansAreLazy(String migrations) {
		try (ConfigurableApplicationContext context = start(new DefaultResourceLoader(),
				(SEED + ",spring.main.lazy-initialization=true," + migrations).split(","))) {
			assertThat(context.getBean(Witness.class).seen).containsExactly("event: 2", "lifecycle: 2", "runner: 2");
			assertThat(context.containsBean("liquibase")).isEqualTo(migrations.contains("liquibase"));
			assertThat(context.containsBean("flyway")).isEqualTo(!migrations.contains("liquibase"));
		}
	}

	@Test
	void comesAfterScriptsThatWaitForHibernate() {
		try (ConfigurableApplicationContext context = start(new DefaultResourceLoader(), SEED,
				"spring.main.lazy-initialization=true", "spring.flyway.enabled=false",
				"spring.jpa.defer-datasource-initialization=true",
				"spring.sql.init.schema-locations=classpath:radio/flyway/V1__schema.sql")) {
			assertThat(context.getBean(Witness.class).seen).startsWith("event: 2");
		}
	}

	@Test
	void readsFromInsideAJar(@TempDir Path folder) throws IOException {
		Path jar = folder.resolve("seeds.jar");
		try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
			out.putNextEntry(new JarEntry("packed/"));
			for (int number : List.of(2, 3, 1)) {
				out.putNextEntry(new JarEntry("packed/" + number + " seed.json"));
				out.write(dump("{'model': 'radio.genre'}", genre(number, "Genre " + number))
					.getBytes(StandardCharsets.UTF_8));
			}
		}
		try (URLClassLoader loader = new URLClassLoader(new URL[] { jar.toUri().toURL() }, getClass().getClassLoader());
				ConfigurableApplicationContext context = start(new DefaultResourceLoader(loader),
						"datasets.seed.locations=classpath:packed/*.json")) {
			assertThat(context.getBean(Witness.class).sources).containsExactly("classpath:packed/1 seed.json",
					"classpath:packed/2 seed.json", "classpath:packed/3 seed.json");
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void aFailureStopsTheStartWithAnAnalysis(CapturedOutput output) {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> start(new DefaultResourceLoader(), "datasets.seed.locations=classpath:radio/songs.json"));
		assertThat(output).containsSubsequence("APPLICATION FAILED TO START", "File: classpath:radio/songs.json",
				"Cause: ", "radio.genre 1", "Action:", "Correct the file");
	}

	private static ConfigurableApplicationContext start(ResourceLoader resources, String... properties) {
		return new SpringApplicationBuilder(resources, Radio.class, Witness.class).properties(Radio.CONFIGURATION)
			.run(Stream.of(properties).map((property) -> "--" + property).toArray(String[]::new));
	}

	/** Starts before every other lifecycle bean, the web server's among them. */
	static class Witness implements SmartLifecycle, ApplicationRunner {

		private final List<String> seen = new ArrayList<>();

		private final List<String> sources = new ArrayList<>();

		private final JdbcTemplate jdbc;

		Witness(DataSource dataSource) {
			this.jdbc = new JdbcTemplate(dataSource);
		}

		@EventListener
		void loaded(DatasetLoadedEvent event) {
			this.sources.add(event.getReport().source());
			look("event");
		}

		@Override
		public void start() {
			look("lifecycle");
		}

		@Override
		public void run(ApplicationArguments arguments) {
			look("runner");
		}

		private void look(String moment) {
			this.seen.add(moment + ": " + this.jdbc.queryForObject("select count(*) from genre", Long.class));
		}

		@Override
		public int getPhase() {
			return Integer.MIN_VALUE;
		}

		@Override
		public boolean isRunning() {
			return false;
		}

		@Override
		public void stop() {
		}

	}

}
