package io.github.jpadatasets.internal.snapshot.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StreamUtils;

/**
 * Streams a snapshot's files into one zip file.
 */
final class ArchiveDraft implements SnapshotStorage.Draft {

	private final SnapshotStorage.Draft target;

	private final String archiveName;

	private @Nullable ZipOutputStream zip;

	ArchiveDraft(SnapshotStorage.Draft target, String archiveName) {
		this.target = target;
		this.archiveName = archiveName;
	}

	@Override
	public OutputStream write(String filename) throws IOException {
		if (this.zip == null) {
			this.zip = new ZipOutputStream(this.target.write(this.archiveName));
			// Artifacts are compressed or encrypted already
			this.zip.setLevel(Deflater.NO_COMPRESSION);
		}
		this.zip.putNextEntry(new ZipEntry(filename));
		return StreamUtils.nonClosing(this.zip);
	}

	@Override
	public void commit() throws IOException {
		Assert.state(this.zip != null, "A snapshot needs a manifest");
		this.zip.close();
		this.target.commit();
	}

	@Override
	public void close() throws IOException {
		this.target.close();
	}

}
