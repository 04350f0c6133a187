package io.github.jpadatasets.internal.service;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.UnwritableDump;

import org.springframework.util.StreamUtils;

/**
 * Writes a dump beside its file, and puts it in place only once it is complete.
 */
final class DumpFile {

	private DumpFile() {
	}

	static <T> T write(Path file, Function<OutputStream, T> dump) {
		return write("dump", file, dump);
	}

	static <T> T write(String what, Path file, Function<OutputStream, T> dump) {
		try {
			if (Files.exists(file) && !Files.isRegularFile(file)) {
				// A device or pipe cannot be replaced.
				try (OutputStream out = Files.newOutputStream(file)) {
					return write(file, out, dump);
				}
			}
			return replace(file, Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), dump);
		}
		catch (DatasetException ex) {
			throw (ex instanceof UnwritableDump && ex.getCause() instanceof IOException cause)
					? new DatasetException(Reason.IO,
							"The dump could not be written to " + file + ": " + cause.getMessage() + ".", cause)
					: ex;
		}
		catch (IOException ex) {
			throw new DatasetException(Reason.IO,
					"The " + what + " could not be written to " + file + ": " + explain(ex) + ".", ex);
		}
	}

	private static <T> T replace(Path name, Path target, Function<OutputStream, T> dump) throws IOException {
		try (PartialFile partial = new PartialFile(Objects.requireNonNull(target.getParent()))) {
			T report = write(name, partial.output(), dump);
			partial.replace(target);
			return report;
		}
	}

	private static <T> T write(Path name, OutputStream out, Function<OutputStream, T> dump) throws IOException {
		if (!isZipped(name)) {
			return dump.apply(out);
		}
		try (GZIPOutputStream gzip = new GZIPOutputStream(StreamUtils.nonClosing(out), 1 << 16)) {
			return dump.apply(gzip);
		}
	}

	static boolean isZipped(Path name) {
		return name.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
	}

	static String explain(IOException failure) {
		return (failure instanceof NoSuchFileException) ? "its folder does not exist"
				: (failure instanceof AccessDeniedException) ? "permission denied"
						: String.valueOf(failure.getMessage());
	}

}
