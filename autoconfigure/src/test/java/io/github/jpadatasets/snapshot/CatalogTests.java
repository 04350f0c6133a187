package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetUsageException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class CatalogTests extends SiteTestSupport {

	private static final PruneOptions RULES = PruneOptions.defaults();

	private SnapshotService service;

	@BeforeEach
	void storeSnapshotsWhoseNamesSayNothingOfTheirAge() {
		this.service = this.site.service();
		store("a", 40, SnapshotFormat.ARCHIVE);
		store("b", 1, SnapshotFormat.DIRECTORY);
		store("c", 50, SnapshotFormat.DIRECTORY);
		store("d", 20, SnapshotFormat.ARCHIVE);
	}

	private void store(String name, int daysOld, SnapshotFormat format) {
		Manifests.store(this.site.place.storage(), name, format, Instant.now().minus(Duration.ofDays(daysOld)),
				new byte[10]);
	}

	private static String names(List<StoredSnapshot> snapshots) {
		return snapshots.stream().map(StoredSnapshot::name).collect(Collectors.joining(" "));
	}

	@Test
	void listAndLatestGoByCreatedAt() {
		assertThat(names(this.service.list())).isEqualTo("b d a c");
		assertThat(this.service.get("latest").name()).isEqualTo("b");
		assertRefused(() -> this.site.service("location=" + this.temp.resolve("none")).info("latest"),
				"no snapshot in");
		assertRefused(() -> this.service.delete("no-such-one"), "no snapshot \"no-such-one\"");
	}

	@ParameterizedTest
	@CsvSource({ "2, , a c, b d", ", 10, d a c, b", "3, 10, c, b d a", "1, 45, c, b d a", "9, , '', b d a c" })
	void pruneRemovesWhatNoRuleKeeps(Integer keep, Integer days, String removed, String left) {
		PruneOptions rules = (keep != null) ? RULES.keep(keep) : RULES;
		rules = (days != null) ? rules.olderThan(Duration.ofDays(days)) : rules;
		assertThat(names(this.service.prune(rules.dryRun()))).isEqualTo(removed);
		assertThat(this.service.list()).hasSize(4);
		assertThat(names(this.service.prune(rules))).isEqualTo(removed);
		assertThat(names(this.service.list())).isEqualTo(left);
	}

	@Test
	void pruneNeedsARule() {
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> this.service.prune(RULES))
			.withMessageContaining("needs a rule");
	}

	@Test
	void whatIsNoSnapshotIsNeitherListedNorRemoved() throws IOException {
		this.site.place.write("notes.txt", "");
		this.site.place.write("photos/cat.jpg", "");
		this.site.place.write("sources.zip", Manifests.zip("Main.java", ""));
		assertThat(names(this.service.prune(RULES.keep(0)))).isEqualTo("b d a c");
		assertRefused(() -> this.service.delete("photos"), "no snapshot");
		assertRefused(() -> this.service.delete("sources"), "no snapshot");
		assertThat(this.site.place.paths()).containsExactly("notes.txt", "photos/cat.jpg", "sources.zip");
	}

	@Test
	void damagedSnapshotsAreMarkedAndNeverPushOutSoundOnes() {
		this.site.place.remove("b/data.bin");
		this.site.place.write("a.zip", Arrays.copyOf(this.site.place.read("a.zip"), 200));
		this.site.place.write("cut/manifest.json", "{\"version\": ");
		this.site.place.write("future/manifest.json", "{\"version\": \"2\"}");
		assertThat(this.service.list()).extracting((stored) -> stored.name() + ": " + stored.damage().orElse("sound"))
			.zipSatisfy(List.of("b: data.bin is missing", "d: sound", "c: sound",
					"future: The manifest has the unknown version \"2\"", "cut: The manifest is not valid JSON",
					"a: a.zip is not a sound zip file"), (found, start) -> assertThat(found).startsWith(start));
		assertRefused(() -> this.service.info("future"), "future cannot be read", "unknown version \"2\"");
		assertThat(names(this.service.prune(RULES.keep(1)))).isEqualTo("c");
		List.of("a", "b", "cut", "future").forEach(this.service::delete);
		assertThat(this.site.place.paths()).containsExactly("d.zip");
	}

	@Test
	void noChangedByteOfAnArchiveStopsTheListOrPassesForItsArtifact() {
		List.of("b", "c", "d").forEach(this.service::delete);
		byte[] archive = this.site.place.read("a.zip");
		for (int index = 0; index < archive.length; index++) {
			byte[] damaged = archive.clone();
			damaged[index] ^= (byte) 0x81;
			this.site.place.write("a.zip", damaged);
			for (StoredSnapshot stored : this.service.list()) {
				if (stored.damage().isEmpty() && this.service.verify("a").isEmpty()) {
					assertThat(Arrays.copyOfRange(damaged, 43, 53)).isEqualTo(new byte[10]);
				}
			}
		}
	}

	@Test
	void aCopyIsAddressedByItsOwnName() {
		this.site.place.write("copy.zip", this.site.place.read("a.zip"));
		this.site.place.write("latest.zip", this.site.place.read("a.zip"));
		assertThat(names(this.service.prune(RULES.keep(2)))).isEqualTo("latest.zip copy a c");
		assertThat(names(this.service.list())).isEqualTo("b d");
	}

}
