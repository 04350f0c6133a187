package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

import io.github.jpadatasets.internal.load.memory.MemoryArchive;
import io.github.jpadatasets.snapshot.ArtifactRecord;

import org.springframework.core.io.AbstractResource;

/**
 * The {@code database} artifact of one unit as a load reads it, with the memory of merges
 * that belongs to it.
 */
final class SnapshotDump extends AbstractResource implements MemoryArchive.Source {

	private final ArtifactReader reader;

	private final String snapshot;

	private final ArtifactRecord dump;

	SnapshotDump(ArtifactReader reader, String snapshot, ArtifactRecord dump) {
		this.reader = reader;
		this.snapshot = snapshot;
		this.dump = dump;
	}

	@Override
	public InputStream getInputStream() throws IOException {
		return open(this.dump);
	}

	private InputStream open(ArtifactRecord artifact) throws IOException {
		return (artifact.metadata().get(ArtifactWriter.UNPACKED_SIZE) instanceof Long size)
				? this.reader.openUnzipped(artifact, size) : this.reader.open(artifact);
	}

	@Override
	public boolean exists() {
		return true;
	}

	@Override
	public String getDescription() {
		return this.snapshot + "/" + this.dump.filename();
	}

	@Override
	public boolean hasMemory() {
		return memory().isPresent();
	}

	@Override
	public InputStream openMemory() throws IOException {
		return open(memory().orElseThrow());
	}

	private Optional<ArtifactRecord> memory() {
		return this.reader.ofType(DumpWithMemory.TYPE)
			.stream()
			.filter((artifact) -> SnapshotUnits.nameOf(artifact).equals(SnapshotUnits.nameOf(this.dump)))
			.findFirst();
	}

}
