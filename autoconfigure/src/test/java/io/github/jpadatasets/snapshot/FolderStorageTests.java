package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class FolderStorageTests extends AbstractSnapshotStorageTests {

	@TempDir
	Path temp;

	@Override
	Place.Folder place() {
		return new Place.Folder(this.temp.resolve("snapshots"));
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void onlyTheOwnerCanReadSnapshots() throws IOException {
		store("folder", SnapshotFormat.DIRECTORY, SMALL);
		store("archive", SnapshotFormat.ARCHIVE, SMALL);
		try (Stream<Path> files = Files.walk(place().root())) {
			assertThat(files).hasSize(5)
				.allSatisfy((file) -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
					.isEqualTo(Files.isDirectory(file) ? "rwx------" : "rw-------"));
		}
	}

	@Test
	@DisabledOnOs(OS.WINDOWS)
	void followsNoLink() throws IOException {
		store("real", SnapshotFormat.DIRECTORY, SMALL);
		Files.createSymbolicLink(place().root().resolve("current"), Path.of("real"));
		assertThat(storage().names()).containsExactly("real");
		assertThatThrownBy(() -> storage().delete("current")).hasMessageContaining("current is refused");
		Path data = place().root().resolve("real/data.bin");
		Files.createSymbolicLink(data, Files.move(data, this.temp.resolve("outside")));
		assertThatThrownBy(() -> data("real")).hasMessageContaining("data.bin is refused");
		storage().delete("real");
		assertThat(this.temp.resolve("outside")).hasBinaryContent(SMALL);
	}

	@Test
	void removesWhatAKilledCreateLeftADayAgo() throws IOException {
		List.of(".incomplete-1/a", ".incomplete-2/a", ".other/a").forEach((path) -> place().write(path, ""));
		for (String old : List.of(".incomplete-1/a", ".incomplete-1", ".incomplete-2", ".other/a", ".other")) {
			Files.setLastModifiedTime(place().root().resolve(old), FileTime.from(Instant.now().minusSeconds(90_000)));
		}
		store("new", SnapshotFormat.ARCHIVE, SMALL);
		assertThat(place().paths()).containsExactly(".incomplete-2/a", ".other/a", "new.zip");
	}

	@Test
	void saysWhenTheLocationIsAFile() throws IOException {
		Files.createFile(place().root());
		assertThatThrownBy(() -> storage().names()).hasMessageContaining("snapshots is not a folder");
	}

}
