package io.github.jpadatasets.chinook;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.Tables;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.core.io.FileSystemResource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Loads the Chinook sample database as feincms3-data dumped it. The data is not part of
 * the repository: {@code -Dchinook.dir} names the folder with {@code chinook.json.gz} and
 * {@code schema.sql}.
 */
class ChinookTests {

	static final Class<?>[] MODELS = { Genre.class, MediaType.class, Artist.class, Album.class, Track.class,
			Playlist.class, Employee.class, Customer.class, Invoice.class, InvoiceLine.class };

	private static final Map<String, Integer> ROWS = Map.ofEntries(Map.entry("chinook_genre", 25),
			Map.entry("chinook_mediatype", 5), Map.entry("chinook_artist", 275), Map.entry("chinook_album", 347),
			Map.entry("chinook_track", 3503), Map.entry("chinook_playlist", 18), Map.entry("chinook_employee", 8),
			Map.entry("chinook_customer", 59), Map.entry("chinook_invoice", 412),
			Map.entry("chinook_invoiceline", 2240), Map.entry("chinook_playlist_tracks", 8715));

	@ParameterizedTest
	@EnumSource(names = { "H2", "POSTGRESQL" })
	void loadsDumpsEqualObjectsAndLoadsAgainWithoutWriting(Engine engine) throws IOException {
		String folder = System.getProperty("chinook.dir", "");
		assumeTrue(!folder.isBlank(), "-Dchinook.dir is not set");
		Path file = Path.of(folder, "chinook.json.gz");
		Database database = engine.create();
		new ResourceDatabasePopulator(new FileSystemResource(Path.of(folder, "schema.sql")))
			.execute(database.jdbc().getDataSource());
		try (TestApplication application = TestApplication.on(database, MODELS).start()) {
			Tables tables = new Tables(application);
			LoadReport first = timed(engine, "load into empty tables", () -> application.service().load(file));
			assertThat(first.total().inserted()).isEqualTo(6892);
			assertTotals(tables);

			String dump = timed(engine, "dump", () -> application.dump(DatasetSpec.of(MODELS).deleteMissing()));
			String original = unpack(file);
			assertThat(JsonValues.specsOf(dump)).isEqualTo(JsonValues.specsOf(original));
			assertThat(JsonValues.objectsOf(dump)).zipSatisfy(JsonValues.objectsOf(original),
					(ours, theirs) -> assertThat(ours).isEqualTo(theirs));

			List<Object> marks = tables.writeMarks();
			LoadReport second = timed(engine, "second load", () -> application.service().load(file));
			assertThat(second.total().unchanged()).isEqualTo(6892);
			assertThat(second.hasChanges()).isFalse();
			assertThat(tables.writeMarks()).isEqualTo(marks);
		}
	}

	private static void assertTotals(Tables tables) {
		Map<String, Integer> counts = new HashMap<>();
		tables.snapshot().forEach((table, rows) -> counts.put(table, rows.size()));
		assertThat(counts).isEqualTo(ROWS);
		assertThat(tables.query("""
				select (select sum(total) from chinook_invoice) as invoiced, sum(milliseconds) as length,
					count(*) - count(composer) as anonymous from chinook_track"""))
			.containsExactly(Map.of("invoiced", "2328.60", "length", 1_378_778_040L, "anonymous", 977L));
	}

	private static String unpack(Path file) throws IOException {
		try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
			return new String(in.readAllBytes(), StandardCharsets.UTF_8);
		}
	}

	private static <T> T timed(Engine engine, String step, Supplier<T> work) {
		long start = System.nanoTime();
		T result = work.get();
		System.out.printf("Chinook on %s, %s: %d ms%n", engine, step, (System.nanoTime() - start) / 1_000_000);
		return result;
	}

}
