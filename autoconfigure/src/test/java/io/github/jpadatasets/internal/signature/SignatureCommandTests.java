package io.github.jpadatasets.internal.signature;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.internal.shell.command.DatasetCommand;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignatureCommandTests {

	private static final String[] RENAMES = { "--rename", "music.band=chinook.artist",
			"--rename=chinook.genre.title=name", "--rename", "chinook.album.band=artist", "--rename",
			"chinook.album.studio.city=town" };

	private TestApplication application;

	private String older;

	private String dump;

	private Path folder;

	@BeforeAll
	void dumpAndMigrate(@TempDir Path folder) {
		this.folder = folder;
		this.older = folder.resolve("older.json").toString();
		this.dump = folder.resolve("dump.json.gz").toString();
		start(Migrations.apply(Engine.H2.create(), "music", "1"), Music.BEFORE);
		this.application.jdbc().execute("insert into genre values (1, 'Pop')");
		run(0, "signature", "-o", this.older);
		run(0, "dumpdata", "--all", "--signature", "-o", this.dump);
		this.application.jdbc().execute("delete from genre");
		stop();
		start(Migrations.apply(this.application.database(), "music", "2"), Music.AFTER);
	}

	private void start(Database database, Class<?>[] entities) {
		this.application = TestApplication.on(database, entities)
			.autoConfiguration(DatasetCommandsAutoConfiguration.class, SignatureAutoConfiguration.class)
			.start();
	}

	@AfterAll
	void stop() {
		this.application.close();
	}

	@Test
	void printsTheDifferencesAsATree() {
		assertThat(run(3, "signature", "diff", this.older).out()).isEqualTo("""
				~ chinook
				  ~ applied_migrations
				    + V2__artists
				  ~ Album
				    ~ format
				      ~ choices
				        - TAPE
				      ~ field_type: %1$s$OldFormat -> %1$s$Format
				    ~ notes
				      ~ max_length: 200 -> 10
				    ~ title
				      ~ max_length: 100 -> 150
				    - band: jakarta.persistence.ManyToOne to music.Band
				    - studio.city: java.lang.String, max_length 40, null
				    + artist: jakarta.persistence.ManyToOne to chinook.Artist
				    + currency: java.lang.String, max_length 3
				    + rating: java.lang.Integer, null
				    + stock: java.lang.Integer
				    + studio.town: java.lang.String, max_length 40, null
				    ~ indexes
				      + album_title_ix (title)
				  ~ Genre
				    - title: java.lang.String, max_length 40
				    + name: java.lang.String, max_length 40
				  + Artist
				- music
				  - Band
				""".formatted(Music.class.getName()));
	}

	@Test
	void printsTheDifferencesAsJson() {
		assertThat(run(3, "signature", "diff", this.dump, "--format", "json").out())
			.contains("\"Genre\":{\"added\":[\"name\"],\"deleted\":[\"title\"]}")
			.endsWith("\"deleted\":{\"music\":[\"Band\"]}}\n");
	}

	@Test
	void aSignedDumpHasTheSignatureOfItsTime() {
		assertThat(run(0, "signature", "diff", this.older, this.dump).out()).isEqualTo("No differences.\n");
		assertThat(run(0, "signature", "diff", this.older, this.dump, "--format=json").out()).isEqualTo("{}\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { "1", "2" })
	void eitherVersionMatchesTheApplication(String version) throws IOException {
		String written = run(0, "signature", "--signature-version", version).out();
		assertThat(written).contains("\"__version__\": " + version);
		run(0, "signature", "diff", file(written));
	}

	@Test
	void readsADumpWhoseSignatureComesLastAndAnAppThatIsNamedLikeAKeyOfDumps() throws IOException {
		String signature = "{\"__version__\": 1, \"objects\": {}, \"signature\": {}}";
		run(0, "signature", "diff", file("json!" + signature),
				file("{\"objects\": [{\"signature\": 1}], \"signature\": " + signature + ", \"specs\": []}"));
	}

	@Test
	void showsControlCharactersOfAFileEscaped() throws IOException {
		assertThat(run(3, "signature", "diff", file("{\"__version__\": 1, \"a\\u001b[2J\": {}}")).out())
			.contains("- a\\u001b[2J");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			{"version": 1, "specs": [], "objects": []} | is a dump without a signature
			[]                                         | is a dump without a signature
			``                                         | .json: The file is empty
			{"name": "package"}                        | .json: This is neither one signature nor a dump
			{"__version__": 1} {}                      | .json: This is neither one signature nor a dump
			{"__version__": 2, "apps": {               | .json: The JSON is not valid: line 1
			{"__version__": 2, "apps": 1}              | .json: Not a valid signature: apps must be an object
			{"__version__": 7}                         | 7 is not a known signature version
			""")
	void aFileThatCannotBeComparedIsAFailureAndNoDifference(String content, String message) throws IOException {
		Screen screen = run(1, "signature", "diff", file(content));
		assertThat(screen.err()).contains(message);
		assertThat(screen.out()).isEmpty();
	}

	@Test
	void loadsWithTheRenamesThatTheRefusalSuggests() {
		assertThat(run(1, "loaddata", this.dump).err()).contains("--rename chinook.genre.title=name");
		Screen screen = run(0,
				Stream.concat(Stream.of("loaddata", this.dump), Stream.of(RENAMES)).toArray(String[]::new));
		assertThat(screen.err()).contains("The applied migrations differ");
		assertThat(this.application.jdbc().queryForList("select name from genre", String.class)).containsExactly("Pop");
	}

	@Test
	void wrongUsageIsExplained() {
		assertThat(run(2, "signature", "--signature-version", "3").err()).contains("--signature-version");
		assertThat(run(2, "signature", "diff", "-", "-").err()).contains("only one of the two files");
		assertThat(run(2, "loaddata", this.dump, "--rename", "music.band").err()).contains("app.model=app.model");
		assertThat(run(2, "loaddata", this.dump, "--rename", "a.b=c.d", "--rename", "a.b=c.e").err())
			.contains("also renamed");
	}

	private String file(String content) throws IOException {
		return Files.writeString(Files.createTempFile(this.folder, "file", ".json"), content).toString();
	}

	private Screen run(int exitCode, String... words) {
		Screen screen = new Screen();
		Dispatcher dispatcher = new Dispatcher(this.application.context().getBeansOfType(DatasetCommand.class).values(),
				false);
		assertThat(dispatcher.run(List.of(words), screen.console())).as(screen::err).isEqualTo(exitCode);
		return screen;
	}

}
