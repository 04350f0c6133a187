package io.github.jpadatasets.internal.format;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.zip.ZipException;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;

/**
 * Opens the resource that holds a dump, and explains why its bytes cannot be read.
 */
public final class DumpSource {

	private DumpSource() {
	}

	public static InputStream open(Resource dump) throws IOException {
		try {
			return dump.getInputStream();
		}
		catch (FileNotFoundException | NoSuchFileException ex) {
			throw new DatasetException(Reason.IO,
					dump.exists() ? "The file cannot be opened: " + ex.getMessage() : "There is no such file.", ex);
		}
		catch (AccessDeniedException ex) {
			throw new DatasetException(Reason.IO, "The file cannot be opened: permission denied.", ex);
		}
	}

	/** Returns whether a dump is known to be a stream or a pipe. */
	public static boolean givesBytesOnce(Resource dump) {
		return dump.isOpen() || (dump.isFile() && !isRereadable(dump));
	}

	/** A pipe has a path too, but gives its bytes once. */
	public static boolean isRereadable(Resource dump) {
		try {
			return dump instanceof ByteArrayResource || dump instanceof ClassPathResource
					|| (dump.isFile() && dump.getFile().isFile());
		}
		catch (IOException ex) {
			return false;
		}
	}

	/**
	 * Returns the error for a failure to read.
	 * @param place what the message starts with, such as the line
	 */
	public static DatasetException failure(String place, IOException cause) {
		boolean damaged = cause instanceof BadBytes || cause instanceof EOFException || cause instanceof ZipException;
		return new DatasetException(damaged ? Reason.BAD_FILE : Reason.IO, place + explain(cause), cause);
	}

	private static String explain(IOException failure) {
		if (failure instanceof EOFException) {
			return "The gzip data ends too early: the file is cut off.";
		}
		String reason = (failure instanceof ZipException) ? "its gzip data is damaged (" + failure.getMessage() + ")"
				: String.valueOf(failure.getMessage());
		return "The file cannot be read: " + reason + (reason.endsWith(".") ? "" : ".");
	}

}
