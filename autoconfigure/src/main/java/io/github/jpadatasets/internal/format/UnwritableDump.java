package io.github.jpadatasets.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;

/**
 * The stream that a dump is written to has failed, and not a temporary file or the
 * database's connection.
 */
public final class UnwritableDump extends DatasetException {

	private static final long serialVersionUID = 1L;

	public UnwritableDump(IOException cause) {
		super(Reason.IO, "The dump could not be written: " + cause.getMessage(), cause);
	}

	/**
	 * Flushes a stream, and fails also if it is one that keeps its failures to itself.
	 */
	public static void flush(OutputStream out) throws IOException {
		out.flush();
		if (out instanceof PrintStream print && print.checkError()) {
			throw new IOException("the stream reported an error");
		}
	}

}
