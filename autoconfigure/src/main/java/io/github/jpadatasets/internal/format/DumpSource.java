package io.github.jpadatasets.internal.format;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

import io.github.jpadatasets.DatasetException;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;

/**
 * Opens the resource that holds a dump.
 */
public final class DumpSource {

	private DumpSource() {
	}

	public static InputStream open(Resource dump) throws IOException {
		try {
			return dump.getInputStream();
		}
		catch (FileNotFoundException | NoSuchFileException ex) {
			throw new DatasetException(
					dump.exists() ? "The file cannot be opened: " + ex.getMessage() : "There is no such file.", ex);
		}
		catch (AccessDeniedException ex) {
			throw new DatasetException("The file cannot be opened: permission denied.", ex);
		}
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

}
