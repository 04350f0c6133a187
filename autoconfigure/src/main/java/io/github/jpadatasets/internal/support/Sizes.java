package io.github.jpadatasets.internal.support;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import org.jspecify.annotations.Nullable;

/**
 * Estimates how much memory a value takes, to bound the batches that hold it.
 */
public final class Sizes {

	private static final int OVERHEAD = 16;

	private Sizes() {
	}

	public static long of(@Nullable Object value) {
		if (value instanceof String text) {
			return OVERHEAD + text.length();
		}
		// Ruling an interface out is slow, so the common classes come first.
		if (value == null || value instanceof Number || value instanceof Boolean || value instanceof OffsetDateTime
				|| value instanceof LocalDateTime || value instanceof LocalDate || value instanceof UUID) {
			return OVERHEAD;
		}
		if (value instanceof byte[] bytes) {
			return OVERHEAD + bytes.length;
		}
		if (value instanceof Map<?, ?> entries) {
			return ofAll(entries.values());
		}
		return (value instanceof List<?> elements) ? ofAll(elements) : OVERHEAD;
	}

	/** Names the heap with its size, for a message. */
	public static String heap() {
		return "the heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB";
	}

	private static long ofAll(Collection<?> parts) {
		long size = OVERHEAD;
		for (Object part : parts) {
			size += of(part);
		}
		return size;
	}

}
