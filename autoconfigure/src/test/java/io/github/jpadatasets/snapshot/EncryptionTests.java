package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class EncryptionTests extends SiteTestSupport {

	private Path key;

	private String recipient;

	@BeforeEach
	void generateKey() {
		this.key = this.temp.resolve("key.txt");
		this.recipient = this.site.service().generateKey(this.key);
	}

	private Snapshot create() {
		return this.site.service(new NoteHandler(), "recipients=" + this.recipient).create(named("s"));
	}

	@Test
	void aKeyIsPrivateAndNeverOverwritten() throws IOException {
		String text = Files.readString(this.key);
		assertThat(text).contains("# public key: " + this.recipient + "\nAGE-SECRET-KEY-1");
		if (Files.getFileStore(this.key).supportsFileAttributeView("posix")) {
			assertThat(Files.getPosixFilePermissions(this.key)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
		}
		assertRefused(() -> this.site.service().generateKey(this.key), "never overwritten");
		assertThat(this.key).hasContent(text);
	}

	@Test
	void aServerWritesWhatItCannotRead() {
		Snapshot snapshot = create();
		assertThat(snapshot.artifacts())
			.allSatisfy((artifact) -> assertThat(this.site.place.read("s/" + artifact.filename()))
				.asString(StandardCharsets.ISO_8859_1)
				.startsWith("age-encryption.org/v1\n-> X25519 "));
		assertThat(snapshot.artifacts().get(3).checksum()).isEqualTo(Manifests
			.artifact("note", "note.txt", new NoteHandler().text.getBytes(StandardCharsets.UTF_8), Map.of())
			.checksum());
		SnapshotService server = this.site.service(new NoteHandler(), "recipients=" + this.recipient);
		assertThat(server.info("latest")).isEqualTo(snapshot);
		assertRefused(() -> server.verify("s"), "no key is configured");
		assertRefused(() -> server.restore("s"), "no key is configured");
	}

	@Test
	void eachRecipientCanReadAndAFileMayHoldSeveralKeys() throws IOException {
		Path second = this.temp.resolve("second.txt");
		Path ring = this.temp.resolve("ring.txt");
		this.site.service().generateKey(ring);
		this.site.service("recipients=" + this.recipient + ", " + this.site.service().generateKey(second))
			.create(named("s"));
		Files.writeString(ring, (Files.readString(ring) + Files.readString(second)).replace("\n", "\r\n"));
		for (Path identity : List.of(this.key, second, ring)) {
			assertThat(this.site.service("identity-file=" + identity).verify("s")).isEmpty();
		}
	}

	@Test
	void eachTroubleWithAKeyHasItsOwnMessage() throws IOException {
		create();
		Path other = this.temp.resolve("other.txt");
		SnapshotService service = this.site.service(new NoteHandler(), "identity-file=" + other);
		assertRefused(() -> service.restore("s"), "other.txt does not exist");
		service.generateKey(other);
		assertRefused(() -> service.restore("s"), "is the wrong one");
		Files.writeString(other, this.recipient);
		assertRefused(() -> service.restore("s"), "no line that begins with AGE-SECRET-KEY-");
		Files.writeString(other, Files.readString(this.key).replaceFirst("....\n$", ""));
		assertRefused(() -> service.restore("s"), "mistyped or cut off");
	}

	@Test
	void aBadRecipientIsNamedUnlessItIsASecret() throws IOException {
		assertRefused(() -> this.site.service("recipients=age1typo").create(), "\"age1typo\"", "not an age public key");
		String secret = Files.readAllLines(this.key).get(2);
		assertThatThrownBy(() -> this.site.service("recipients=" + secret).create())
			.hasMessageContaining("holds a private key")
			.hasMessageNotContaining(secret);
		assertThat(this.site.place.paths()).isEmpty();
	}

	@Test
	void everyChangedOrMissingByteIsDamageAndNeverAWrongKey() {
		Map<String, Object> manifest = create().toMap();
		manifest.put("artifacts", List.of(((List<?>) manifest.get("artifacts")).get(3)));
		this.site.place.write("s/manifest.json", Snapshot.fromMap(manifest).toJson());
		SnapshotService service = this.site.service("identity-file=" + this.key);
		assertThat(service.verify("s")).isEmpty();
		byte[] file = this.site.place.read("s/note.txt.age");
		for (int index = 0; index < file.length; index++) {
			byte[] flipped = file.clone();
			flipped[index] ^= 1;
			for (byte[] damaged : List.of(flipped, Arrays.copyOf(file, index))) {
				this.site.place.write("s/note.txt.age", damaged);
				assertThat(service.verify("s")).as("byte %d", index).containsOnlyKeys("note.txt.age");
			}
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 65352, 65536, 65537 })
	void artifactsAroundTheSizeOfAChunkComeBack(int size) {
		NoteHandler note = new NoteHandler();
		note.text = "x".repeat(size);
		SnapshotService service = this.site.service(note, "recipients=" + this.recipient, "identity-file=" + this.key);
		service.create(named("s"));
		note.text = "changed";
		service.restore("s", RestoreOptions.defaults().only("note"));
		assertThat(note.text).isEqualTo("x".repeat(size));
	}

}
