package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.snapshot.storage.LocalFiles;
import io.github.jpadatasets.internal.snapshot.storage.SnapshotNames;
import io.github.jpadatasets.internal.snapshot.storage.StorageException;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.PruneOptions;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotFormat;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import io.github.jpadatasets.snapshot.StoredSnapshot;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Finds the snapshots of a storage, and orders them by the time in their manifests.
 */
final class Catalog {

	private static final Comparator<StoredSnapshot> NEWEST_FIRST = Comparator
		.comparing((StoredSnapshot stored) -> stored.manifest().map(Snapshot::createdAt).orElse(Instant.MIN))
		.thenComparing(StoredSnapshot::name)
		.reversed();

	private static final Log LOGGER = LogFactory.getLog(Catalog.class);

	private final SnapshotStorage storage;

	Catalog(SnapshotStorage storage) {
		this.storage = storage;
	}

	List<StoredSnapshot> list() throws IOException {
		return entries().stream().map(StoredSnapshot.class::cast).toList();
	}

	private List<Entry> entries() throws IOException {
		return this.storage.names()
			.stream()
			// Whoever deleted an entry of that name would hit the newest snapshot
			.filter((name) -> !name.equals(SnapshotService.LATEST))
			.flatMap((name) -> find(name).stream())
			.sorted(NEWEST_FIRST)
			.toList();
	}

	private Optional<Entry> find(String name) {
		Optional<SnapshotFormat> format = Optional.empty();
		try (SnapshotStorage.Contents contents = this.storage.open(name).orElse(null)) {
			if (contents == null) {
				return Optional.empty();
			}
			format = Optional.of(contents.format());
			Snapshot manifest = Snapshot.readFrom(contents);
			return Optional
				.of(new Entry(name, format, Optional.of(manifest), damage(manifest, contents.files()), null));
		}
		catch (IOException | DatasetException ex) {
			return Optional.of(new Entry(name, format, Optional.empty(), Optional.of(LocalFiles.explain(ex)),
					(ex instanceof StorageException failure) ? failure : null));
		}
	}

	private static Optional<String> damage(Snapshot manifest, Map<String, Long> files) {
		for (ArtifactRecord artifact : manifest.artifacts()) {
			Long size = files.get(artifact.filename());
			if (size == null) {
				return Optional.of(artifact.filename() + " is missing");
			}
			if (manifest.encrypted() ? size <= artifact.size() : size != artifact.size()) {
				return Optional.of(artifact.filename() + ": " + CheckedArtifactStream.wrongSize(artifact, size));
			}
		}
		return Optional.empty();
	}

	StoredSnapshot get(String name) throws IOException {
		if (name.equals(SnapshotService.LATEST)) {
			return latest();
		}
		SnapshotNames.requireAddressable(name);
		Entry entry = find(name).orElse(null);
		if (entry == null) {
			throw notFound(name);
		}
		entry.requireReachable();
		return entry;
	}

	private StoredSnapshot latest() throws IOException {
		List<Entry> entries = entries();
		// One that the storage fails to hand out just now may be the newest
		entries.forEach(Entry::requireReachable);
		if (entries.isEmpty() || entries.get(0).manifest().isEmpty()) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"There is no " + (entries.isEmpty() ? "" : "readable ") + "snapshot in " + this.storage.location()
							+ ". " + Advice.option("SnapshotService.create") + " takes one.");
		}
		entries.stream()
			.filter((entry) -> entry.failure() != null)
			.forEach((entry) -> LOGGER.warn("The snapshot " + entry.name() + " is archived, and so does not count for "
					+ SnapshotService.LATEST));
		return entries.get(0);
	}

	DatasetException notFound(String name) throws IOException {
		List<String> others = this.storage.names().stream().filter((other) -> !other.equals(name)).toList();
		return new DatasetException(Reason.BAD_REQUEST,
				"There is no snapshot " + Json.show(name) + " in " + this.storage.location() + "."
						+ Texts.nearest(name, others)
							.filter((near) -> find(near).isPresent())
							.map((near) -> " Did you mean \"" + near + "\"?")
							.orElse(" " + Advice.option("SnapshotService.list") + " shows them."));
	}

	/** Returns the sound snapshots that no rule keeps. */
	List<StoredSnapshot> expired(PruneOptions rules, Instant now) throws IOException {
		Integer keep = rules.getKeep();
		Duration age = rules.getOlderThan();
		if (keep == null && age == null) {
			throw new DatasetUsageException("Pruning needs a rule: " + Advice.option("PruneOptions.keep") + ", "
					+ Advice.option("PruneOptions.olderThan") + ", or both.");
		}
		return list().stream()
			.filter((stored) -> stored.damage().isEmpty())
			.skip((keep != null) ? keep : 0)
			.filter((stored) -> age == null
					|| Duration.between(stored.manifest().orElseThrow().createdAt(), now).compareTo(age) > 0)
			.toList();
	}

	private record Entry(String name, Optional<SnapshotFormat> format, Optional<Snapshot> manifest,
			Optional<String> damage, @Nullable StorageException failure) implements StoredSnapshot {

		void requireReachable() {
			if (this.failure != null && !this.failure.isArchived()) {
				throw this.failure;
			}
		}

	}

}
