package io.github.jpadatasets.internal.shell.command;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ResourceUtils;

/**
 * The words of a command that name files.
 */
public final class FileNames {

	/** Stands for standard input or output. */
	static final String STANDARD_STREAM = "-";

	private FileNames() {
	}

	/** Returns a path. No operating system's shell expands {@code ~} at our prompt. */
	public static Path toPath(String name) {
		try {
			return name.startsWith("~/") ? Path.of(System.getProperty("user.home"), name.substring(2)) : Path.of(name);
		}
		catch (InvalidPathException ex) {
			throw new DatasetException(Reason.BAD_REQUEST, "Cannot use the file name " + Json.show(name) + ": "
					+ ex.getReason() + ". A name outside ASCII needs a UTF-8 locale, such as LC_ALL=C.UTF-8.", ex);
		}
	}

	/** Returns a path, {@code classpath:} location or standard input that can be read. */
	static Resource toResource(String name, Console console) {
		if (name.equals(STANDARD_STREAM)) {
			return new InputStreamResource(console.input()) {

				@Override
				public String getDescription() {
					return "standard input";
				}

			};
		}
		return toResource(name);
	}

	/** Returns a path or {@code classpath:} location that can be read. */
	static Resource toResource(String name) {
		if (name.startsWith(ResourceUtils.CLASSPATH_URL_PREFIX)) {
			Resource resource = new DefaultResourceLoader().getResource(name);
			if (!resource.isReadable()) {
				throw unreadable(name, "there is no such file on the class path");
			}
			return resource;
		}
		Path path = toPath(name);
		if (Files.isDirectory(path)) {
			throw unreadable(name, "it is a folder");
		}
		if (!Files.isReadable(path)) {
			throw unreadable(name, Files.notExists(path) ? "there is no such file" : "permission denied");
		}
		return new FileSystemResource(path);
	}

	static boolean givesBytesOnce(Resource dump) {
		return dump.isOpen() || (dump instanceof FileSystemResource file && !file.getFile().isFile());
	}

	static DatasetException unreadable(String name, @Nullable String reason) {
		return new DatasetException(Reason.IO, "Cannot read " + Texts.printable(name) + ": " + reason + ".");
	}

	/** Returns the files and folders whose path begins so, spelled as it was typed. */
	static List<String> complete(String beginning) {
		int nameStart = Math.max(beginning.lastIndexOf('/'), beginning.lastIndexOf(File.separatorChar)) + 1;
		String folder = beginning.substring(0, nameStart);
		String name = beginning.substring(nameStart);
		try (Stream<Path> entries = Files.list(toPath(folder))) {
			return entries.map((entry) -> entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
				.filter((entry) -> entry.startsWith(name) && (name.startsWith(".") || !entry.startsWith(".")))
				.filter((entry) -> entry.equals(Texts.printable(entry)))
				.sorted()
				.map(folder::concat)
				.toList();
		}
		catch (IOException | DatasetException ex) {
			return List.of();
		}
	}

	static boolean isFolder(String completed) {
		return completed.endsWith("/");
	}

}
