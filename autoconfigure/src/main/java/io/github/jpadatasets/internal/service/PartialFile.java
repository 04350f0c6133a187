package io.github.jpadatasets.internal.service;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The file that a dump is written to until it is complete. Its writer holds a lock on it,
 * which the system releases when a process dies. So a later dump can tell what a killed
 * one has left, and deletes it.
 */
final class PartialFile implements AutoCloseable {

	private static final String PREFIX = ".dump-";

	private static final String SUFFIX = ".part";

	private static final Pattern NAME = Pattern.compile(Pattern.quote(PREFIX) + "\\d+" + Pattern.quote(SUFFIX));

	/** How long an empty file may be that of a writer who has yet to lock it. */
	private static final Duration TIME_TO_LOCK = Duration.ofMinutes(1);

	/** This JVM's files. On Unix, even to open and close one would release its lock. */
	private static final Set<Path> OWN = ConcurrentHashMap.newKeySet();

	private static final Log LOGGER = LogFactory.getLog(PartialFile.class);

	private final Path path;

	private final FileOutputStream out;

	private final Thread cleanUp;

	PartialFile(Path folder) throws IOException {
		sweep(folder);
		Path created = Files.createTempFile(folder, PREFIX, SUFFIX);
		this.path = created;
		this.out = new FileOutputStream(created.toFile());
		this.cleanUp = new Thread(() -> created.toFile().delete());
		OWN.add(created.getFileName());
		unlessShuttingDown(() -> Runtime.getRuntime().addShutdownHook(this.cleanUp));
		try {
			this.out.getChannel().tryLock();
		}
		catch (IOException ex) {
			LOGGER.debug("Cannot lock " + created + ", so no dump can sweep it either", ex);
		}
	}

	private static void sweep(Path folder) {
		try (DirectoryStream<Path> files = Files.newDirectoryStream(folder,
				(file) -> NAME.matcher(file.getFileName().toString()).matches())) {
			files.forEach(PartialFile::deleteIfAbandoned);
		}
		catch (IOException | DirectoryIteratorException ex) {
			LOGGER.debug("Cannot look for partial dumps in " + folder, ex);
		}
	}

	/** One at a time, as the JVM refuses a second lock on a file. */
	private static synchronized void deleteIfAbandoned(Path file) {
		try {
			BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class,
					LinkOption.NOFOLLOW_LINKS);
			boolean justCreated = attributes.size() == 0
					&& attributes.lastModifiedTime().toInstant().isAfter(Instant.now().minus(TIME_TO_LOCK));
			if (attributes.isRegularFile() && !justCreated && !OWN.contains(file.getFileName())) {
				try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE,
						LinkOption.NOFOLLOW_LINKS)) {
					if (channel.tryLock() != null) {
						Files.delete(file);
					}
				}
			}
		}
		catch (IOException | OverlappingFileLockException ex) {
			LOGGER.debug("Leaving " + file, ex);
		}
	}

	OutputStream output() {
		return this.out;
	}

	/** Puts the file in another's place, with that one's permissions. */
	void replace(Path target) throws IOException {
		this.out.getFD().sync();
		if (!target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
			// Windows moves no open file. Elsewhere the lock lasts until the move.
			this.out.close();
		}
		else if (Files.exists(target)) {
			Files.setPosixFilePermissions(this.path, Files.getPosixFilePermissions(target));
		}
		Files.move(this.path, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
	}

	/**
	 * Gives the file a name that nothing has yet. A link fails if the name is taken,
	 * where a move only looks first.
	 */
	void becomeNew(Path target) throws IOException {
		this.out.getFD().sync();
		try {
			Files.createLink(target, this.path);
		}
		catch (FileAlreadyExistsException ex) {
			throw ex;
		}
		catch (IOException | UnsupportedOperationException ex) {
			this.out.close();
			Files.move(this.path, target);
		}
		syncEntry(target);
	}

	/** Has a new name written to the disk, where the system lets a folder be synced. */
	static void syncEntry(Path name) {
		try (FileChannel folder = FileChannel.open(Objects.requireNonNull(name.toAbsolutePath().getParent()))) {
			folder.force(true);
		}
		catch (IOException ex) {
			LOGGER.debug("Cannot sync the folder of " + name, ex);
		}
	}

	@Override
	public void close() throws IOException {
		try {
			this.out.close();
		}
		finally {
			OWN.remove(this.path.getFileName());
			unlessShuttingDown(() -> Runtime.getRuntime().removeShutdownHook(this.cleanUp));
			Files.deleteIfExists(this.path);
		}
	}

	private static void unlessShuttingDown(Runnable hookChange) {
		try {
			hookChange.run();
		}
		catch (IllegalStateException ex) {
			// A dump during shutdown works too, and cleans up for itself.
		}
	}

}
