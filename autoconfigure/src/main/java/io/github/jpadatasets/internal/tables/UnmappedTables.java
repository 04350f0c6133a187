package io.github.jpadatasets.internal.tables;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.ListedTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.signature.MigrationHistory;

/**
 * Tells the tables that hold data of their own from those that a model covers, and from
 * those that serve a tool.
 */
final class UnmappedTables {

	private final Database database;

	private final MigrationHistory history;

	/** The names that plans have for tables, by their bare form. */
	private final Map<String, Set<String>> mapped = new HashMap<>();

	private final Map<String, Set<String>> counters = new HashMap<>();

	/** Units may share a database, so the models of all count. */
	UnmappedTables(Models models, MigrationHistory history, Database database) {
		this.database = database;
		this.history = history;
		models.everywhere().forEach((model) -> {
			namesIn(model).forEach((name) -> add(this.mapped, name));
			for (KeyGenerator generator : model.hierarchy().generators().values()) {
				if (generator instanceof KeyGenerator.Counter counter && counter.row() != null) {
					add(this.counters, counter.name());
				}
			}
		});
	}

	/** Returns the names of the tables that a model and its collections use. */
	private static Stream<String> namesIn(ModelPlan model) {
		return Stream
			.concat(model.tables().stream().map(TablePlan::name),
					model.declaredCollections().stream().map(CollectionPlan::table))
			.filter((name) -> !name.startsWith("("));
	}

	private static void add(Map<String, Set<String>> names, String name) {
		names.computeIfAbsent(Names.bare(name), (key) -> new TreeSet<>()).add(name);
	}

	/** Returns why a table cannot be declared, as the end of a sentence about it. */
	Optional<String> objectionTo(ListedTable table) {
		if (!spellings(this.mapped, table).isEmpty()) {
			return Optional.of("the mapping uses");
		}
		if (!spellings(this.counters, table).isEmpty()) {
			return Optional.of("an id generator keeps its counter in");
		}
		if (Database.isTemporary(table.name()) || Database.MERGE_TABLE.equalsIgnoreCase(table.name())
				|| Database.TURN_TABLE.equalsIgnoreCase(table.name())) {
			return Optional.of("this library keeps for itself");
		}
		return switch (table.kind()) {
			case VIEW -> Optional.of("is a view");
			case PART -> Optional.of("is a part of another table");
			case TABLE, INHERITED -> Optional.empty();
		};
	}

	/** Returns whether a pattern may match a table. */
	boolean holdsData(ListedTable table) {
		return objectionTo(table).isEmpty() && !this.history.isKeptIn(table.name());
	}

	/** Returns the names that the plans have for a table. */
	List<String> spellings(StoredTable table) {
		return this.mapped.getOrDefault(Names.bare(table.name()), Set.of())
			.stream()
			.filter((name) -> means(name, table.sql()))
			.toList();
	}

	/** Most names are plain, and spare the catalogue a query. */
	private List<String> spellings(Map<String, Set<String>> names, ListedTable table) {
		return names.getOrDefault(Names.bare(table.name()), Set.of())
			.stream()
			.filter((name) -> (table.schema().isEmpty() && name.equals(StoredTable.fold(table.name())))
					|| means(name, table.sql()))
			.toList();
	}

	private boolean means(String name, String sql) {
		StoredTable table = this.database.attempt(() -> Optional.ofNullable(this.database.findTable(name)))
			.flatMap(Function.identity())
			.orElse(null);
		return table != null && table.sql().equals(sql);
	}

}
