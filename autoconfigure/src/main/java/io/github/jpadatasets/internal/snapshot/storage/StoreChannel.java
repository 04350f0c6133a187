package io.github.jpadatasets.internal.snapshot.storage;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;

import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Random access to a file of a store, in few requests: its end, where a zip file has its
 * table and our manifest, is fetched once, and the rest is streamed.
 */
final class StoreChannel implements SeekableByteChannel {

	private static final int TAIL_BYTES = 128 << 10;

	private final Store store;

	private final Store.Entry file;

	private final long tailStart;

	private final byte[] tail;

	private long position;

	private @Nullable InputStream stream;

	private long streamPosition;

	private boolean open = true;

	StoreChannel(Store store, Store.Entry file) throws IOException {
		this.store = store;
		this.file = file;
		this.tailStart = Math.max(0, file.size() - TAIL_BYTES);
		try (InputStream in = store.read(file.name(), this.tailStart)) {
			this.tail = in.readNBytes(TAIL_BYTES);
		}
	}

	@Override
	public int read(ByteBuffer target) throws IOException {
		if (this.position >= this.tailStart + this.tail.length) {
			return -1;
		}
		byte[] bytes;
		if (this.position >= this.tailStart) {
			int start = (int) (this.position - this.tailStart);
			bytes = Arrays.copyOfRange(this.tail, start,
					start + Math.min(target.remaining(), this.tail.length - start));
		}
		else {
			bytes = IOUtils.readFully(streamAtPosition(),
					(int) Math.min(target.remaining(), this.tailStart - this.position));
			this.streamPosition += bytes.length;
		}
		target.put(bytes);
		this.position += bytes.length;
		return bytes.length;
	}

	private InputStream streamAtPosition() throws IOException {
		long gap = this.position - this.streamPosition;
		if (this.stream == null || gap < 0 || gap > TAIL_BYTES) {
			IOUtils.close(this.stream);
			this.stream = new BufferedInputStream(this.store.read(this.file.name(), this.position), 1 << 16);
		}
		else {
			IOUtils.skipFully(this.stream, gap);
		}
		this.streamPosition = this.position;
		return this.stream;
	}

	@Override
	public long position() {
		return this.position;
	}

	@Override
	public SeekableByteChannel position(long newPosition) throws IOException {
		if (newPosition < 0) {
			throw new EOFException("An offset lies before the start of the file");
		}
		this.position = newPosition;
		return this;
	}

	@Override
	public long size() {
		return this.file.size();
	}

	@Override
	public int write(ByteBuffer source) {
		throw new NonWritableChannelException();
	}

	@Override
	public SeekableByteChannel truncate(long size) {
		throw new NonWritableChannelException();
	}

	@Override
	public boolean isOpen() {
		return this.open;
	}

	@Override
	public void close() throws IOException {
		this.open = false;
		IOUtils.close(this.stream);
	}

}
