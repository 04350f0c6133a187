package io.github.jpadatasets.internal.seed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SeedAutoConfiguration;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.radio.Genre;
import io.github.jpadatasets.testsupport.radio.Song;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import static io.github.jpadatasets.testsupport.radio.Radio.genre;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Seeding an application that has two persistence units.
 */
class SeedingUnitsTests {

	@Test
	void seedsEachUnitAndNoneWhileAFileOfEitherIsBad(@TempDir Path folder) throws IOException {
		try (TestApplication radio = TestApplication.on(Engine.H2.create(), Genre.class, Song.class)
			.createSchema()
			.start();
				TestApplication weather = TestApplication.on(Engine.H2.create(), Station.class)
					.createSchema()
					.start()) {
			ApplicationContextRunner runner = new ApplicationContextRunner()
				.withConfiguration(AutoConfigurations.of(DatasetsAutoConfiguration.class, SeedAutoConfiguration.class))
				.withPropertyValues("datasets.seed.locations=file:" + folder + "/*.json")
				.withInitializer(
						(context) -> Map.of("radio", radio, "weather", weather).forEach((unit, application) -> {
							for (String name : List.of("entityManagerFactory", "transactionManager")) {
								context.getBeanFactory()
									.registerSingleton(unit + name, application.context().getBean(name));
							}
						}));
			String station = "[{\"model\": \"weather.station\", \"pk\": %s, \"fields\": {}}]";
			Files.writeString(folder.resolve("1.json"), "[" + genre(1, "Jaz") + "]");
			Files.writeString(folder.resolve("2.json"), station.formatted("\"seven\""));
			Files.writeString(folder.resolve("3.json"), "[" + genre(1, "Jazz") + "]");
			runner.run((context) -> assertThat(context).getFailure().hasMessageContaining("2.json failed"));
			assertThat(radio.jdbc().queryForList("select name from genre")).isEmpty();

			Files.writeString(folder.resolve("2.json"), station.formatted(7));
			runner.run((context) -> assertThat(context).hasNotFailed());
			assertThat(radio.jdbc().queryForList("select name from genre where version = 0", String.class))
				.containsExactly("Jazz");
			assertThat(weather.jdbc().queryForList("select id from station", Long.class)).containsExactly(7L);
		}
	}

	@Entity(name = "Station")
	@DatasetModel("weather.station")
	static class Station {

		@Id
		Long id;

	}

}
