package io.github.jpadatasets.internal.load.memory;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Sums up the stored forms of values in 64 bits of SHA-256.
 */
final class RowDigest {

	private final MessageDigest sha;

	private final ByteBuffer buffer = ByteBuffer.allocate(1 + Long.BYTES);

	RowDigest() {
		try {
			this.sha = MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException(ex);
		}
	}

	RowDigest add(@Nullable Object value) {
		if (value == null) {
			this.sha.update((byte) 0);
		}
		else if (value instanceof Long number) {
			addHead(1, number);
		}
		else if (value instanceof List<?> elements) {
			addHead(2, elements.size());
			elements.forEach(this::add);
		}
		else {
			byte[] bytes = (value instanceof byte[] binary) ? binary
					: value.toString().getBytes(StandardCharsets.UTF_8);
			addHead(3, bytes.length);
			this.sha.update(bytes);
		}
		return this;
	}

	private void addHead(int kind, long number) {
		this.sha.update(this.buffer.put(0, (byte) kind).putLong(1, number).array());
	}

	/** Returns the sum, and starts a new one. */
	long finish() {
		return ByteBuffer.wrap(this.sha.digest()).getLong();
	}

}
