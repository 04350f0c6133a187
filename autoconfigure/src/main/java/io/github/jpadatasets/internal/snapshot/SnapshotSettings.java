package io.github.jpadatasets.internal.snapshot;

import java.nio.file.Path;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import io.github.jpadatasets.snapshot.ArtifactHandler;
import org.jspecify.annotations.Nullable;

/**
 * What the properties and the application's beans decide about snapshots.
 *
 * @param directories the folders to keep
 * @param location the local folder that holds the snapshots, if that is where they are
 * @param keys the age keys
 * @param handlers the application's own kinds of artifact
 * @param restoreEnabled {@code false} in an application that is dump-only
 * @param classLoader the application's, whose jars the manifest lists
 * @param clock the source of {@code created_at}
 */
public record SnapshotSettings(List<Path> directories, @Nullable Path location, AgeKeys keys,
		Supplier<List<ArtifactHandler>> handlers, boolean restoreEnabled, ClassLoader classLoader, Clock clock) {

	Folders folders() {
		Map<String, Path> kept = new LinkedHashMap<>();
		kept.put("the working directory", Path.of(""));
		if (this.location != null) {
			kept.put("the snapshots (datasets.snapshots.location)", this.location);
		}
		Path identityFile = this.keys.identityFile();
		if (identityFile != null) {
			kept.put("the private key (datasets.snapshots.identity-file)", identityFile);
		}
		return new Folders(this.directories, kept);
	}

}
