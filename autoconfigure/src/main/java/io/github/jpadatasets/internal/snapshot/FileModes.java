package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * Reads and sets Unix permissions, where the file system has them. Folders keep their
 * set-group-ID and sticky bits; a file never gets a bit that would run it as someone
 * else.
 */
final class FileModes {

	private static final String MODE = "unix:mode";

	private FileModes() {
	}

	static int of(Path path, boolean folder) throws IOException {
		if (!supported(path)) {
			return folder ? 0755 : 0644;
		}
		return kept((Integer) Files.getAttribute(path, MODE, LinkOption.NOFOLLOW_LINKS), folder);
	}

	static void set(Path path, int mode, boolean folder) throws IOException {
		if (supported(path)) {
			Files.setAttribute(path, MODE, kept(mode, folder));
		}
	}

	private static int kept(int mode, boolean folder) {
		return mode & (folder ? 03777 : 0777);
	}

	private static boolean supported(Path path) {
		return path.getFileSystem().supportedFileAttributeViews().contains("unix");
	}

}
