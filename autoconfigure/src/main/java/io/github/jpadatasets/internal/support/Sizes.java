package io.github.jpadatasets.internal.support;

import java.util.Collection;
import java.util.List;
import java.util.Map;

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
		if (value == null || value instanceof Number || value instanceof Boolean) {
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
