package io.github.jpadatasets.internal.format;

import java.io.OutputStream;

/**
 * A file format for dumps. It knows the syntax alone: objects come and go in plain
 * values, so that previews, guards and errors are the same in every format.
 */
public interface DumpFormat extends DumpParser {

	/** Starts a dump. The stream stays open. */
	DumpWriter writer(OutputStream out);

}
