package io.github.jpadatasets.internal.format;

import io.github.jpadatasets.DatasetException;

/**
 * Reads the files of one format.
 */
public interface DumpParser {

	/**
	 * Reads one dump, an object at a time. A mistake in it is a {@link DatasetException}
	 * whose message starts with the line, where that is known.
	 */
	void read(DumpText text, Limits limits, DumpHandler handler);

}
