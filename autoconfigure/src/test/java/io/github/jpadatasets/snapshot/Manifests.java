package io.github.jpadatasets.snapshot;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

import org.springframework.core.io.ByteArrayResource;

/**
 * Snapshots that are made without the service.
 */
final class Manifests {

	static final Instant TIME = Instant.parse("2026-05-04T09:30:00Z");

	static Snapshot of(String name, Instant createdAt, ArtifactRecord... artifacts) {
		return new Snapshot(name, createdAt, Map.of("java_version", "17.0.15", "spring_boot_version", "4.2.0"), "web-1",
				false, List.of("hibernate-core==7.4.15.Final"), Map.of("env", "staging"), List.of(artifacts));
	}

	static ArtifactRecord artifact(String type, String filename, byte[] content, Map<String, Object> metadata) {
		try {
			String digest = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
			return new ArtifactRecord(type, filename, content.length, "sha256:" + digest, TIME, metadata);
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** Stores a snapshot with the one artifact {@code data.bin}. */
	static Snapshot store(SnapshotStorage storage, String name, SnapshotFormat format, Instant time, byte[] content) {
		Snapshot snapshot = of(name, time, artifact("blob", "data.bin", content, Map.of()));
		snapshot.writeTo(storage, format, Map.of("data.bin", new ByteArrayResource(content)));
		return snapshot;
	}

	static byte[] noise(int length) {
		byte[] bytes = new byte[length];
		new Random(length).nextBytes(bytes);
		return bytes;
	}

	static byte[] zip(String... namesAndContents) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
			for (int i = 0; i < namesAndContents.length; i += 2) {
				zip.putNextEntry(new ZipEntry(namesAndContents[i]));
				zip.write(namesAndContents[i + 1].getBytes(StandardCharsets.UTF_8));
			}
		}
		return bytes.toByteArray();
	}

}
