package io.github.jpadatasets.internal.tables;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.ListedTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.model.ValueType;

/**
 * All that the plan of a declared table is made from. Two are equal if no migration has
 * changed it in between.
 *
 * @param listed its names
 * @param columns its columns
 * @param types what each column's own type says about its values, by its name for SQL
 * @param keys its keys
 */
record DeclaredTable(ListedTable listed, List<StoredColumn> columns, Map<String, ValueType> types, TableKeys keys) {

	static DeclaredTable read(ListedTable listed, Database database) {
		StoredTable table = database.table(listed.sql());
		return new DeclaredTable(listed, table.columns(),
				table.columns()
					.stream()
					.collect(Collectors.toMap(StoredColumn::sql, (column) -> typeOf(column, database.values()))),
				database.keys(table));
	}

	/** The class is what a signature shows. Values travel as the column holds them. */
	private static ValueType typeOf(StoredColumn column, ValueAccess values) {
		ColumnType type = column.type();
		// What a column only points at has to travel too.
		boolean pointer = values.asLargeObject(column, false).largeObject();
		Class<?> declared = pointer ? byte[].class : classOf(type);
		if (values.standsInFor(Boolean.class, type)) {
			declared = Boolean.class;
		}
		// Where both stand in for an instant, a timestamp is one, and a datetime is not.
		if (values.standsInFor(Instant.class, type) && type.sql().startsWith("timestamp")) {
			declared = Instant.class;
		}
		return new ValueType(declared, true, Map.of(), null, pointer ? ValueType.Lob.BINARY : ValueType.Lob.NONE, null,
				declared, null, List.of());
	}

	private static Class<?> classOf(ColumnType type) {
		return switch (type.kind()) {
			case BOOLEAN -> Boolean.class;
			case INTEGER -> Long.class;
			case DECIMAL -> BigDecimal.class;
			case REAL -> Float.class;
			case DOUBLE -> Double.class;
			case TEXT, OTHER -> String.class;
			case BINARY -> byte[].class;
			case UUID -> UUID.class;
			case DATE -> LocalDate.class;
			case TIME -> LocalTime.class;
			case OFFSET_TIME -> OffsetTime.class;
			case TIMESTAMP -> LocalDateTime.class;
			case INSTANT -> Instant.class;
			case INTERVAL -> Duration.class;
			case JSON, ARRAY, UNSUPPORTED -> Object.class;
		};
	}

	static String labelOf(String name) {
		return DatasetSpec.ofTable(name).getModels().name();
	}

	String label() {
		return labelOf(this.listed.display());
	}

	/** Returns its label without the app. */
	String name() {
		return label().substring(label().indexOf('.') + 1);
	}

	String sql() {
		return this.listed.sql();
	}

	StoredColumn column(String sql) {
		return this.columns.stream().filter((column) -> column.sql().equals(sql)).findFirst().orElseThrow();
	}

	/** Returns the name of a column's field, or of an association over several. */
	String fieldName(List<String> columns) {
		return columns.stream()
			.map((column) -> StoredTable.fold(column(column).name()))
			.collect(Collectors.joining("_"));
	}

	/** Returns its foreign keys in an order that does not depend on their names. */
	List<TableKeys.Reference> references() {
		return this.keys.references()
			.stream()
			.distinct()
			.sorted(Comparator
				.comparingInt((TableKeys.Reference key) -> key.columns()
					.stream()
					.mapToInt((column) -> this.columns.indexOf(column(column)))
					.min()
					.orElseThrow())
				.thenComparingInt((key) -> -key.columns().size()))
			.toList();
	}

	boolean isRequired(TableKeys.Reference key) {
		return key.columns().stream().noneMatch((column) -> column(column).nullable());
	}

	/** Returns why its rows cannot travel in any form. */
	Optional<String> objection() {
		if (this.listed.kind() == ListedTable.Kind.INHERITED) {
			return Optional.of("other tables inherit from it");
		}
		long names = this.columns.stream().map((column) -> StoredTable.fold(column.name())).distinct().count();
		return (names < this.columns.size()) ? Optional.of("two of its columns differ only in case") : Optional.empty();
	}

}
