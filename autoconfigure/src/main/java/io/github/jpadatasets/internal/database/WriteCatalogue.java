package io.github.jpadatasets.internal.database;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableHooks;

/**
 * Asks a database what else, beside keys, has a say when a table is written.
 */
public interface WriteCatalogue {

	TableHooks hooks(Database database, StoredTable table);

	/**
	 * Returns a test of whether any trigger may have run on this connection from now on.
	 */
	default BooleanSupplier watchTriggers(Database database) {
		return () -> true;
	}

	/** Returns the expressions of a table's generated columns. */
	Map<String, RowExpression> generatedColumns(Database database, StoredTable table);

	/**
	 * Returns the unique indexes on expressions or on some of the rows, and the exclusion
	 * constraints. Those that wait for the commit are left out.
	 */
	default List<ConflictRule> expressionRules(Database database, StoredTable table,
			Map<String, RowExpression> generated) {
		return List.of();
	}

	/**
	 * Returns all rules under which rows clash, but for the unique constraints that the
	 * caller knows.
	 * @param known says whether it knows those on some columns
	 */
	default List<ConflictRule> otherRules(Database database, StoredTable table, Predicate<List<String>> known) {
		Map<String, RowExpression> generated = table.columns().stream().anyMatch(StoredColumn::generated)
				? generatedColumns(database, table) : Map.of();
		return Stream
			.concat(database.keys(table)
				.unique()
				.stream()
				.filter((unique) -> !known.test(unique.columns()))
				.map((unique) -> ConflictRule.of(unique, generated)),
					expressionRules(database, table, generated).stream())
			.toList();
	}

	/**
	 * Returns a new switch, if the database can turn triggers off for one transaction.
	 */
	default Optional<TriggerSwitch> triggerSwitch(Database database) {
		return Optional.empty();
	}

	/** Returns a new switch, if the database can change indexes in a transaction. */
	default Optional<IndexSwitch> indexSwitch(Database database) {
		return Optional.empty();
	}

}
