package io.github.jpadatasets.internal.load.undo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Warns of the columns that no field maps, and that a row therefore lacks when an undo
 * inserts it again.
 */
record UnkeptColumns(Database database, Consumer<String> warnings) {

	void warnOfRows(Hierarchy hierarchy) {
		for (TablePlan table : hierarchy.tables()) {
			Stream<String> slots = hierarchy.models()
				.stream()
				.filter((model) -> model.tables().contains(table))
				.flatMap((model) -> model.slotsIn(table).stream())
				.map(Slot::column);
			warn(table.name(), Stream.concat(table.keyColumns().stream(), slots));
		}
	}

	void warnOfCollections(Hierarchy hierarchy) {
		hierarchy.collections()
			.stream()
			.filter((collection) -> collection.child() == null)
			.collect(Collectors.groupingBy(CollectionPlan::table, LinkedHashMap::new, Collectors.toList()))
			.forEach((table, collections) -> warn(table,
					collections.stream().flatMap((collection) -> collection.slots().stream()).map(Slot::column)));
	}

	private void warn(String name, Stream<String> mapped) {
		StoredTable table = this.database.table(name);
		Set<StoredColumn> kept = mapped.flatMap((column) -> Stream.ofNullable(table.find(column)))
			.collect(Collectors.toSet());
		List<String> lost = table.columns()
			.stream()
			.filter((column) -> !column.generated() && !kept.contains(column))
			.map((column) -> StoredTable.fold(column.name()))
			.toList();
		if (!lost.isEmpty()) {
			this.warnings.accept("No field maps " + Texts.list(lost) + " of the table " + table.display()
					+ ", so the undo file lacks those values. Rows that an undo brings back get the defaults.");
		}
	}

}
