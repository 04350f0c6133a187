package io.github.jpadatasets.snapshot;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class SnapshotTests {

	private static final String MANIFEST = """
			{"version": "1", "name": "2026-05-04_09-30-00-UTC", "created_at": "2026-05-04T09:30:00+00:00",
			 "spring_boot_version": "4.2.0", "java_version": "17.0.15", "hostname": "web-1", "encrypted": false,
			 "dependencies": ["hibernate-core==7.4.15.Final"], "metadata": {"env": "staging"},
			 "artifacts": [{"type": "database", "filename": "default.json.gz", "size": 48211, "checksum": "sha256:ab",
			                "created_at": "2026-05-04T09:30:02+00:00", "metadata": {"database": "default"}}]}
			""";

	@Test
	void writesExactlyTheKeysThatItReadsInTheirOrder() {
		Snapshot snapshot = Snapshot.fromJson(MANIFEST);
		assertThat(snapshot).isEqualTo(Manifests.of("2026-05-04_09-30-00-UTC", Manifests.TIME,
				new ArtifactRecord("database", "default.json.gz", 48211, "sha256:ab", Manifests.TIME.plusSeconds(2),
						Map.of("database", "default"))));
		assertThat(Json.write(Json.parse(snapshot.toJson()))).isEqualTo(Json.write(Json.parse(MANIFEST)));
	}

	@Test
	void readsBackEqualFromMapsAndJson() {
		ArtifactRecord artifact = new ArtifactRecord("index", "ü \"1\".bin", 1L << 40, "sha256:00",
				Instant.parse("2026-01-02T03:04:05.000678Z"),
				Map.of("n", 7, "ratio", 0.5, "deep", List.of(Map.of("a", 1))));
		Snapshot snapshot = Manifests.of("nightly", Manifests.TIME, artifact);
		assertThat(ArtifactRecord.fromMap(artifact.toMap())).isEqualTo(artifact);
		assertThat(ArtifactRecord.fromJson(artifact.toJson())).isEqualTo(artifact);
		assertThat(Snapshot.fromMap(snapshot.toMap())).isEqualTo(snapshot);
		assertThat(Snapshot.fromJson("\uFEFF" + snapshot.toJson())).isEqualTo(snapshot);
	}

	@Test
	void isImmutableAllTheWayDown() {
		List<String> given = new ArrayList<>(List.of("a"));
		ArtifactRecord artifact = Manifests.artifact("index", "a", new byte[0], Map.of("list", given));
		given.add("b");
		assertThat(artifact.metadata()).isUnmodifiable().containsEntry("list", List.of("a"));
		assertThat((List<?>) artifact.metadata().get("list")).isUnmodifiable();
	}

	@Test
	void keepsTheKeysOfDjangoSnapshots() {
		String django = MANIFEST.replace("spring_boot_version", "django_version")
			.replace("java_version", "python_version")
			.replace("dependencies", "pip");
		Snapshot snapshot = Snapshot.fromJson(django);
		assertThat(snapshot.isFromDjango()).isTrue();
		assertThat(Json.parse(snapshot.toJson())).isEqualTo(Json.parse(django));
	}

	@ParameterizedTest
	@ValueSource(strings = { "2026-05-04T11:30:00+02:00", "2026-05-04T09:30:00Z", "2026-05-04T09:30:00.000000" })
	void readsTimesWithAnyOffsetOrNone(String time) {
		assertThat(Snapshot.fromJson(MANIFEST.replace("2026-05-04T09:30:00+00:00", time)).createdAt())
			.isEqualTo(Manifests.TIME);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			"version": "1"            | "version": "7"    | unknown version "7"
			"version": "1",           | ''                | has no "version"
			"artifacts"               | "artefacts"       | has no "artifacts"
			48211                     | "big"             | "big" as "size", which must be a whole number
			48211                     | -1                | negative size
			false                     | "no"              | "no" as "encrypted"
			2026-05-04T09:30:00+00:00 | yesterday         | "yesterday" as "created_at"
			2026-05-04_09-30-00-UTC   | ../up             | name "../up" is refused
			default.json.gz           | ../../dump.gz     | name "../../dump.gz" is refused
			default.json.gz           | /dump.gz          | name "/dump.gz" is refused
			default.json.gz           | ..\\\\dump.gz     | is refused
			default.json.gz           | C:dump.gz         | is refused
			default.json.gz           | ..                | is refused
			default.json.gz           | manifest.json     | is refused
			}}]}                      | }}]               | not valid JSON: line
			""")
	void namesWhatIsWrong(String good, String bad, String message) {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> Snapshot.fromJson(MANIFEST.replace(good, bad)))
			.withMessageContaining(message);
	}

	@Test
	void refusesTwoArtifactsInOneFile() {
		ArtifactRecord artifact = Manifests.artifact("index", "a.bin", new byte[0], Map.of());
		assertThatThrownBy(() -> Manifests.of("twice", Manifests.TIME, artifact, artifact))
			.hasMessageContaining("a.bin twice");
	}

}
