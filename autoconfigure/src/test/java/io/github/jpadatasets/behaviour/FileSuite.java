package io.github.jpadatasets.behaviour;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.testsupport.JsonValues;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.gzip;
import static io.github.jpadatasets.behaviour.Dumps.json;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static io.github.jpadatasets.behaviour.Dumps.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Files as people have them: those that load like a clean one, and those that are
 * refused.
 */
abstract class FileSuite extends AtlasSuite {

	private static final String CLEAN = dump(sync("atlas.region"), region(1, "Zürich 🏔"),
			object("atlas.region", 2, "'name': 'Seefeld', 'parent': 1"));

	private static final String RESORTED = json("""
			{'objects': [{'fields': {'name': 'Zürich 🏔'}, 'model': 'atlas.region', 'pk': 1},
			{'fields': {'parent': 1, 'name': 'Seefeld'}, 'pk': 2, 'model': 'atlas.region'}],
			'specs': [{'delete_missing': true, 'model': 'atlas.region'}], 'version': 1}""");

	@BeforeEach
	void storeAStaleRow() {
		sql("insert into atlas_region (id, name) values (9, 'Stale')");
	}

	static Stream<Arguments> readableFiles() {
		byte[] powerShell = ("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE);
		ByteArrayOutputStream twoMembers = new ByteArrayOutputStream();
		twoMembers.writeBytes(gzip(utf8(CLEAN.substring(0, 40))));
		twoMembers.writeBytes(gzip(utf8(CLEAN.substring(40))));
		return Stream.of(file("clean", CLEAN), file("UTF-8 with a BOM", "\ufeff" + CLEAN),
				Arguments.argumentSet("UTF-16 from PowerShell", powerShell),
				Arguments.argumentSet("UTF-16, big-endian", CLEAN.getBytes(StandardCharsets.UTF_16)),
				file("CRLF", CLEAN.replace("\n", "\r\n")), file("no final newline", CLEAN.strip()),
				file("pretty-printed", JsonValues.writePretty(JsonValues.parse(CLEAN))), file("re-sorted", RESORTED),
				file("keys in quotes", CLEAN.replaceAll("(\"pk\": |\"parent\": )(\\d)", "$1\"$2\"")),
				file("labels in capitals", CLEAN.replace("atlas.region", "Atlas.REGION")),
				Arguments.argumentSet("gzip", gzip(utf8(CLEAN))),
				Arguments.argumentSet("gzip in two members", twoMembers.toByteArray()),
				Arguments.argumentSet("gzip of UTF-16", gzip(powerShell)),
				Arguments.argumentSet("gzip, re-sorted", gzip(utf8(RESORTED))));
	}

	@ParameterizedTest
	@MethodSource("readableFiles")
	void aFileLoadsLikeACleanOneFromAPathAndFromAPipe(byte[] content, @TempDir Path folder) throws IOException {
		this.service.load(Files.write(folder.resolve("regions.json"), content));
		assertRows("select * from atlas_region", "1|Zürich 🏔|null", "2|Seefeld|1");
		this.tables.clear();
		storeAStaleRow();
		this.service.load(byteByByte(content));
		assertRows("select * from atlas_region", "1|Zürich 🏔|null", "2|Seefeld|1");
	}

	static Stream<Arguments> brokenFiles() {
		byte[] badChecksum = gzip(utf8(CLEAN));
		badChecksum[badChecksum.length - 6] ^= 1;
		byte[] packed = gzip(utf8(CLEAN));
		byte[] trailing = Arrays.copyOf(packed, packed.length + 20);
		Arrays.fill(trailing, packed.length, trailing.length, (byte) 'x');
		return Stream.of(Arguments.argumentSet("Latin-1", CLEAN.getBytes(StandardCharsets.ISO_8859_1), "UTF-8"),
				Arguments.argumentSet("overlong UTF-8",
						CLEAN.replace("ü", "\u00c0\u00af").getBytes(StandardCharsets.ISO_8859_1), "UTF-8"),
				Arguments.argumentSet("bad checksum", badChecksum, "gzip"),
				Arguments.argumentSet("text after gzip", trailing, "gzip"),
				broken("log line", "Starting Application\n" + CLEAN, "line 1"),
				broken("log line with a date", "2024-03-01 INFO Starting\n" + CLEAN, "line 1"),
				broken("log line in brackets", "[INFO] Scanning\n" + CLEAN, "line 1"), broken("empty", "", "empty"),
				broken("white space", " \n", "empty"), broken("text after the end", CLEAN + "Done\n", "line 9"),
				broken("two dumps", CLEAN + CLEAN, "line 9"),
				broken("missing comma", CLEAN.replace("\"Seefeld\",", "\"Seefeld\""), "line 7, column"),
				broken("duplicate field", CLEAN.replace("\"parent\"", "\"name\""), "duplicate"),
				broken("duplicate pk", CLEAN.replace("\"pk\": 2", "\"pk\": 2, \"pk\": 3"), "duplicate"),
				broken("duplicate objects", CLEAN.replace("\n]}", "\n], \"objects\": []}"), "duplicate"),
				broken("duplicate spec key", CLEAN.replace("true", "false, \"delete_missing\": true"), "duplicate"),
				broken("no version", CLEAN.replace("\"version\": 1,", ""), "version"),
				broken("late unknown version", RESORTED.replace("\"version\": 1", "\"version\": 2"), "version"),
				broken("no specs", json("{'version': 1, 'objects': []}"), "specs"),
				broken("null objects", json("{'version': 1, 'specs': [" + sync("atlas.region") + "], 'objects': null}"),
						"objects"),
				broken("misspelt objects", CLEAN.replace("objects", "object"), "objects"),
				broken("misspelt fields", CLEAN.replace("fields", "feilds"), "fields"),
				broken("misspelt spec key", CLEAN.replace("delete_missing", "delete_mising"), "delete_missing"),
				broken("flag as text", CLEAN.replace("true", "\"false\""), "delete_missing"),
				broken("no id in a dump that deletes", CLEAN.replace("\"pk\": 2, ", ""), "pk"),
				broken("null id in a dump that deletes", CLEAN.replace("\"pk\": 2", "\"pk\": null"), "pk"),
				broken("key of another type", CLEAN.replace("\"pk\": 2", "\"pk\": \"two\""), "two"),
				broken("null for an object", dump(sync("atlas.region"), "null"), "object"),
				broken("unknown model", CLEAN.replace("atlas.region", "atlas.regoin"), "atlas.region"),
				broken("unknown field", CLEAN.replace("parent", "parnet"), "\"parent\""),
				broken("model without a spec", dump(upsert("atlas.region"), topic(1, "a")), "atlas.topic"));
	}

	@ParameterizedTest
	@MethodSource("brokenFiles")
	void aBrokenFileIsRefusedWithItsNameAndTheCause(byte[] content, String cause, @TempDir Path folder)
			throws IOException {
		Path file = Files.write(folder.resolve("broken.json"), content);
		DatasetException failure = refused(() -> this.service.load(file));
		assertMentions(failure, "broken.json", cause);
		assertThat(failure.getMessage().lines()).hasSizeLessThanOrEqualTo(6);
	}

	@Test
	void aFileCutOffAtAnyByteIsRefused() {
		for (byte[] whole : List.of(utf8(CLEAN.strip()), gzip(utf8(CLEAN)))) {
			for (int length = 0; length < whole.length; length++) {
				byte[] cut = Arrays.copyOf(whole, length);
				assertThatExceptionOfType(DatasetException.class).as("cut at byte " + length)
					.isThrownBy(() -> load(cut));
			}
		}
		assertRows("select * from atlas_region", "9|Stale|null");
	}

	@Test
	void aPathThatIsNoFileIsNamed(@TempDir Path folder) {
		assertMentions(refused(() -> this.service.load(folder.resolve("absent.json"))), "absent.json");
		assertMentions(refused(() -> this.service.load(folder)), folder.getFileName().toString());
	}

	@Test
	void aBareArrayOnlyInsertsAndUpdates() {
		load(json("[" + region(1, "New") + ", " + topic(1, "a") + "]"));
		assertRows("select name from atlas_region", "New", "Stale");
		assertRows("select slug from atlas_topic", "a");
		assertThat(load("[]").hasChanges()).isFalse();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			null  | 1
			false | 1
			0     | 1
			[]    | 1
			{}    | 1
			1     | 0
			true  | 0
			""")
	void emptyFlagsAreAbsentAndOneIsTrue(String flag, String rowsLeft) {
		load(dump("{'model': 'atlas.region', 'delete_missing': " + flag + "}"));
		assertRows("select count(*) from atlas_region", rowsLeft);
	}

	@Test
	void controlCharactersAreShownEscaped() {
		String hostile = "\\u001b[2J\\u009b\\r\\nforged";
		for (String dump : List.of(survey("head_count", "'" + hostile + "'"), survey(hostile, "1"),
				dump(upsert(hostile)), dump(sync("atlas.region", Map.of("\u001b[2J\nforged", 1))),
				dump(upsert("atlas.language"), "{'model': 'atlas.language', 'pk': '\\nforged', 'fields': {}}"))) {
			assertThat(refused(dump).getMessage()).contains("forged")
				.doesNotContain("\u001b", "\u009b", "\r", "\nforged");
		}
		assertThat(load(survey(hostile, "1"), DEFAULTS.ignoreNonexistent()).warnings()).singleElement()
			.asString()
			.doesNotContain("\u001b", "\u009b", "\r", "\n");
	}

	private static Arguments file(String name, String content) {
		return Arguments.argumentSet(name, utf8(content));
	}

	private static Arguments broken(String name, String content, String cause) {
		return Arguments.argumentSet(name, utf8(content), cause);
	}

	/** Like a slow pipe: short reads, nothing available, and no way back. */
	private static InputStream byteByByte(byte[] content) {
		InputStream source = new ByteArrayInputStream(content);
		return new InputStream() {
			@Override
			public int read() throws IOException {
				return source.read();
			}

			@Override
			public int read(byte[] buffer, int offset, int length) throws IOException {
				return source.read(buffer, offset, Math.min(length, 1));
			}
		};
	}

}
