package io.github.jpadatasets.internal.snapshot;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

import org.jspecify.annotations.Nullable;

/**
 * The length and SHA-256 of the bytes that pass.
 */
final class Checksum {

	private final MessageDigest digest = sha256();

	private long size;

	private @Nullable String value;

	private static MessageDigest sha256() {
		try {
			return MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Every JVM has SHA-256", ex);
		}
	}

	void add(byte[] bytes, int offset, int count) {
		this.digest.update(bytes, offset, count);
		this.size += count;
	}

	OutputStream watch(OutputStream target) {
		return new FilterOutputStream(target) {

			@Override
			public void write(int value) throws IOException {
				write(new byte[] { (byte) value }, 0, 1);
			}

			@Override
			public void write(byte[] bytes, int offset, int count) throws IOException {
				target.write(bytes, offset, count);
				add(bytes, offset, count);
			}

		};
	}

	long size() {
		return this.size;
	}

	/** Ends the sum, and returns it as a manifest spells it. */
	String value() {
		if (this.value == null) {
			this.value = "sha256:" + HexFormat.of().formatHex(this.digest.digest());
		}
		return this.value;
	}

}
