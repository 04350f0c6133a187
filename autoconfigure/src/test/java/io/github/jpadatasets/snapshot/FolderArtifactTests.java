package io.github.jpadatasets.snapshot;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

@DisabledOnOs(OS.WINDOWS)
class FolderArtifactTests extends SiteTestSupport {

	private static final RestoreOptions FILES = RestoreOptions.defaults().only("files");

	@Test
	void keepsPermissionsTimesLinksEmptyFoldersAndOddNames() throws IOException {
		Path media = this.site.media.root();
		this.site.media.write("locked/" + "long ".repeat(40) + "\\ \n.sh", "#!/bin/sh");
		this.site.media.write("empty.txt", "");
		Files.createDirectory(media.resolve("nothing here"));
		Files.createSymbolicLink(media.resolve("2026/logo"), Path.of("../logo.png"));
		Files.createSymbolicLink(media.resolve("now"), Path.of("2026"));
		Files.createSymbolicLink(media.resolve("dangling"), Path.of("gone"));
		Files.setLastModifiedTime(media.resolve("logo.png"), FileTime.fromMillis(981_173_106_123L));
		Map.of("", 02750, "logo.png", 0604, "empty.txt", 0755, "locked", 0500)
			.forEach((path, mode) -> Uncheck.run(() -> Files.setAttribute(media.resolve(path), "unix:mode", mode)));
		List<String> original = describe(media);
		SnapshotService service = this.site.service();
		service.create(named("s"));
		Files.setAttribute(media.resolve("empty.txt"), "unix:mode", 0600);
		RestoreReport.Folder report = service.restore("s", FILES).folders().get(0);
		assertThat(List.of(report.added(), report.changed(), report.unchanged(), report.removed())).containsExactly(0L,
				1L, 6L, 0L);
		assertThat(describe(media)).isEqualTo(original);
		assertThat(media.getParent().toFile().list()).containsExactly("media");
	}

	private static List<String> describe(Path root) throws IOException {
		try (Stream<Path> files = Files.walk(root)) {
			return files.sorted()
				.map((file) -> file + " "
						+ Uncheck.get(() -> Files.isSymbolicLink(file) ? Files.readSymbolicLink(file).toString()
								: Files.getAttribute(file, "unix:mode") + " "
										+ Files.getLastModifiedTime(file).toMillis()))
				.toList();
		}
	}

	@Test
	void findsAFolderThatAnotherMachineKeepsElsewhereAndCreatesIt() {
		this.site.service().create(named("s"));
		Path elsewhere = this.temp.resolve("srv/staging/media");
		SnapshotService staging = this.site.service("directories=" + elsewhere + "," + this.temp.resolve("extra"));
		staging.restore("s", FILES.dryRun());
		assertThat(this.temp.resolve("srv")).doesNotExist();
		assertThat(staging.restore("s", FILES).warnings()).singleElement()
			.asString()
			.contains("does not hold", "extra");
		assertThat(elsewhere.resolve("2026/report.txt")).hasContent("All is well");
	}

	@Test
	void neverMixesUpTwoFoldersOfOneName() {
		Place.Folder other = new Place.Folder(this.temp.resolve("private/media"));
		other.write("secret.txt", "hush");
		Snapshot snapshot = this.site.service("directories=" + this.site.media.root() + "," + other.root())
			.create(named("s"));
		assertThat(snapshot.artifacts()).extracting(ArtifactRecord::filename)
			.endsWith("media.tar.gz", "media-2.tar.gz");
		other.remove("secret.txt");
		this.site.service("directories=" + other.root() + "," + this.site.media.root()).restore("s", FILES);
		assertThat(other.paths()).containsExactly("secret.txt");
		assertRefused(() -> this.site.service("directories=" + this.temp + "/a/media," + this.temp + "/b/media")
			.restore("s", FILES), "none, or several");
	}

