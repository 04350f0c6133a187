package io.github.jpadatasets.snapshot;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The one suite for a folder and S3, as directory and archive, plain and encrypted.
 */
@ParameterizedClass(name = "on S3: {0}, {1}, encrypted: {2}")
@CsvSource({ "false, DIRECTORY, false", "false, DIRECTORY, true", "false, ARCHIVE, false", "false, ARCHIVE, true",
		"true, DIRECTORY, false", "true, DIRECTORY, true", "true, ARCHIVE, false", "true, ARCHIVE, true" })
class RoundTripTests extends SiteTestSupport {

	@Parameter(0)
	boolean onS3;

	@Parameter(1)
	SnapshotFormat format;

	@Parameter(2)
	boolean encrypted;

	@Override
	Place place() {
		return this.onS3 ? new Place.Bucket() : super.place();
	}

	private SnapshotService service(ArtifactHandler handler) {
		if (!this.encrypted) {
			return this.site.service(handler);
		}
		Path key = this.temp.resolve("key.txt");
		return this.site.service(handler, "recipients=" + this.site.service().generateKey(key), "identity-file=" + key);
	}

	@Test
	void bringsBackTablesAndFiles() {
		NoteHandler note = new NoteHandler();
		SnapshotService service = service(note);
		List<Object> original = this.site.state();
		Snapshot snapshot = service.create(named("s").format(this.format));
		assertThat(snapshot.encrypted()).isEqualTo(this.encrypted);
		assertThat(service.info("latest")).isEqualTo(snapshot);
		assertThat(service.list()).singleElement().satisfies((stored) -> {
			assertThat(stored.format()).contains(this.format);
			assertThat(stored.damage()).isEmpty();
		});
		assertThat(service.verify("s")).isEmpty();
		assertThat(service.check("s")).isEmpty();
		assertThat(this.site.place.paths().stream().map(this::storedText).anyMatch((text) -> text.contains(note.text)))
			.isNotEqualTo(this.encrypted);
		this.site.damage();
		note.text = "changed";
		service.restore("s");
		assertThat(this.site.state()).isEqualTo(original);
		assertThat(note.text).isEqualTo(new NoteHandler().text);
		service.delete("s");
		assertThat(this.site.place.paths()).isEmpty();
	}

	@Test
	void aFlippedByteInAnyArtifactStopsTheRestore() {
		NoteHandler note = new NoteHandler();
		SnapshotService service = service(note);
		Snapshot snapshot = service.create(named("s").format(this.format));
		this.site.damage();
		note.text = "changed";
		assertThat(snapshot.artifacts()).extracting(ArtifactRecord::type)
			.containsExactly("database", "signature", "files", "note");
		for (ArtifactRecord artifact : snapshot.artifacts()) {
			String path = (this.format == SnapshotFormat.ARCHIVE) ? "s.zip" : "s/" + artifact.filename();
			// In an archive, the content follows the entry's name and a block header
			int start = (this.format == SnapshotFormat.ARCHIVE)
					? storedText(path).indexOf(artifact.filename()) + artifact.filename().length() + 5 : 0;
			int index = start + (int) Math.min(artifact.size() / 2, 400);
			this.site.place.flip(path, index);
			assertThat(service.verify("s")).containsOnlyKeys(artifact.filename());
			assertRefused(() -> service.restore("s"), "is damaged", artifact.filename());
			this.site.place.flip(path, index);
		}
		assertThat(note.text).isEqualTo("changed");
	}

	private String storedText(String path) {
		return new String(this.site.place.read(path), StandardCharsets.ISO_8859_1);
	}

}
