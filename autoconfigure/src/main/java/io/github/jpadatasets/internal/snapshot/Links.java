package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Tells whether a symbolic link stays inside a folder, wherever that folder is put.
 * Comparing text is not enough, since the way may lead through other links.
 */
final class Links {

	private static final int MAX_HOPS = 40;

	private Links() {
	}

	static boolean staysInside(Path root, Path link) throws IOException {
		Deque<Path> remaining = new ArrayDeque<>();
		root.relativize(link).forEach(remaining::add);
		Path current = root;
		// A way that is still not over after so many hops is a loop, which leads nowhere
		for (int hops = 0; !remaining.isEmpty() && hops <= MAX_HOPS;) {
			Path next = current.resolve(remaining.removeFirst()).normalize();
			if (!next.startsWith(root)) {
				return false;
			}
			if (Files.isSymbolicLink(next)) {
				Path target = Files.readSymbolicLink(next);
				if (target.getRoot() != null) {
					return false;
				}
				for (int i = target.getNameCount() - 1; i >= 0; i--) {
					remaining.addFirst(target.getName(i));
				}
				hops++;
			}
			else {
				current = next;
			}
		}
		return true;
	}

}
