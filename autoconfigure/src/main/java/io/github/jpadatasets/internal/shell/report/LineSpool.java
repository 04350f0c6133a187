package io.github.jpadatasets.internal.shell.report;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;

import org.springframework.util.function.ThrowingSupplier;

/**
 * Holds lines in a temporary file that only its owner can read. On Unix the file has no
 * name once it is open, so even a killed process leaves nothing behind.
 */
final class LineSpool implements AutoCloseable {

	private final FileChannel file;

	private final Writer writer;

	LineSpool() {
		this.file = attempt(() -> FileChannel.open(Files.createTempFile("datasets-", ".changes"),
				StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE));
		this.writer = new BufferedWriter(
				new OutputStreamWriter(Channels.newOutputStream(this.file), StandardCharsets.UTF_8));
	}

	void add(String line) {
		attempt(() -> this.writer.append(line).append('\n'));
	}

	/** Ends the writing, and returns a source of the lines from the first on. */
	Supplier<String> replay() {
		BufferedReader reader = attempt(() -> {
			this.writer.flush();
			return new BufferedReader(Channels.newReader(this.file.position(0), StandardCharsets.UTF_8));
		});
		return () -> attempt(reader::readLine);
	}

	@Override
	public void close() {
		attempt(() -> {
			this.file.close();
			return this.file;
		});
	}

	private static <T> T attempt(ThrowingSupplier<T> step) {
		return step.get((message, cause) -> new DatasetException("Cannot keep the changes in a temporary file in "
				+ System.getProperty("java.io.tmpdir") + ": " + message, cause));
	}

}
