package io.github.jpadatasets.internal.snapshot.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What snapshots, keys and restored folders all need of the local file system.
 */
public final class LocalFiles {

	private LocalFiles() {
	}

	/** Creates a file that only its owner can read, and that is on disk once closed. */
	public static OutputStream createPrivate(Path file) throws IOException {
		FileChannel channel = FileChannel.open(file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
				permissions(file, "rw-------"));
		return new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16) {

			@Override
			public void close() throws IOException {
				if (channel.isOpen()) {
					try (channel) {
						flush();
						channel.force(true);
					}
				}
			}

		};
	}

	static void createPrivateFolders(Path folder) throws IOException {
		if (!Files.isDirectory(folder)) {
			Files.createDirectories(folder, permissions(folder, "rwx------"));
		}
	}

	private static FileAttribute<?>[] permissions(Path path, String permissions) {
		return path.getFileSystem().supportedFileAttributeViews().contains("posix")
				? new FileAttribute<?>[] {
						PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions)) }
				: new FileAttribute<?>[0];
	}

	/** Returns a folder's entries, by name. */
	public static List<Path> children(Path folder) throws IOException {
		try (Stream<Path> entries = Files.list(folder)) {
			return entries.sorted().toList();
		}
		catch (UncheckedIOException ex) {
			throw ex.getCause();
		}
	}

	/** Removes a tree, read-only folders included. Links are never followed. */
	public static void deleteTree(Path path) throws IOException {
		if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
			if (!Files.isWritable(path)) {
				path.toFile().setWritable(true);
			}
			for (Path child : children(path)) {
				deleteTree(child);
			}
		}
		Files.deleteIfExists(path);
	}

	/** Says what went wrong; the JDK's own message is often only a path. */
	public static String explain(Exception failure) {
		if (failure instanceof NoSuchFileException) {
			return failure.getMessage() + " does not exist";
		}
		if (failure instanceof AccessDeniedException) {
			return "permission denied for " + failure.getMessage();
		}
		if (failure instanceof FileAlreadyExistsException) {
			return failure.getMessage() + " exists already";
		}
		if (failure instanceof NotDirectoryException) {
			return failure.getMessage() + " is not a folder";
		}
		if (failure instanceof InvalidPathException) {
			return failure.getMessage() + ". A name outside ASCII needs a UTF-8 locale, such as LC_ALL=C.UTF-8";
		}
		return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
	}

}
