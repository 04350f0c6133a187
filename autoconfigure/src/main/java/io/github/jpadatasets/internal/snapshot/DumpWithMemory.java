package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.internal.load.memory.MemoryArchive;
import io.github.jpadatasets.internal.spill.Spool;
import org.apache.commons.io.output.CountingOutputStream;

/**
 * The stream of a snapshot's dump. It keeps what merges remember of the dumped rows,
 * which is read at the same point in time, for an artifact of its own.
 */
final class DumpWithMemory extends CountingOutputStream implements MemoryArchive.Sink {

	/** The type of that artifact, which is restored with its database. */
	static final String TYPE = "merge-memory";

	private final Spool lines;

	private boolean hasMemory;

	DumpWithMemory(OutputStream out, Spool lines) {
		super(out);
		this.lines = lines;
	}

	@Override
	public void open() {
		this.hasMemory = true;
	}

	@Override
	public void add(byte[] line) {
		this.lines.write(line);
	}

	boolean hasMemory() {
		return this.hasMemory;
	}

	/** Writes the artifact, and returns its unpacked size. */
	long writeMemory(OutputStream out) throws IOException {
		this.lines.write(null);
		long size = 0;
		try (OutputStream packed = new GZIPOutputStream(out, 1 << 16)) {
			for (byte[] line = this.lines.read(); line != null; line = this.lines.read()) {
				packed.write(line);
				size += line.length;
			}
		}
		return size;
	}

}
