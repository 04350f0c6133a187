package io.github.jpadatasets.internal.snapshot.storage;

import java.util.Locale;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.PlainNames;
import io.github.jpadatasets.snapshot.SnapshotService;

/**
 * The rules for names. A stored snapshot may have any that stays in its folder; a new one
 * must also survive being copied to another system.
 */
public final class SnapshotNames {

	private static final Pattern PORTABLE = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._+@-]{0,99}(?<![ .])");

	private SnapshotNames() {
	}

	public static void requireAddressable(String name) {
		if (!PlainNames.isPlain(name) || name.startsWith(".")) {
			throw new DatasetUsageException(PlainNames.refusal("snapshot name", name));
		}
	}

	public static void requireNew(String name) {
		requireAddressable(name);
		String lowerCase = name.toLowerCase(Locale.ROOT);
		if (!PORTABLE.matcher(name).matches() || lowerCase.equals(SnapshotService.LATEST)
				|| lowerCase.endsWith(ArchiveContents.SUFFIX)) {
			throw new DatasetUsageException("The snapshot name " + Json.show(name)
					+ " is refused. Use up to 100 letters, digits, spaces and . _ - + @, beginning with a letter or digit. "
					+ "It cannot be \"latest\", or end in \".zip\", a dot or a space.");
		}
	}

}
