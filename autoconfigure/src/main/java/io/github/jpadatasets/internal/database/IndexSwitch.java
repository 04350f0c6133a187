package io.github.jpadatasets.internal.database;

import java.util.List;

import io.github.jpadatasets.internal.database.schema.StoredTable;
import org.jspecify.annotations.Nullable;

/**
 * Drops foreign keys and plain indexes inside a transaction, and makes them again. A
 * rollback brings them back too.
 */
public interface IndexSwitch {

	/** Returns why a table must keep all that it has, as the end of a sentence. */
	@Nullable String objectionTo(StoredTable table);

	/**
	 * Drops the plain indexes of some tables, and their foreign keys to each other and to
	 * the tables of earlier calls. Returns why nothing was dropped, if that is so.
	 */
	@Nullable String drop(List<StoredTable> tables);

	/** Makes them again exactly, validates the keys, and returns how many there were. */
	int restore();

}
