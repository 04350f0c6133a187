package io.github.jpadatasets.test;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.testsupport.radio.Genre;
import jakarta.persistence.EntityManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.jdbc.core.JdbcTemplate;

import static io.github.jpadatasets.testsupport.radio.Radio.dump;
import static io.github.jpadatasets.testsupport.radio.Radio.genre;
import static io.github.jpadatasets.testsupport.radio.Radio.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

@RadioSlice
@LoadDatasets(DatasetAssertionsTests.GENRES)
class DatasetAssertionsTests {

	static final String GENRES = "classpath:radio/genres.json";

	@Autowired
	DatasetService service;

	@Autowired
	EntityManager entityManager;

	@Autowired
	JdbcTemplate jdbc;

	@AfterEach
	void stopUpdating() {
		System.clearProperty("datasets.test.update");
	}

	@Test
	void failsWithTheDiffOfUnflushedChangesAndUndoesNone() {
		database().matches(GENRES);
		Genre jazz = this.entityManager.find(Genre.class, 1L);
		jazz.name = "100% Bebop";
		this.entityManager.remove(this.entityManager.find(Genre.class, 2L));
		Genre funk = Genre.named("Funk");
		this.entityManager.persist(funk);
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database().as("after the edit").matches(GENRES))
			.withMessageStartingWith("[after the edit] The database does not match " + GENRES)
			.withMessageContainingAll("\n+ radio.genre 2\n", "\n- radio.genre " + funk.id + "\n",
					"\n~ radio.genre 1\n    name: \"100% Bebop\" -> \"Jazz\"\n", "-Ddatasets.test.update=true");
		assertThat(names()).containsExactly("100% Bebop", "Funk");
		assertThat(this.entityManager.contains(jazz)).isTrue();
		jazz.name = "Swing";
		this.entityManager.flush();
		assertThat(names()).containsExactly("Swing", "Funk");
	}

	@Test
	void aLoadInTheMiddleOfATestLeavesNoStaleEntity() {
		this.entityManager.find(Genre.class, 1L).name = "Bebop";
		this.service.load(new DefaultResourceLoader().getResource(GENRES));
		assertThat(this.entityManager.find(Genre.class, 1L).name).isEqualTo("Jazz");
		database().matches(GENRES);
	}

	@Test
	void furtherRowsCountOnlyWhereASpecDeletesThem() {
		database().matches(json(dump("{'model': 'radio.genre'}", genre(1, "Jazz"))));
		database().matches(json(
				dump("{'model': 'radio.genre', 'filter': {'pk__lt': 2}, 'delete_missing': true}", genre(1, "Jazz"))));
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database()
				.matches(json(dump("{'model': 'radio.genre', 'delete_missing': true}", genre(1, "Jazz")))))
			.withMessageContaining("- radio.genre 2");
	}

	@ParameterizedTest
	@ValueSource(strings = { "updated_at", "updatedAt", "radio.genre.updated_at", "Radio.Genre.updatedAt" })
	void ignoresAField(String name) {
		this.entityManager.find(Genre.class, 1L).updatedAt = Instant.now();
		database().ignoring(name).matches(GENRES);
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database().ignoring("radio.song.updated_at", "name").matches(GENRES))
			.withMessageContaining("updated_at: ");
	}

	@Test
	void ignoresAFieldOfAnEmbeddable() {
		this.entityManager.find(Genre.class, 1L).review = new Genre.Review("radio", 1);
		database().ignoring("review.stars").matches(GENRES);
		database().ignoring("review").matches(GENRES);
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database().ignoring("review.reviewer").matches(GENRES))
			.withMessageContaining("review: ");
	}

	@Test
	void anIgnoredFieldMayHoldAnything() {
		database().ignoring("updated_at").matches(json("[" + object("genre", 1, "'updated_at': 'whenever'") + "]"));
	}

	@Test
	void showsAMissingRowThatNeedsAnIgnoredField() {
		this.entityManager.find(Genre.class, 1L).updatedAt = Instant.now();
		this.entityManager.remove(this.entityManager.find(Genre.class, 2L));
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database().ignoring("updated_at").matches(GENRES))
			.withMessageContaining("+ radio.genre 2")
			.withMessageNotContainingAny("updated_at", "radio.genre 1");
	}

	@Test
	void saysWhyAFileCannotBeCompared() {
		Map.of(new ClassPathResource("radio/none.json"), "There is no such file. Create it", json("{\"version\": 1,,"),
				"line 1, column", json("[" + genre(3, "Jazz") + "]"), "radio.genre 3",
				json(dump("{'model': 'radio.genre', 'save_as_new': true}")), "save_as_new")
			.forEach((file, reason) -> assertThatExceptionOfType(AssertionError.class)
				.isThrownBy(() -> database().matches(file))
				.withMessageContaining(reason)
				.withCauseInstanceOf(DatasetException.class));
		assertThat(names()).containsExactly("Jazz", "Soul");
	}

	@ParameterizedTest
	@ValueSource(strings = { "target/test-classes", "build/resources/test" })
	void theSystemPropertyRewritesTheSourceButNotItsIgnoredFields(String output, @TempDir Path project)
			throws IOException {
		String before = new DefaultResourceLoader().getResource(GENRES).getContentAsString(StandardCharsets.UTF_8);
		Path source = write(project.resolve("src/test/resources/expected/genres.json"), before);
		Path other = write(project.resolve("src/main/resources/expected/genres.json"), before);
		write(project.resolve(output + "/expected/genres.json"), before);
		Genre jazz = this.entityManager.find(Genre.class, 1L);
		jazz.name = "Bebop";
		jazz.updatedAt = Instant.now();
		try (URLClassLoader loader = new URLClassLoader(new URL[] { project.resolve(output).toUri().toURL() })) {
			Resource expected = new ClassPathResource("expected/genres.json", loader);
			System.setProperty("datasets.test.update", "true");
			database().ignoring("updated_at", "version").matches(expected);
			stopUpdating();
			database().ignoring("updated_at").matches(expected);
		}
		assertThat(source).hasContent(before.replace("Jazz", "Bebop"));
		assertThat(other).hasContent(before);
	}

	@Test
	void fillsAFileThatHasOnlySpecs(@TempDir Path folder) throws IOException {
		Path file = write(folder.resolve("new.json"), dump("{'model': 'radio.genre', 'filter': {'name': 'Soul'}}"));
		System.setProperty("datasets.test.update", "true");
		database().matches("file:" + file);
		assertThat(file).content().contains("\"pk\": 2", "\"stars\": 4").doesNotContain("Jazz");
		assertThatThrownBy(() -> database().matches(json("[]"))).isInstanceOf(IllegalStateException.class)
			.hasMessageContaining("Cannot rewrite");
	}

	@Test
	void comparesWithAMaskedFileButDoesNotRewriteIt(@TempDir Path folder) throws IOException {
		String masked = dump("{'model': 'radio.genre'}", genre(1, "Jazz")).replaceFirst("\\{", "{\"masked\": true, ");
		Path file = write(folder.resolve("masked.json"), masked);
		database().matches("file:" + file);
		System.setProperty("datasets.test.update", "true");
		assertThatThrownBy(() -> database().matches("file:" + file)).hasMessageContaining("it is masked");
		assertThat(file).hasContent(masked);
	}

	@Test
	void showsAMissingRowAmongThoseMatchedByNaturalKey() {
		Resource expected = json(dump("{'model': 'radio.genre', 'match_by': ['name']}", genre(1, "Funk"),
				genre(7, "Jazz").replace("2020", "1999")));
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(() -> database().ignoring("updated_at").matches(expected))
			.withMessageContaining("\n+ radio.genre ")
			.withMessageNotContaining("\n~ ");
	}

	private DatasetAssert database() {
		return DatasetAssertions.assertThat(this.service);
	}

	private List<String> names() {
		return this.jdbc.queryForList("select name from genre order by id", String.class);
	}

	private static Resource json(String text) {
		return new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8));
	}

	private static Path write(Path file, String text) throws IOException {
		Files.createDirectories(file.getParent());
		return Files.writeString(file, text);
	}

}
