package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.snapshot.storage.SnapshotNames;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.snapshot.ArtifactHandler;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Takes a snapshot: streams each artifact into a draft, and commits it with the manifest.
 */
final class SnapshotCreator {

	private static final DateTimeFormatter TIME_AS_NAME = DateTimeFormatter
		.ofPattern("uuuu-MM-dd_HH-mm-ss'-UTC'", Locale.ROOT)
		.withZone(ZoneOffset.UTC);

	private static final Set<String> OWN_TYPES = Set.of(ArtifactRecord.DATABASE, ArtifactRecord.SIGNATURE,
			ArtifactRecord.FILES, DumpWithMemory.TYPE);

	private static final Log LOGGER = LogFactory.getLog(SnapshotCreator.class);

	private final SnapshotStorage storage;

	private final DatabaseArtifacts database;

	private final SnapshotSettings settings;

	private final Set<String> namesUnderWay = ConcurrentHashMap.newKeySet();

	SnapshotCreator(SnapshotStorage storage, DatabaseArtifacts database, SnapshotSettings settings) {
		this.storage = storage;
		this.database = database;
		this.settings = settings;
	}

	Snapshot create(SnapshotOptions options) throws IOException {
		Instant now = this.settings.clock().instant();
		this.database.requireRestorable(options.getDatasets());
		String name = options.getName();
		if (name != null) {
			SnapshotNames.requireNew(name);
			return create(name, now, options);
		}
		name = reserveName(TIME_AS_NAME.format(now));
		try {
			return create(name, now, options);
		}
		finally {
			this.namesUnderWay.remove(name);
		}
	}

	/** Numbers the snapshots that are begun within one second. */
	private String reserveName(String time) throws IOException {
		for (int number = 1;; number++) {
			String name = (number == 1) ? time : time + "-" + number;
			if (this.namesUnderWay.add(name)) {
				if (!this.storage.names().contains(name)) {
					return name;
				}
				this.namesUnderWay.remove(name);
			}
		}
	}

	private Snapshot create(String name, Instant now, SnapshotOptions options) throws IOException {
		Consumer<String> warnings = Objects.requireNonNullElse(options.getWarningListener(), LOGGER::warn);
		Progress progress = new Progress(options.getDumpOptions().getProgressListener(),
				options.getDumpOptions().getCancelWhen());
		Map<String, Path> folders = new LinkedHashMap<>();
		for (Path folder : this.settings.folders().all()) {
			folders.put(Folders.text(folder), Folders.existing(folder));
		}
		try (SnapshotStorage.Draft draft = this.storage.create(name, options.getFormat())) {
			ArtifactWriter writer = new ArtifactWriter(draft, this.settings.keys(), this.settings.clock());
			Map<String, @Nullable Object> metadata = new LinkedHashMap<>(options.getMetadata());
			Map<String, Object> facts = this.database.write(writer, options, warnings);
			metadata.putAll(facts);
			if (facts.containsKey(DatabaseArtifacts.MASKED)) {
				warnOfUnmaskable(folders.keySet(), warnings);
			}
			else {
				for (Map.Entry<String, Path> folder : folders.entrySet()) {
					addFolder(writer, folder.getKey(), new FolderPacker(folder.getValue(), progress, warnings));
				}
				for (ArtifactHandler handler : this.settings.handlers().get()) {
					addCustom(writer, handler);
				}
			}
			progress.checkCancelled();
			Snapshot snapshot = new Snapshot(name, now, Platform.versions(), Platform.hostname(),
					this.settings.keys().encrypts(), Platform.dependencies(this.settings.classLoader()), metadata,
					writer.records());
			snapshot.writeTo(draft);
			return snapshot;
		}
	}

	/**
	 * No rule reaches into files, and a snapshot that says it is masked must not leak.
	 */
	private void warnOfUnmaskable(Set<String> folders, Consumer<String> warnings) {
		List<String> leftOut = Stream
			.concat(folders.stream(), this.settings.handlers().get().stream().map(ArtifactHandler::filename))
			.toList();
		if (!leftOut.isEmpty()) {
			warnings.accept("Files cannot be masked, so this masked snapshot leaves out " + Texts.list(leftOut) + ".");
		}
	}

	private static void addFolder(ArtifactWriter writer, String path, FolderPacker packer) throws IOException {
		String stem = Folders.lastName(path).replaceAll("^\\.+|[^\\w.-]", "_");
		writer.add(ArtifactRecord.FILES, writer.freeName(stem, ".tar.gz"), (out) -> {
			Map<String, Object> metadata = new LinkedHashMap<>(Map.of(Folders.PATH, path));
			metadata.putAll(packer.pack(out));
			return metadata;
		});
	}

	private static void addCustom(ArtifactWriter writer, ArtifactHandler handler) throws IOException {
		if (OWN_TYPES.contains(handler.type())) {
			throw new DatasetException(Reason.BAD_CONFIGURATION, handler.getClass().getName()
					+ " has the artifact type \"" + handler.type() + "\", which is the library's. Choose another.");
		}
		writer.add(handler.type(), handler.filename(), handler::write);
	}

}
