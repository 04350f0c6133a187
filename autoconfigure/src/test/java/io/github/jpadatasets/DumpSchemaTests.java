package io.github.jpadatasets;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.jpadatasets.testsupport.Docs;
import io.github.jpadatasets.testsupport.DumpSchema;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.radio.Genre;
import io.github.jpadatasets.testsupport.radio.Jingle;
import io.github.jpadatasets.testsupport.radio.Radio;
import io.github.jpadatasets.testsupport.radio.Song;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.core.io.ClassPathResource;
import org.springframework.test.util.ReflectionTestUtils;

import static io.github.jpadatasets.testsupport.radio.Radio.genre;
import static io.github.jpadatasets.testsupport.radio.Radio.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * The JSON Schema agrees with the writer and the reader. The suites in {@code mapping}
 * put the dump of each mapping to it too.
 */
class DumpSchemaTests {

	private static TestApplication application;

	@BeforeAll
	static void start() {
		application = TestApplication.on(Engine.H2.create(), Genre.class, Song.class, Jingle.class)
			.createSchema()
			.start();
		application.load("[" + genre(1, "Jazz") + "," + object("song", 1, "'genre': 1") + "]");
	}

	@AfterAll
	static void stop() {
		application.close();
	}

	@Test
	void theDocsHaveTheSchemaOfTheJar() {
		assertThat(Docs.root().resolve("docs/dump.schema.json")).hasContent(DumpSchema.TEXT);
	}

	@Test
	void knowsEveryKeyOfASpec() {
		assertThat(JsonMapper.shared().readTree(DumpSchema.TEXT).at("/$defs/spec/properties").propertyNames())
			.containsExactlyInAnyOrder(
					((List<?>) ReflectionTestUtils.getField(SpecParser.class, "KEYS")).toArray(String[]::new));
	}

	@Test
	void takesADumpWithEverythingThatWeWrite() {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		application.service()
			.dump(List.of(
					DatasetSpec.of(Genre.class).matchBy("name").deferValues("name").includeHidden().deleteMissing(),
					DatasetSpec.of(Song.class)
						.filter("genre__in", List.of(1))
						.saveAsNew()
						.deleteMissingMapped("genre__in", Genre.class)),
					out, DumpOptions.defaults().signature());
		String dump = out.toString(StandardCharsets.UTF_8);
		assertThat(dump).contains("\"signature\"", "\"match_by\"", "\"map\"", "\"exact\"");
		assertThat(DumpSchema.violations(dump)).isEmpty();
	}

	@Test
	void takesAMaskedDump() {
		try (TestApplication masking = application.variant(List.of("datasets.masking.rules.radio.genre.name=hash"))) {
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			masking.service().dump("radio", out, DumpOptions.defaults().mask());
			String dump = out.toString(StandardCharsets.UTF_8);
			assertThat(dump).contains("\"masked\": true");
			assertThat(DumpSchema.violations(dump)).isEmpty();
		}
	}

	@Test
	void takesTheDumpThatIsKeptFromTheFirstRelease() throws IOException {
		assertThat(DumpSchema
			.violations(new ClassPathResource("dumps/version-1.json").getContentAsString(StandardCharsets.UTF_8)))
			.isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "[]", "[{'model': 'Radio.Song', 'pk': '1', 'exact': 1, 'fields': {}}]",
			"[{'model': 'radio.song', 'fields': {'id': 1}}]",
			"[{'model': 'radio.song', 'pk': null, 'fields': {'id': 1}}]",
			"{'$schema': 'dump.schema.json', 'objects': [], 'specs': [], 'version': 1.0, 'signature': null, 'masked': false}",
			"{'model': 'radio.song', 'filter': null, 'delete_missing': 1, 'save_as_new': 0, 'defer_values': ''}",
			"{'model': 'radio.song', 'filter': [], 'delete_missing': {}, 'references': {}, 'match_by': []}" })
	void takesWhatTheReaderTakes(String text) {
		assertThat(DumpSchema.violations(dumpOf(text))).isEmpty();
		assertThat(application.load(dumpOf(text), LoadOptions.defaults().dryRun()).dryRun()).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "7", "{}", "{'version': 2, 'specs': [], 'objects': []}", "{'version': 1, 'specs': []}",
			"{'version': 1, 'objects': []}", "{'version': 1, 'specs': {}, 'objects': []}",
			"{'version': 1, 'specs': [{}], 'objects': []}", "{'version': 1, 'specs': [], 'objects': [], 'colour': 1}",
			"{'version': 1, 'specs': [], 'objects': [], 'masked': 'no'}",
			"{'version': 1, 'specs': [], 'objects': [], 'signature': 7}", "{'model': 7}",
			"{'model': 'radio.song', 'delete_mising': true}", "{'model': 'radio.song', 'delete_missing': 'true'}",
			"{'model': 'radio.song', 'delete_missing': {'map': []}}",
			"{'model': 'radio.song', 'delete_missing': {'map': [['genre']]}}",
			"{'model': 'radio.song', 'save_as_new': 2}", "{'model': 'radio.song', 'filter': ['pk']}",
			"{'model': 'radio.song', 'match_by': 'title'}", "{'model': 'radio.song', 'defer_values': [1]}",
			"{'model': 'radio.song', 'references': {'title': 1}}", "[7]", "[{'pk': 1, 'fields': {}}]",

			"[{'model': 'radio.song', 'pk': 1}]", "[{'model': 'radio.song', 'pk': 1, 'fields': []}]",
			"[{'model': 'radio.song', 'pk': 1, 'fields': {}, 'exact': 'yes'}]",
			"[{'model': 'radio.song', 'pk': 1, 'fields': {}, 'id': 1}]" })
	void rejectsWhatTheReaderRejects(String text) {
		assertThat(DumpSchema.violations(dumpOf(text))).isNotEmpty();
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> application.load(dumpOf(text)));
	}

	/** Takes a whole dump or one spec, with single quotes. */
	private static String dumpOf(String text) {
		return text.startsWith("{'model'") ? Radio.dump(text) : text.replace('\'', '"');
	}

}
