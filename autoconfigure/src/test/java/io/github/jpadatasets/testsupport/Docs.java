package io.github.jpadatasets.testsupport;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Finds the README and the docs, wherever in the repository the tests run.
 */
public final class Docs {

	private Docs() {
	}

	public static Path root() {
		return Stream.iterate(Path.of("").toAbsolutePath(), Objects::nonNull, Path::getParent)
			.filter((folder) -> Files.isDirectory(folder.resolve("docs")))
			.findFirst()
			.orElseThrow();
	}

}