	@Test
	void replacesWhatAConfiguredLinkLeadsTo() throws IOException {
		Path link = Files.createSymbolicLink(this.temp.resolve("uploads"), this.site.media.root());
		SnapshotService service = this.site.service("directories=" + link);
		service.create(named("s"));
		this.site.damage();
		service.restore("s", FILES);
		assertThat(link).isSymbolicLink();
		assertThat(this.site.media.paths()).containsExactly("2026/report.txt", "logo.png");
	}

	@Test
	void refusesToPackALinkThatLeavesTheFolder() throws IOException {
		Files.createSymbolicLink(this.site.media.root().resolve("2026/up"), Path.of("../../../snapshots"));
		assertRefused(() -> this.site.service().create(), "2026/up is refused");
	}

	static Stream<Arguments> oddArchives() {
		return Stream.of(Arguments.of(List.of(file("../beside")), "entry \"../beside\" would leave"),
				Arguments.of(List.of(file("a/../../beside")), "would leave"),
				Arguments.of(List.of(link("out", "..")), "link \"out\" to \"..\" would leave"),
				Arguments.of(List.of(link("out", "here/../beside"), link("here", ".")), "link \"out\""),
				Arguments.of(List.of(link("out", ".."), file("out/beside")), "through its link \"out\""),
				Arguments.of(List.of(new TarArchiveEntry("hard", TarConstants.LF_LINK)), "\"hard\" is not a file"),
				Arguments.of(List.of(new TarArchiveEntry("pipe", TarConstants.LF_FIFO)), "\"pipe\" is not a file"),
				Arguments.of(List.of(file("a"), file("./a")), "is there twice"),
				Arguments.of(List.of(file("a"), file("b"), file("c")), "unpacked_size is 20"),
				Arguments.of(List.of(link("a", "x"), link("b", "x"), link("c", "x"), link("d", "x")), "more entries"));
	}

	@ParameterizedTest
	@MethodSource("oddArchives")
	void refusesAnArchiveThatOverstepsItsBounds(List<TarArchiveEntry> entries, String message) throws IOException {
		assertRefused(store(entries, Map.of("unpacked_size", 20, "entries", 3)), "media.tar.gz is refused", message);
	}

	@Test
	void refusesAbsoluteNamesAndLinks() throws IOException {
		Path outside = this.temp.resolve("outside");
		assertRefused(store(List.of(file(outside.toString())), Map.of("unpacked_size", 20)), "would leave");
		assertRefused(store(List.of(link("out", outside.toString())), Map.of("unpacked_size", 0)), "would leave");
		assertThat(outside).doesNotExist();
	}

	@Test
	void refusesAnArchiveWithoutABoundOrWithoutRoom() throws IOException {
		assertRefused(store(List.of(file("a")), Map.of()), "no unpacked_size");
		assertRefused(store(List.of(file("a")), Map.of("unpacked_size", Long.MAX_VALUE)), "has room for");
	}

	/** Returns the restore of a snapshot that has just these entries. */
	private Runnable store(List<TarArchiveEntry> entries, Map<String, Object> bounds) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(bytes))) {
			tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
			for (TarArchiveEntry entry : entries) {
				tar.putArchiveEntry(entry);
				tar.write(new byte[(int) entry.getSize()]);
				tar.closeArchiveEntry();
			}
		}
		Map<String, Object> metadata = new HashMap<>(bounds);
		metadata.put("path", "media");
		ArtifactRecord artifact = Manifests.artifact("files", "media.tar.gz", bytes.toByteArray(), metadata);
		this.site.place.write("odd/media.tar.gz", bytes.toByteArray());
		this.site.place.write("odd/manifest.json", Manifests.of("odd", Manifests.TIME, artifact).toJson());
		return () -> this.site.service().restore("odd");
	}

	private static TarArchiveEntry file(String name) {
		TarArchiveEntry entry = new TarArchiveEntry(name, true);
		entry.setSize(10);
		return entry;
	}

	private static TarArchiveEntry link(String name, String target) {
		TarArchiveEntry entry = new TarArchiveEntry(name, TarConstants.LF_SYMLINK);
		entry.setLinkName(target);
		return entry;
	}

}
