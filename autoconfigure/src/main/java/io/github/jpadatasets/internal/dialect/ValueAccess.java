package io.github.jpadatasets.internal.dialect;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * How a database reads, binds, compares and sorts values.
 */
public interface ValueAccess {

	@Nullable Object read(ResultSet rows, int index, ColumnType type) throws SQLException;

	/**
	 * Returns a value as an SQL expression with one parameter, for a place where a column
	 * gives it its type.
	 */
	Sql bind(@Nullable Object value, ColumnType type);

	/** Returns the condition that an expression is one of any number of values. */
	Sql in(String expression, List<Object> values, ColumnType type);

	/** Returns why the database cannot keep this text, or {@code null} if it can. */
	default @Nullable String objectionTo(String text) {
		return null;
	}

	/** Returns the length that a column's limit applies to. */
	default int lengthOf(String text) {
		return text.codePointCount(0, text.length());
	}

	/**
	 * Returns the condition that text matches the pattern of one parameter, in which
	 * {@code !} escapes.
	 */
	default String like(String expression, boolean ignoreCase) {
		return asText(expression) + (ignoreCase ? " ilike" : " like") + " ? escape '!'";
	}

	/**
	 * Returns an expression that is equal for two values exactly when storing one over
	 * the other changes nothing.
	 */
	String comparable(String expression, ColumnType type);

	/** Returns the condition that two values differ, null counting as a value. */
	default String distinct(String one, String other) {
		return "(" + one + " is distinct from " + other + ")";
	}

	/** Returns an expression that sorts text by code point, and all else by value. */
	String sortable(String expression, ColumnType type);

	/** Returns a value as text, for pattern matching. */
	default String asText(String expression) {
		return "cast(" + expression + " as varchar)";
	}

	/** Returns the date that a date or timestamp falls on; for an instant, in UTC. */
	String dateOf(String expression, ColumnType type);

	/** Describes the column of a {@code @Lob} attribute by its content. */
	default StoredColumn asLargeObject(StoredColumn column, boolean text) {
		return column;
	}

	/** Returns the expression that reads a column's content. */
	default String content(String expression, StoredColumn column) {
		return expression;
	}

	/** Returns the expression that stores content in a column. */
	default String store(String expression, StoredColumn column) {
		return expression;
	}

	/**
	 * Returns the expression for the number of the large object that a column points at.
	 */
	default String pointer(String expression) {
		return expression;
	}

	/** Removes the large objects whose numbers a query selects. */
	default void removeLargeObjects(Database database, String query) {
	}

}
