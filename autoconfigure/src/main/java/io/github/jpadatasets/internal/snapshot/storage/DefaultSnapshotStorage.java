package io.github.jpadatasets.internal.snapshot.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.dump.Contents;
import io.github.jpadatasets.internal.support.PlainNames;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotFormat;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.SnapshotStorage;

/**
 * Lays snapshots out in a store, as {@code NAME/} or {@code NAME.zip}. Where someone
 * unzipped an archive beside itself, {@code NAME} is the folder and {@code NAME.zip} the
 * archive.
 */
public final class DefaultSnapshotStorage implements SnapshotStorage {

	private final Store store;

	DefaultSnapshotStorage(Store store) {
		this.store = store;
	}

	public static SnapshotStorage inFolder(Path folder) {
		return new DefaultSnapshotStorage(new FolderStore(folder));
	}

	@Override
	public String location() {
		return this.store.location();
	}

	@Override
	public List<String> names() {
		List<Store.Entry> entries = this.store.list("")
			.stream()
			.filter((entry) -> PlainNames.isPlain(entry.name()) && !entry.name().startsWith("."))
			.toList();
		Set<String> names = new TreeSet<>();
		entries.stream().filter(Store.Entry::folder).forEach((folder) -> names.add(folder.name()));
		for (Store.Entry file : entries) {
			if (!file.folder() && file.name().endsWith(ArchiveContents.SUFFIX)) {
				String stem = ArchiveContents.stem(file.name());
				boolean shadowed = stem.equals(SnapshotService.LATEST)
						|| (names.contains(stem) && openFolder(stem).isPresent());
				names.add(shadowed ? file.name() : stem);
			}
		}
		return List.copyOf(names);
	}

	@Override
	public Optional<Contents> open(String name) throws IOException {
		Optional<Contents> folder = openFolder(name);
		Optional<Store.Entry> archive = folder.isPresent() ? Optional.empty() : findArchive(name);
		if (folder.isEmpty() && archive.isEmpty() && this.store.isLeftOver(name)) {
			throw new IOException("its creation was broken off, so it has no manifest");
		}
		return archive.isPresent() ? ArchiveContents.open(this.store, archive.get()) : folder;
	}

	private Optional<Contents> openFolder(String name) {
		SnapshotNames.requireAddressable(name);
		if (this.store.find(name).stream().noneMatch(Store.Entry::folder)) {
			return Optional.empty();
		}
		Map<String, Long> files = this.store.list(name)
			.stream()
			.filter((entry) -> !entry.folder())
			.collect(Collectors.toUnmodifiableMap(Store.Entry::name, Store.Entry::size, (first, second) -> first));
		return files.containsKey(Snapshot.MANIFEST) ? Optional.of(new FolderContents(this.store, name, files))
				: Optional.empty();
	}

	private Optional<Store.Entry> findArchive(String name) {
		Optional<Store.Entry> archive = findFile(name + ArchiveContents.SUFFIX);
		return (archive.isEmpty() && name.endsWith(ArchiveContents.SUFFIX)) ? findFile(name) : archive;
	}

	private Optional<Store.Entry> findFile(String name) {
		return this.store.find(name).stream().filter((entry) -> !entry.folder()).findFirst();
	}

	@Override
	public Draft create(String name, SnapshotFormat format) {
		SnapshotNames.requireAddressable(name);
		String archiveName = name + ArchiveContents.SUFFIX;
		for (String taken : List.of(name, archiveName)) {
			if (!this.store.find(taken).isEmpty()) {
				throw StorageException.taken(taken, location());
			}
		}
		return new CheckedDraft((format == SnapshotFormat.DIRECTORY) ? this.store.begin(name, true)
				: new ArchiveDraft(this.store.begin(archiveName, false), archiveName));
	}

	@Override
	public void delete(String name) throws IOException {
		if (openFolder(name).isPresent() || (findArchive(name).isEmpty() && this.store.isLeftOver(name))) {
			this.store.delete(new Store.Entry(name, true, 0));
		}
		else {
			this.store.delete(findArchive(name).orElseThrow(() -> new NoSuchFileException(name)));
		}
	}

	private record FolderContents(Store store, String name, Map<String, Long> files) implements Contents {

		@Override
		public SnapshotFormat format() {
			return SnapshotFormat.DIRECTORY;
		}

		@Override
		public InputStream read(String filename) throws IOException {
			if (!this.files.containsKey(filename)) {
				throw new NoSuchFileException(filename);
			}
			return this.store.read(this.name + "/" + filename, 0);
		}

		@Override
		public void close() {
		}

	}

	private record CheckedDraft(Draft target) implements Draft {

		@Override
		public OutputStream write(String filename) throws IOException {
			if (!PlainNames.isPlain(filename)) {
				throw new DatasetException(Reason.BAD_REQUEST, PlainNames.refusal("artifact name", filename));
			}
			return this.target.write(filename);
		}

		@Override
		public void commit() throws IOException {
			this.target.commit();
		}

		@Override
		public void close() throws IOException {
			this.target.close();
		}

	}

}
