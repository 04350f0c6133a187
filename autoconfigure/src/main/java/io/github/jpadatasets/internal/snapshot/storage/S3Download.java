package io.github.jpadatasets.internal.snapshot.storage;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * The bytes of one object. The SDK repeats a request that fails, but not one whose body
 * is cut, so this asks for the rest of the same version.
 */
final class S3Download extends InputStream {

	/** How often in a row a body may end before its first byte. */
	private static final int MOST_ATTEMPTS = 3;

	private final Source source;

	private final @Nullable String tag;

	private final long end;

	private ResponseInputStream<GetObjectResponse> body;

	private long position;

	S3Download(Source source, long offset) {
		this.source = source;
		this.body = source.get(offset, null);
		this.tag = this.body.response().eTag();
		this.position = offset;
		this.end = offset + Objects.requireNonNullElse(this.body.response().contentLength(), 0L);
	}

	@Override
	public int read() throws IOException {
		byte[] one = new byte[1];
		return (readNBytes(one, 0, 1) == 1) ? one[0] & 0xff : -1;
	}

	@Override
	public int read(byte[] bytes, int offset, int length) throws IOException {
		for (int attempt = 1;; attempt++) {
			try {
				int count = this.body.read(bytes, offset, length);
				if (count < 0 && this.position < this.end) {
					throw new EOFException("the connection ended before the object did");
				}
				this.position += Math.max(count, 0);
				return count;
			}
			catch (IOException | SdkException ex) {
				if (attempt == MOST_ATTEMPTS || this.tag == null || this.position >= this.end
						|| Thread.currentThread().isInterrupted()) {
					throw (ex instanceof IOException failure) ? failure : new IOException(ex.getMessage(), ex);
				}
				close();
				this.body = this.source.get(this.position, this.tag);
			}
		}
	}

	/** Closing early drops the connection, where the SDK would read on to the end. */
	@Override
	public void close() throws IOException {
		if (this.position < this.end) {
			this.body.abort();
			IOUtils.closeQuietly(this.body);
		}
		else {
			this.body.close();
		}
	}

	/** Requests the object from an offset, and fails unless it has the tag, if given. */
	@FunctionalInterface
	interface Source {

		ResponseInputStream<GetObjectResponse> get(long offset, @Nullable String tag);

	}

}
