package io.github.jpadatasets.internal.format;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Writes one dump. Until it is finished, what has been written cannot be loaded.
 */
public interface DumpWriter extends AutoCloseable {

	/**
	 * Writes all that comes before the objects.
	 * @param specs the specs, in plain values
	 * @param extras further top-level entries
	 */
	void start(List<?> specs, Map<String, ? extends @Nullable Object> extras);

	void write(DumpObject object);

	void finish();

	/** Returns the length of the longest text written. */
	int longestText();

	/** Frees what a dump that failed still holds. The stream stays open. */
	@Override
	default void close() {
	}

}
