package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.snapshot.storage.LocalFiles;
import io.github.jpadatasets.snapshot.RestoreReport;
import org.jspecify.annotations.Nullable;

/**
 * How an unpacked folder differs from the one that it is to replace.
 */
final class FolderChanges implements RestoreReport.Folder {

	private static final int LISTED = 20;

	private final Path path;

	private final long restoredFiles;

	private final List<String> firstRemoved = new ArrayList<>();

	private long changed;

	private long unchanged;

	private long removed;

	private FolderChanges(Path path, long restoredFiles) {
		this.path = path;
		this.restoredFiles = restoredFiles;
	}

	static FolderChanges between(Path old, Path restored, long restoredFiles, Progress progress) throws IOException {
		FolderChanges changes = new FolderChanges(old, restoredFiles);
		if (Files.exists(old)) {
			changes.compare(old, restored, progress);
		}
		return changes;
	}

	private void compare(Path oldFolder, @Nullable Path newFolder, Progress progress) throws IOException {
		for (Path old : LocalFiles.children(oldFolder)) {
			progress.report("Comparing " + this.path.getFileName(), this.changed + this.unchanged + this.removed, -1);
			Path restored = (newFolder != null) ? newFolder.resolve(old.getFileName()) : null;
			boolean folderRestored = restored != null && Files.isDirectory(restored, LinkOption.NOFOLLOW_LINKS);
			if (Files.isDirectory(old, LinkOption.NOFOLLOW_LINKS)) {
				compare(old, folderRestored ? restored : null, progress);
			}
			else if (restored == null || folderRestored || !Files.exists(restored, LinkOption.NOFOLLOW_LINKS)) {
				if (++this.removed <= LISTED) {
					this.firstRemoved.add(this.path.relativize(old).toString());
				}
			}
			else if (same(old, restored)) {
				this.unchanged++;
			}
			else {
				this.changed++;
			}
		}
	}

	private static boolean same(Path old, Path restored) throws IOException {
		if (Files.isSymbolicLink(old) || Files.isSymbolicLink(restored)) {
			return Files.isSymbolicLink(old) && Files.isSymbolicLink(restored)
					&& Files.readSymbolicLink(old).equals(Files.readSymbolicLink(restored));
		}
		return Files.isRegularFile(old) && Files.isReadable(old) && Files.size(old) == Files.size(restored)
				&& FileModes.of(old, false) == FileModes.of(restored, false) && Files.mismatch(old, restored) < 0;
	}

	@Override
	public Path path() {
		return this.path;
	}

	@Override
	public long added() {
		return this.restoredFiles - this.changed - this.unchanged;
	}

	@Override
	public long changed() {
		return this.changed;
	}

	@Override
	public long unchanged() {
		return this.unchanged;
	}

	@Override
	public long removed() {
		return this.removed;
	}

	@Override
	public List<String> firstRemoved() {
		return List.copyOf(this.firstRemoved);
	}

}
