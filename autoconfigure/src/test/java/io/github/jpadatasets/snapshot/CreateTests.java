package io.github.jpadatasets.snapshot;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.GZIPInputStream;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.testsupport.S3Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.SpringBootVersion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class CreateTests extends SiteTestSupport {

	@Test
	void theManifestDescribesTheApplicationAndEachFile() throws IOException {
		Snapshot snapshot = this.site.service().create(SnapshotOptions.defaults().metadata("env", "staging"));
		assertThat(snapshot.name()).matches("\\d{4}-\\d\\d-\\d\\d_\\d\\d-\\d\\d-\\d\\d-UTC");
		assertThat(snapshot.metadata()).isEqualTo(Map.of("env", "staging"));
		assertThat(snapshot.versions()).containsEntry("spring_boot_version", SpringBootVersion.getVersion());
		assertThat(snapshot.dependencies()).contains("hibernate-core==" + org.hibernate.Version.getVersionString());
		assertThat(snapshot.toJson()).doesNotContain("jdbc:", "password");
		assertThat(snapshot.artifacts()).extracting(ArtifactRecord::filename)
			.containsExactly("default.json.gz", "default.signature.json", "media.tar.gz");
		for (ArtifactRecord artifact : snapshot.artifacts()) {
			byte[] file = this.site.place.read(snapshot.name() + "/" + artifact.filename());
			assertThat(artifact).usingRecursiveComparison()
				.comparingOnlyFields("size", "checksum")
				.isEqualTo(Manifests.artifact("any", "any", file, Map.of()));
		}
		byte[] dump = new GZIPInputStream(
				new ByteArrayInputStream(this.site.place.read(snapshot.name() + "/default.json.gz")))
			.readAllBytes();
		assertThat(new String(dump, StandardCharsets.UTF_8)).contains("\"delete_missing\": true", "Zürichsee");
		assertThat(snapshot.artifacts().get(0).metadata()).containsEntry("database", "default")
			.containsEntry("unpacked_size", (long) dump.length);
	}

	@Test
	void snapshotsWithinOneSecondGetNamesOfTheirOwn() {
		SnapshotService service = this.site.service();
		DateTimeFormatter time = DateTimeFormatter.ofPattern("uuuu-MM-dd_HH-mm-ss").withZone(ZoneOffset.UTC);
		for (int second = 0; second < 120; second++) {
			this.site.place.write(time.format(Instant.now().plusSeconds(second - 2)) + "-UTC/taken", "");
		}
		assertThat(service.create().name()).endsWith("-UTC-2");
	}

	@ParameterizedTest
	@ValueSource(strings = { "../up", "latest", "a.zip", "-rf", "a:b", "" })
	void refusesNamesThatCouldNotBeUsedLater(String name) {
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> this.site.service().create(named(name)))
			.withMessageContaining("\"" + name + "\" is refused");
		assertThat(this.site.place.paths()).isEmpty();
	}

	@Test
	void refusesADatasetThatMakesCopies() {
		assertRefused(() -> this.site.service().create(named("s").datasets("topics:1", "copies")), "\"copies\"",
				"save_as_new");
		assertThat(this.site.place.paths()).isEmpty();
	}

	@Test
	void aFailureOrCancellationLeavesNothing() {
		assertRefused(() -> this.site.service(new NoteHandler() {
			@Override
			public Map<String, Object> write(OutputStream out) throws IOException {
				throw new IOException("The index is locked");
			}
		}).create(), "The index is locked");
		AtomicBoolean packing = new AtomicBoolean();
		DumpOptions cancelled = DumpOptions.defaults()
			.progressListener((step, rows, fraction) -> packing.compareAndSet(false, step.startsWith("Packing")))
			.cancelWhen(packing::get);
		assertRefused(() -> this.site.service().create(named("s").dumpOptions(cancelled)), "Cancelled");
		assertThat(this.site.place.paths()).isEmpty();
	}

	@Test
	void refusesAHandlerThatTakesAnotherArtifactsPlace() {
		for (String name : List.of("media.tar.gz", "manifest.json", "../note.txt")) {
			assertRefused(() -> this.site.service(new NoteHandler() {
				@Override
				public String filename() {
					return name;
				}
			}).create(), "artifact name \"" + name + "\"");
		}
	}

	@Test
	void refusesFoldersThatARestoreCouldNotReplace() {
		Path media = this.site.media.root();
		assertRefused(() -> this.site.service("directories=" + media + "-typo").create(), "media-typo", "not a folder");
		assertRefused(() -> this.site.service("location=" + media + "/snapshots").create(), "holds the snapshots");
		assertRefused(() -> this.site.service("identity-file=" + media + "/key").create(), "holds the private key");
		assertRefused(() -> this.site.service("directories=" + media + "," + media + "/2026").create(),
				"only the first");
	}

	@Test
	void aCreateThatIsKilledLeavesNothingToList() throws Exception {
		Place.Bucket bucket = new Place.Bucket();
		Process process = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), StalledCreate.class.getName(),
				this.site.place.location(), bucket.location(), S3Server.endpoint().toString())
			.redirectErrorStream(true)
			.start();
		try (BufferedReader output = process.inputReader()) {
			StringBuilder log = new StringBuilder();
			assertThat(output.lines().peek(log::append).anyMatch(StalledCreate.READY::equals)).as(log::toString)
				.isTrue();
		}
		finally {
			process.destroyForcibly().waitFor();
		}
		assertThat(this.site.place.paths()).anyMatch((path) -> path.endsWith("default.json.gz"));
		assertThat(bucket.openUploads()).isOne();
		for (Place place : List.of(this.site.place, bucket)) {
			SnapshotService service = this.site.service(place.properties().toArray(String[]::new));
			assertThat(service.list()).isEmpty();
			for (SnapshotFormat format : SnapshotFormat.values()) {
				assertThat(service.verify(service.create(named(format.name()).format(format)).name())).isEmpty();
			}
		}
	}

}
