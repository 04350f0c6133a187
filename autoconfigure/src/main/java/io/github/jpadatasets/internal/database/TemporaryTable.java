package io.github.jpadatasets.internal.database;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.ColumnType;

/**
 * A working table of a load.
 *
 * @param name its name
 * @param columns the names of its columns
 * @param types their types
 * @param indexes the columns by which single rows are looked up; each list is unique
 */
public record TemporaryTable(String name, List<String> columns, List<ColumnType> types, List<List<String>> indexes) {

	/** Returns the names {@code prefix0}, {@code prefix1} and so on. */
	public static List<String> numbered(String prefix, int count) {
		return IntStream.range(0, count).mapToObj((i) -> prefix + i).toList();
	}

	/**
	 * Returns a select list that names the expressions {@code prefix0}, {@code prefix1}
	 * and so on.
	 */
	public static String aliased(List<String> expressions, String prefix) {
		return IntStream.range(0, expressions.size())
			.mapToObj((i) -> expressions.get(i) + " as " + prefix + i)
			.collect(Collectors.joining(", "));
	}

	TemporaryTable named(String other) {
		return new TemporaryTable(other, this.columns, this.types, this.indexes);
	}

	public List<String> definitions() {
		return IntStream.range(0, this.columns.size())
			.mapToObj((i) -> this.columns.get(i) + " " + this.types.get(i).sql())
			.toList();
	}

	@Override
	public String toString() {
		return this.name;
	}

	/**
	 * Collects the columns of a table.
	 */
	public static final class Builder {

		private final TemporaryTables tables;

		private final List<String> columns = new ArrayList<>();

		private final List<ColumnType> types = new ArrayList<>();

		private final List<List<String>> indexes = new ArrayList<>();

		Builder(TemporaryTables tables) {
			this.tables = tables;
		}

		public Builder column(String name, ColumnType type) {
			this.columns.add(name);
			this.types.add(type);
			return this;
		}

		public Builder columns(String prefix, List<ColumnType> types) {
			this.columns.addAll(numbered(prefix, types.size()));
			this.types.addAll(types);
			return this;
		}

		/** Adds an index on columns that together are unique. */
		public Builder index(List<String> columns, String... more) {
			this.indexes.add(Stream.concat(columns.stream(), Stream.of(more)).toList());
			return this;
		}

		public Builder index(String... columns) {
			return index(List.of(columns));
		}

		public TemporaryTable create() {
			return this.tables.take(shape());
		}

		/**
		 * Returns a table for a few rows, which others may be given too. Each keeps to
		 * the rows that have its number.
		 */
		public Share share() {
			return this.tables.share(shape());
		}

		private TemporaryTable shape() {
			return new TemporaryTable("", List.copyOf(this.columns), List.copyOf(this.types),
					List.copyOf(this.indexes));
		}

	}

	/**
	 * A part of a table.
	 *
	 * @param table the table
	 * @param number what no other user of the table has
	 */
	public record Share(TemporaryTable table, int number) {
	}

}
