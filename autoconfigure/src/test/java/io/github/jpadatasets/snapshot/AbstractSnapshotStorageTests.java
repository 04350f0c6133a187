package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

import io.github.jpadatasets.internal.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * What every storage does, in both formats.
 */
abstract class AbstractSnapshotStorageTests {

	static final byte[] SMALL = Manifests.noise(100);

	abstract Place place();

	SnapshotStorage storage() {
		return place().storage();
	}

	Snapshot store(String name, SnapshotFormat format, byte[] content) {
		return Manifests.store(storage(), name, format, Manifests.TIME, content);
	}

	byte[] data(String name) throws IOException {
		try (SnapshotStorage.Contents contents = storage().open(name).orElseThrow();
				InputStream in = contents.read("data.bin")) {
			return in.readAllBytes();
		}
	}

	@ParameterizedTest
	@EnumSource
	void keepsAndRemovesASnapshot(SnapshotFormat format) throws IOException {
		byte[] content = Manifests.noise(300_000);
		Snapshot snapshot = store("first one+1", format, content);
		store("first", format, SMALL);
		assertThat(storage().names()).containsExactlyInAnyOrder("first", "first one+1");
		assertThat(Snapshot.readFrom(storage(), "first one+1")).isEqualTo(snapshot);
		storage().delete("first");
		assertThat(data("first one+1")).isEqualTo(content);
		assertThat(place().paths()).isEqualTo((format == SnapshotFormat.ARCHIVE) ? List.of("first one+1.zip")
				: List.of("first one+1/data.bin", "first one+1/manifest.json"));
		assertThatThrownBy(() -> Snapshot.readFrom(storage(), "first")).hasMessageContaining("no snapshot \"first\"");
	}

	@ParameterizedTest
	@EnumSource
	void showsNothingBeforeTheCommitAndKeepsNothingWithoutIt(SnapshotFormat format) throws IOException {
		try (SnapshotStorage.Draft draft = storage().create("draft", format)) {
			for (String filename : List.of("data.bin", Snapshot.MANIFEST)) {
				try (OutputStream out = draft.write(filename)) {
					out.write(SMALL);
				}
			}
			assertThat(storage().names()).isEmpty();
		}
		assertThat(place().paths()).isEmpty();
	}

	@ParameterizedTest
	@EnumSource
	void neverOverwritesAName(SnapshotFormat format) throws IOException {
		store("taken", format, SMALL);
		for (SnapshotFormat other : SnapshotFormat.values()) {
			assertThatThrownBy(() -> store("taken", other, new byte[1])).hasMessageContaining("exists already");
		}
		assertThat(data("taken")).isEqualTo(SMALL);
	}

	@ParameterizedTest
	@CsvSource({ "DIRECTORY, 10", "DIRECTORY, 1100000", "ARCHIVE, 10", "ARCHIVE, 1100000" })
	void theSlowerOfTwoWritersOfOneNameFails(SnapshotFormat format, int size) throws IOException {
		try (SnapshotStorage.Draft slower = storage().create("raced", format)) {
			for (String filename : List.of("other.bin", "data.bin")) {
				try (OutputStream out = slower.write(filename)) {
					out.write(new byte[size]);
				}
			}
			store("raced", format, SMALL);
			assertThatThrownBy(() -> Manifests.of("raced", Manifests.TIME).writeTo(slower))
				.hasMessageContaining("exists already");
		}
		assertThat(data("raced")).isEqualTo(SMALL);
		assertThat(place().paths()).noneMatch((path) -> path.contains("other") || path.startsWith("."));
	}

	@ParameterizedTest
	@ValueSource(strings = { "../up", "a/b", "/top", "..", "", "a\\b", ".hidden" })
	void refusesNamesThatWouldLeaveTheFolder(String name) {
		assertThatThrownBy(() -> storage().create(name, SnapshotFormat.DIRECTORY))
			.hasMessageContaining(Json.write(name) + " is refused");
		assertThatThrownBy(() -> storage().open(name)).hasMessageContaining("is refused");
		assertThatThrownBy(() -> storage().delete(name)).hasMessageContaining("is refused");
	}

	@Test
	void refusesAFileOutsideTheDraft() throws IOException {
		try (SnapshotStorage.Draft draft = storage().create("draft", SnapshotFormat.DIRECTORY)) {
			assertThatThrownBy(() -> draft.write("../beside")).hasMessageContaining("\"../beside\" is refused");
		}
	}

	@Test
	void refusesAnArchiveWithAnEntryThatWouldLeaveIt() throws IOException {
		place().write("odd.zip", Manifests.zip(Snapshot.MANIFEST, "{}", "../beside", ""));
		assertThatThrownBy(() -> storage().open("odd")).hasMessageContaining("\"../beside\" is refused");
	}

	@Test
	void readsAFolderThatSomeoneZipped() throws IOException {
		Snapshot snapshot = Manifests.of("mailed", Manifests.TIME);
		place().write("mailed.zip", Manifests.zip("mailed/", "", "mailed/manifest.json", snapshot.toJson()));
		assertThat(Snapshot.readFrom(storage(), "mailed")).isEqualTo(snapshot);
	}

	@Test
	void tellsAnArchiveFromItsUnzippedCopy() throws IOException {
		Snapshot snapshot = store("both", SnapshotFormat.ARCHIVE, SMALL);
		place().write("both/notes.txt", "");
		assertThat(storage().names()).containsExactly("both");
		place().write("both/manifest.json", snapshot.toJson());
		assertThat(storage().names()).containsExactly("both", "both.zip");
		storage().delete("both.zip");
		assertThat(place().paths()).containsExactly("both/manifest.json", "both/notes.txt");
	}

}
