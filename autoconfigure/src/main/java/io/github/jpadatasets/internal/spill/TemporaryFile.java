package io.github.jpadatasets.internal.spill;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A file in {@code java.io.tmpdir} that only its owner can read. It is created by the
 * first write and deleted when it is closed. On Unix it has no name once it is open, so
 * even a killed process leaves nothing behind. Every failure, of its streams too, is a
 * {@link DatasetException} that names the folder.
 */
public final class TemporaryFile implements AutoCloseable {

	private static final int BUFFER_BYTES = 1 << 14;

	private final String contents;

	private @Nullable FileChannel channel;

	private long size;

	/**
	 * Creates a file that is still empty.
	 * @param contents what it keeps, for errors, such as "the changes"
	 */
	public TemporaryFile(String contents) {
		this.contents = contents;
	}

	public long size() {
		return this.size;
	}

	/** Returns an unbuffered stream that appends. Closing it leaves the file open. */
	public OutputStream output() {
		return new OutputStream() {

			@Override
			public void write(int value) {
				write(new byte[] { (byte) value }, 0, 1);
			}

			@Override
			public void write(byte[] bytes, int offset, int length) {
				writeAt(size(), ByteBuffer.wrap(bytes, offset, length));
			}

		};
	}

	/** Returns a buffered stream from the first byte. Closing it leaves the file open. */
	public InputStream input() {
		return new BufferedInputStream(new InputStream() {

			private long position;

			@Override
			public int read() {
				byte[] one = new byte[1];
				return (read(one, 0, 1) == 1) ? one[0] & 0xff : -1;
			}

			@Override
			public int read(byte[] target, int offset, int length) {
				int count = (int) Math.min(length, size() - this.position);
				readAt(this.position, ByteBuffer.wrap(target, offset, count));
				this.position += count;
				return (count == 0 && length > 0) ? -1 : count;
			}

		}, BUFFER_BYTES);
	}

	/** Writes the remaining bytes of the buffer. */
	public void writeAt(long position, ByteBuffer source) {
		long next = position;
		try {
			while (source.hasRemaining()) {
				next += channel().write(source, next);
			}
		}
		catch (IOException ex) {
			throw failure(ex);
		}
		this.size = Math.max(this.size, next);
	}

	/** Fills the rest of the buffer. */
	public void readAt(long position, ByteBuffer target) {
		long start = position - target.position();
		try {
			while (target.hasRemaining()) {
				if (channel().read(target, start + target.position()) < 0) {
					throw new EOFException("The file has been cut short");
				}
			}
		}
		catch (IOException ex) {
			throw failure(ex);
		}
	}

	private FileChannel channel() throws IOException {
		if (this.channel == null) {
			this.channel = FileChannel.open(Files.createTempFile("datasets-", ".tmp"), StandardOpenOption.READ,
					StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
		}
		return this.channel;
	}

	@Override
	public void close() {
		try {
			if (this.channel != null) {
				this.channel.close();
			}
		}
		catch (IOException ex) {
			throw failure(ex);
		}
	}

	/** Returns the error for a failure of a stream that wraps one of this file's. */
	public DatasetException failure(Exception cause) {
		if (cause instanceof ClosedByInterruptException) {
			return new DatasetException(Reason.CANCELLED, "The work was interrupted.", cause);
		}
		return new DatasetException(Reason.IO, "Cannot keep " + this.contents + " in a temporary file in "
				+ System.getProperty("java.io.tmpdir") + " (" + cause + "). Make room there, or set java.io.tmpdir.",
				cause);
	}

}
