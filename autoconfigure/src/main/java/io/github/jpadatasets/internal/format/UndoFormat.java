package io.github.jpadatasets.internal.format;

/**
 * The top-level keys of an undo file. It has no {@code "version"} and no
 * {@code "objects"}, so that whatever knows only dumps refuses it.
 */
public final class UndoFormat {

	/** The first key. Its value is the version of the format. */
	public static final String KEY = "undo";

	public static final long VERSION = 1;

	public static final String DATABASE = "database";

	public static final String WRITTEN_AT = "written_at";

	/** The touched rows that existed before the load, as objects. */
	public static final String BEFORE = "before";

	/** Those that exist after it. */
	public static final String AFTER = "after";

	/** What the load changed in the memory of merges. */
	public static final String MEMORY = "memory";

	private UndoFormat() {
	}

}
