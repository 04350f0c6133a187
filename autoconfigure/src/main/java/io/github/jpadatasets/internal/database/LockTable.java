package io.github.jpadatasets.internal.database;

import java.util.List;

/**
 * A database's room for locks on tables and other objects, where that is fixed. A
 * transaction keeps such locks to its end, even those on tables that it has dropped.
 */
public interface LockTable {

	/** Fails now if the transaction could not take so many more locks. */
	void requireRoom(Database database, long locks);

	/**
	 * Removes all rows of temporary tables, which takes no further lock.
	 * @param shrink whether to give their space back too, which takes longer
	 */
	void empty(Database database, List<String> tables, boolean shrink);

}
