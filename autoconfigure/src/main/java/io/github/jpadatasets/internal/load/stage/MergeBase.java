package io.github.jpadatasets.internal.load.stage;

/**
 * What a merge compares the dump and the stored rows with.
 *
 * @param rows the rows, with the ids of this database. A field or a row that they lack
 * has no base
 * @param kind where they come from
 */
public record MergeBase(StagedDump rows, Kind kind) {

	/**
	 * Where a base comes from.
	 */
	public enum Kind {

		/** An earlier dump, which must have the same specs. */
		FILE,

		/** What the database remembers under a name. */
		MEMORY,

		/**
		 * The rows as a load left them. Last-modified values are brought back, and rows
		 * of every model count as added since.
		 */
		UNDO

	}

}
