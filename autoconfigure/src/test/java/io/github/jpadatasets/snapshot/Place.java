package io.github.jpadatasets.snapshot;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.snapshot.storage.DefaultSnapshotStorage;
import io.github.jpadatasets.internal.snapshot.storage.S3Storages;
import io.github.jpadatasets.testsupport.S3Server;
import org.apache.commons.io.function.Uncheck;
import software.amazon.awssdk.core.sync.RequestBody;

/**
 * A folder or a bucket, seen from outside the library.
 */
interface Place {

	String location();

	List<String> properties();

	SnapshotStorage storage();

	/** Every file, hidden ones too. */
	List<String> paths();

	byte[] read(String path);

	void write(String path, byte[] content);

	void remove(String path);

	default void write(String path, String content) {
		write(path, content.getBytes(StandardCharsets.UTF_8));
	}

	default void flip(String path, int index) {
		byte[] content = read(path);
		content[Math.floorMod(index, content.length)] ^= 1;
		write(path, content);
	}

	record Folder(Path root) implements Place {

		@Override
		public String location() {
			return this.root.toString();
		}

		@Override
		public List<String> properties() {
			return List.of("datasets.snapshots.location=" + this.root);
		}

		@Override
		public SnapshotStorage storage() {
			return DefaultSnapshotStorage.inFolder(this.root);
		}

		@Override
		public List<String> paths() {
			if (!Files.exists(this.root)) {
				return List.of();
			}
			try (Stream<Path> files = Uncheck.get(() -> Files.walk(this.root))) {
				return files.filter(Files::isRegularFile)
					.map((file) -> this.root.relativize(file).toString().replace(File.separatorChar, '/'))
					.sorted()
					.toList();
			}
		}

		@Override
		public byte[] read(String path) {
			return Uncheck.get(() -> Files.readAllBytes(this.root.resolve(path)));
		}

		@Override
		public void write(String path, byte[] content) {
			Uncheck.run(() -> {
				Files.createDirectories(this.root.resolve(path).getParent());
				Files.write(this.root.resolve(path), content);
			});
		}

		@Override
		public void remove(String path) {
			Uncheck.run(() -> Files.delete(this.root.resolve(path)));
		}

	}

	record Bucket(String name) implements Place {

		private static final String PREFIX = "team/backups/";

		Bucket() {
			this(S3Server.createBucket());
		}

		@Override
		public String location() {
			return "s3://" + this.name + "/" + PREFIX;
		}

		@Override
		public List<String> properties() {
			return Stream.concat(Stream.of("datasets.snapshots.location=" + location()), S3Server.properties().stream())
				.toList();
		}

		@Override
		public SnapshotStorage storage() {
			return S3Storages.at(location(), S3Server::client);
		}

		@Override
		public List<String> paths() {
			return S3Server.client()
				.listObjectsV2Paginator((request) -> request.bucket(this.name).prefix(PREFIX))
				.contents()
				.stream()
				.map((object) -> object.key().substring(PREFIX.length()))
				.sorted()
				.toList();
		}

		@Override
		public byte[] read(String path) {
			return S3Server.client()
				.getObjectAsBytes((request) -> request.bucket(this.name).key(PREFIX + path))
				.asByteArray();
		}

		@Override
		public void write(String path, byte[] content) {
			S3Server.client()
				.putObject((request) -> request.bucket(this.name).key(PREFIX + path), RequestBody.fromBytes(content));
		}

		@Override
		public void remove(String path) {
			S3Server.client().deleteObject((request) -> request.bucket(this.name).key(PREFIX + path));
		}

		int openUploads() {
			return S3Server.client().listMultipartUploads((request) -> request.bucket(this.name)).uploads().size();
		}

	}

}
