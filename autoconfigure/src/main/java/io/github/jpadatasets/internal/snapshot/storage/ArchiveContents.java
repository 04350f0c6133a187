package io.github.jpadatasets.internal.snapshot.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipException;

import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.PlainNames;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotFormat;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

import org.springframework.core.NestedExceptionUtils;

/**
 * The entries of {@code NAME.zip}, read in place. They stand at the top, or below
 * {@code NAME/} where someone zipped a snapshot's folder.
 */
final class ArchiveContents implements SnapshotStorage.Contents {

	static final String SUFFIX = ".zip";

	private final ZipFile zip;

	private final String prefix;

	private final Map<String, Long> files = new LinkedHashMap<>();

	private ArchiveContents(ZipFile zip, String prefix) throws ZipException {
		this.zip = zip;
		this.prefix = prefix;
		for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
			String name = entry.getName();
			if (entry.isUnixSymlink() || !Stream.of(name.split("/")).allMatch(PlainNames::isPlain)) {
				throw new ZipException("its entry " + Json.show(name) + " is refused: it would leave its folder");
			}
			if (name.startsWith(prefix) && !entry.isDirectory()
					&& this.files.put(name.substring(prefix.length()), entry.getSize()) != null) {
				throw new ZipException("its entry " + Json.show(name) + " is there twice");
			}
		}
	}

	/** Returns nothing for a sound zip file that is not a snapshot. */
	static Optional<SnapshotStorage.Contents> open(Store store, Store.Entry file) throws IOException {
		StoreChannel channel = new StoreChannel(store, file);
		try {
			ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).setIgnoreLocalFileHeader(true).get();
			for (String prefix : List.of("", stem(file.name()) + "/")) {
				if (zip.getEntry(prefix + Snapshot.MANIFEST) != null) {
					return Optional.of(new ArchiveContents(zip, prefix));
				}
			}
			zip.close();
			return Optional.empty();
		}
		catch (IOException | IllegalArgumentException ex) {
			channel.close();
			throw new IOException(file.name() + " is not a sound zip file: "
					+ NestedExceptionUtils.getMostSpecificCause(ex).getMessage(), ex);
		}
	}

	static String stem(String filename) {
		return filename.substring(0, filename.length() - SUFFIX.length());
	}

	@Override
	public SnapshotFormat format() {
		return SnapshotFormat.ARCHIVE;
	}

	@Override
	public Map<String, Long> files() {
		return Collections.unmodifiableMap(this.files);
	}

	@Override
	public InputStream read(String filename) throws IOException {
		if (!this.files.containsKey(filename)) {
			throw new NoSuchFileException(filename);
		}
		try {
			return this.zip.getInputStream(this.zip.getEntry(this.prefix + filename));
		}
		catch (IllegalArgumentException ex) {
			throw new IOException(ex.getMessage(), ex);
		}
	}

	@Override
	public void close() throws IOException {
		this.zip.close();
	}

}
