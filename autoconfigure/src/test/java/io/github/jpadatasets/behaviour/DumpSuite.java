package io.github.jpadatasets.behaviour;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.atlas.Guide;
import io.github.jpadatasets.testsupport.atlas.Language;
import io.github.jpadatasets.testsupport.atlas.Paragraph;
import io.github.jpadatasets.testsupport.atlas.Place;
import io.github.jpadatasets.testsupport.atlas.Region;
import io.github.jpadatasets.testsupport.atlas.Survey;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.gzip;
import static io.github.jpadatasets.behaviour.Dumps.identities;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static io.github.jpadatasets.behaviour.Dumps.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

/**
 * What a dump writes, and the options that change it.
 */
abstract class DumpSuite extends AtlasSuite {

	private static final DumpOptions PLAIN = DumpOptions.defaults();

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void aPartialFileIsPrivateAndIsRemovedAfterAFailure(@TempDir Path target) {
		storeGuides();
		List<Set<PosixFilePermission>> seen = new ArrayList<>();
		DumpOptions failing = PLAIN.mapper(Region.class, (object) -> {
			for (File partial : target.toFile().listFiles()) {
				assertThatCode(() -> seen.add(Files.getPosixFilePermissions(partial.toPath())))
					.doesNotThrowAnyException();
			}
			throw new IllegalStateException("Stop");
		});
		assertThatThrownBy(() -> this.service.dump("atlas.region", target.resolve("regions.json"), failing))
			.hasMessageContaining("Stop");
		assertThat(seen).containsExactly(Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE));
		assertThat(target).isEmptyDirectory();
	}

	@Test
	void theFileOfFormatVersion1LoadsAndIsWrittenAgainByteForByte() throws IOException {
		Resource file = new ClassPathResource("dumps/version-1.json");
		String json = file.getContentAsString(StandardCharsets.UTF_8);
		load(json);
		List<DatasetSpec> specs = DatasetSpec.fromJson(json.substring(json.indexOf('['), json.indexOf("\n],") + 2));
		assertThat(dumpOf(specs.toArray(DatasetSpec[]::new))).isEqualTo(json);
	}

	@Test
	void theLayoutIsThatOfTheFormat() {
		storeGuides();
		sql("update atlas_region set name = 'Zürich \"東京\" 🏔' where id = 3");
		assertThat(dumpOf(DatasetSpec.of(Region.class).filter("pk__in", List.of(3, 1)).deleteMissing(),
				DatasetSpec.of(Language.class).filter("pk", "de")))
			.isEqualTo("""
					{"version": 1,
					"specs": [
					{"model": "atlas.region", "filter": {"pk__in": [3, 1]}, "delete_missing": true},
					{"model": "atlas.language", "filter": {"pk": "de"}}
					],
					"objects": [
					{"model": "atlas.region", "pk": 1, "fields": {"name": "Europe", "parent": null}},
					{"model": "atlas.region", "pk": 3, "fields": {"name": "Zürich \\"東京\\" 🏔", "parent": 1}},
					{"model": "atlas.language", "pk": "de", "fields": {"display_name": "German"}}
					]}
					""");
	}

	@Test
	void linksAreSortedAndTheSameRowsGiveTheSameBytes() {
		storeGuides();
		String dump = dumpOf("atlas");
		assertThat(dump).contains("\"topics\": [1, 3]");
		this.tables.clear();
		load(dump);
		sql("update atlas_guide set title = title where id = 1");
		assertThat(dumpOf("atlas")).isEqualTo(dump);
	}

	@Test
	void textKeysStandInCodePointOrder() {
		// To MariaDB's collation, "a", "a " and "ä" are one key.
		List<String> codes = (this.engine == Engine.MARIADB)
				? List.of("", "10", "9", "B", "Z", "_", "a", "c ", "é", "\uff5e", "🏔")
				: List.of("", "10", "9", "B", "Z", "_", "a", "a ", "ä", "\uff5e", "🏔");
		for (int i = codes.size() - 1; i >= 0; i--) {
			this.application.jdbc().update("insert into atlas_language values (?, 'x')", codes.get(i));
		}
		String dump = dumpOf(DatasetSpec.of(Language.class).deleteMissing());
		assertThat(JsonValues.objectsOf(dump)).extracting((object) -> object.get("pk")).isEqualTo(codes);
		assertCounts(load(dump), "atlas.language", "unchanged 11");
	}

	@Test
	void rowsAndLinksSurviveTheEdgesOfBatches() {
		storeGuides();
		load(dump(upsert("atlas.guide"),
				LongStream.range(10, 2510)
					.mapToObj((key) -> object("atlas.guide", key, "'title': 'x', 'topics': [" + (key % 3 + 1) + "]"))
					.toArray(String[]::new)));
		List<Map<String, Object>> objects = JsonValues
			.objectsOf(dumpOf(DatasetSpec.of(Guide.class).filter("title", "x")));
		assertThat(objects).zipSatisfy(LongStream.range(10, 2510).boxed().toList(), (object, key) -> {
			assertThat(object).containsEntry("pk", key);
			assertThat(JsonValues.object(object.get("fields"))).containsEntry("topics", List.of(key % 3 + 1));
		});
	}

	@Test
	void theReportCountsObjectsByModel() {
		storeGuides();
		DumpReport report = this.service.dump(List.of(DatasetSpec.of(Topic.class, Language.class)),
				OutputStream.nullOutputStream());
		assertThat(report.models()).containsExactly(entry("atlas.topic", 3L), entry("atlas.language", 2L));
		assertThat(report.objects()).isEqualTo(5);
		assertThat(report.warnings()).isEmpty();
	}

	@Test
	void mappersRewriteObjectsOfTheirModelAndItsSubclasses() {
		storeGuides();
		String dump = dumpOf(
				PLAIN.mapper(Place.class, (place) -> place.with("name", place.model()).without("region"))
					.mapper(Guide.class, (guide) -> guide.withKey(99).with("published_on", LocalDate.of(2000, 1, 2))),
				DatasetSpec.of(Place.class), DatasetSpec.of(Guide.class).filter("pk", 3));
		assertThat(identities(dump)).containsExactly("atlas.place 1", "atlas.museum 2", "atlas.guide 99");
		List<Map<String, Object>> objects = JsonValues.objectsOf(dump);
		assertThat(objects.get(0)).containsEntry("exact", true)
			.containsEntry("fields", Map.of("slug", "bridge", "name", "atlas.place"));
		assertThat(objects.get(1)).containsEntry("fields",
				Map.of("slug", "clocks", "name", "atlas.museum", "room_count", 6L));
		assertThat(JsonValues.object(objects.get(2).get("fields"))).containsEntry("published_on", "2000-01-02");
	}

	@Test
	void aMapperThatChangesNothingChangesNoByte() {
		load(dump(upsert("atlas.survey"), object("atlas.survey", 1, """
				'label': 'x', 'altitude': 1e-7, 'entry_fee': '1.5', 'raw_data': 'AAE=', 'terrain': 'COAST',
				'extra_data': {'a': [0.10, null, 123456789012345678901234567890]}, 'head_count': 4""")));
		DatasetSpec surveys = DatasetSpec.of(Survey.class);
		String dump = dumpOf(surveys);
		assertThat(dumpOf(PLAIN.mapper(Survey.class, UnaryOperator.identity()), surveys)).isEqualTo(dump);
		assertCounts(load(dump, DEFAULTS.mapper(Survey.class, UnaryOperator.identity())), "atlas.survey",
				"unchanged 1");
	}

	@Test
	void aMapperCannotDropARowSilently() {
		storeGuides();
		DatasetException failure = refused(
				() -> dumpOf(PLAIN.mapper(Topic.class, (topic) -> null), DatasetSpec.of(Topic.class)));
		assertPlace(failure, "atlas.topic", 1L, null);
	}

	@Test
	void explicitEntitiesReplaceTheRowsOfTheFilters() {
		storeGuides();
		List<Object> entities = new ArrayList<>();
		this.application.inTransaction((entityManager) -> entities
			.addAll(List.of(entityManager.find(Topic.class, 3L), entityManager.find(Place.class, 2L),
					entityManager.getReference(Topic.class, 2L), entityManager.find(Topic.class, 3L))));
		String dump = dumpOf(PLAIN.entities(entities), DatasetSpec.of(Place.class, Region.class),
				DatasetSpec.of(Topic.class).filter("pk", 1));
		assertThat(identities(dump)).containsExactly("atlas.museum 2", "atlas.topic 2", "atlas.topic 3");
		assertThat(JsonValues.specsOf(dump).get(2)).containsEntry("filter", Map.of("pk", 1L));
		assertThat(identities(dumpOf(PLAIN.entities(List.of()), DatasetSpec.of(Topic.class)))).isEmpty();
	}

	@Test
	void anExplicitEntityMustBeStoredAndCovered() {
		storeGuides();
		Topic topic = new Topic();
		DumpOptions options = PLAIN.entities(List.of(topic));
		assertMentions(refused(() -> dumpOf(options, DatasetSpec.of(Topic.class))), "atlas.topic");
		topic.id = 404L;
		assertMentions(refused(() -> dumpOf(options, DatasetSpec.of(Topic.class))), "atlas.topic", "404");
		topic.id = 1L;
		assertMentions(refused(() -> dumpOf(options, DatasetSpec.of(Region.class))), "atlas.topic");
	}

	@Test
	void aFileEndingInGzIsCompressed(@TempDir Path folder) throws IOException {
		storeGuides();
		Path file = folder.resolve("all guides.json.gz");
		this.service.dump("atlas", file);
		try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
			assertThat(in).hasBinaryContent(utf8(dumpOf("atlas")));
		}
		Object stored = this.tables.snapshot();
		this.tables.clear();
		assertThat(this.service.load(file).source()).contains("all guides.json.gz");
		assertThat(this.tables.snapshot()).isEqualTo(stored);
	}

	@Test
	void aFileIsReplacedOnlyByACompleteDump(@TempDir Path folder) throws IOException {
		storeGuides();
		Path file = Files.writeString(folder.resolve("guides.json"), "older");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> this.service.dump("atlas", file, PLAIN.mapper(Paragraph.class, (paragraph) -> {
				throw new IllegalStateException("broken mapper");
			})))
			.withMessageContaining("broken mapper");
		assertThat(file).hasContent("older");
		assertThat(folder.toFile().list()).containsExactly("guides.json");
		this.service.dump("atlas", file);
		assertThat(file).hasBinaryContent(utf8(dumpOf("atlas")));
		assertThat(folder.toFile().list()).containsExactly("guides.json");
	}

	@Test
	void aFailingStreamFailsTheDump() {
		storeGuides();
		OutputStream full = new OutputStream() {
			@Override
			public void write(int value) throws IOException {
				throw new IOException("No space left on device");
			}
		};
		assertMentions(refused(() -> this.service.dump("atlas", full)), "No space left");
		PrintStream swallowingErrors = new PrintStream(full);
		refused(() -> this.service.dump("atlas", swallowingErrors));
	}

	@Test
	void theCallersStreamsStayOpen() {
		storeGuides();
		AtomicBoolean closed = new AtomicBoolean();
		ByteArrayOutputStream out = new ByteArrayOutputStream() {
			@Override
			public void close() {
				closed.set(true);
			}
		};
		this.service.dump("atlas", out);
		this.service.load(new ByteArrayInputStream(gzip(out.toByteArray())) {
			@Override
			public void close() {
				closed.set(true);
			}
		});
		assertThat(closed).isFalse();
	}

	@Test
	void aDumpReportsProgressAndCanBeCancelled() {
		storeGuides();
		List<String> steps = new ArrayList<>();
		dumpOf(PLAIN.progressListener((step, rows, fraction) -> steps.add(step)), DatasetSpec.of(Topic.class));
		assertThat(steps).isNotEmpty();
		assertMentions(refused(() -> dumpOf(PLAIN.cancelWhen(() -> true), DatasetSpec.of(Topic.class))), "cancel");
	}

}
