package io.github.jpadatasets.internal.service;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.dump.Contents;
import io.github.jpadatasets.internal.load.undo.UndoKeeper;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.StreamUtils;

/**
 * The undo files of one transaction. Each is complete on disk before the commit, and is
 * removed only if the commit was never tried.
 */
final class UndoFiles implements UndoKeeper, TransactionSynchronization {

	private static final Log LOGGER = LogFactory.getLog(UndoFiles.class);

	private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT)
		.withZone(ZoneOffset.UTC);

	private final @Nullable Path file;

	private final @Nullable Path directory;

	private final List<Path> written = new ArrayList<>();

	private boolean committing;

	UndoFiles(LoadOptions options) {
		this.file = options.getUndoFile();
		this.directory = options.getUndoDirectory();
	}

	/** Fails before the load's work, for what can be told by then. */
	void requireWritable() {
		if (this.file == null) {
			return;
		}
		Path folder = this.file.toAbsolutePath().getParent();
		if (folder == null || Files.exists(this.file, LinkOption.NOFOLLOW_LINKS)) {
			throw failure(this.file, new FileAlreadyExistsException(this.file.toString()));
		}
		if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
			throw failure(this.file, Files.isDirectory(folder) ? new AccessDeniedException(folder.toString())
					: new NoSuchFileException(folder.toString()));
		}
	}

	@Override
	public Optional<Path> keep(boolean hasChanges, Contents contents) {
		TransactionSynchronizationManager.registerSynchronization(this);
		if (this.file != null) {
			write(this.file, contents);
		}
		if (this.directory != null && hasChanges) {
			createDirectory(this.directory);
			write(this.directory.resolve("undo-" + TIME.format(Instant.now()) + "-"
					+ HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt()) + ".json"), contents);
		}
		return this.written.stream().findFirst();
	}

	private static void createDirectory(Path directory) {
		try {
			if (!Files.isDirectory(directory)) {
				Files.createDirectories(directory);
				PartialFile.syncEntry(directory);
			}
		}
		catch (IOException ex) {
			throw new DatasetException(Reason.IO,
					"The folder " + directory + " for undo files cannot be created (" + ex + "). Nothing was changed.",
					ex);
		}
	}

	private void write(Path target, Contents contents) {
		try (PartialFile partial = new PartialFile(Objects.requireNonNull(target.toAbsolutePath().getParent()))) {
			try (OutputStream out = DumpFile.isZipped(target)
					? new GZIPOutputStream(StreamUtils.nonClosing(partial.output()), 1 << 16)
					: new BufferedOutputStream(StreamUtils.nonClosing(partial.output()), 1 << 16)) {
				contents.writeTo(out);
			}
			partial.becomeNew(target);
			this.written.add(target);
		}
		catch (IOException ex) {
			throw failure(target, ex);
		}
	}

	private static DatasetException failure(Path target, IOException cause) {
		String problem = (cause instanceof FileAlreadyExistsException)
				? " exists, and is never replaced: it may be the only way back from an earlier load. Choose another name"
				: " cannot be written: " + DumpFile.explain(cause);
		return new DatasetException(Reason.IO, "The undo file " + target + problem + ". Nothing was changed.", cause);
	}

	@Override
	public void beforeCommit(boolean readOnly) {
		this.committing = true;
	}

	/** Spring also says "rolled back" of a commit that got no answer. */
	@Override
	public void afterCompletion(int status) {
		if (status == STATUS_ROLLED_BACK && !this.committing) {
			remove();
		}
	}

	void remove() {
		for (Path each : this.written) {
			try {
				Files.deleteIfExists(each);
			}
			catch (IOException ex) {
				LOGGER.warn("Cannot remove " + each + ", the undo file of a load that was rolled back", ex);
			}
		}
		this.written.clear();
	}

}
