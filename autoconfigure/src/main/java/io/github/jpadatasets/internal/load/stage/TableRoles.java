package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.TablePlan;
import org.jspecify.annotations.Nullable;

/**
 * Tells what a table of the catalogue is to the mapping.
 */
public final class TableRoles {

	private final StagedDump dump;

	private final Map<StoredTable, TableRole> roles = new HashMap<>();

	private final Map<StoredTable, List<Hierarchy>> hierarchies = new HashMap<>();

	private final Map<String, List<Hierarchy>> byBareName = new HashMap<>();

	public TableRoles(StagedDump dump) {
		this.dump = dump;
	}

	public TableRole role(StoredTable table) {
		return this.roles.computeIfAbsent(table, this::find);
	}

	private TableRole find(StoredTable table) {
		for (Hierarchy hierarchy : bySay(hierarchiesOn(table))) {
			for (TablePlan plan : hierarchy.tables()) {
				if (is(plan.name(), table)) {
					return new TableRole(this.dump.layout(), table, hierarchy, plan, null);
				}
			}
		}
		List<Hierarchy> owners = candidates(table).filter(
				(hierarchy) -> hierarchy.collections().stream().anyMatch((collection) -> is(collection.table(), table)))
			.toList();
		return bySay(owners).stream()
			.flatMap((hierarchy) -> hierarchy.collections().stream())
			.filter((collection) -> is(collection.table(), table))
			.findFirst()
			.map((collection) -> new TableRole(this.dump.layout(), table, collection.owner().hierarchy(), null,
					collection))
			.orElseGet(() -> new TableRole(this.dump.layout(), table, null, null, null));
	}

	/** Of several entities on one table, the one that the dump is about speaks for it. */
	private List<Hierarchy> bySay(List<Hierarchy> hierarchies) {
		return hierarchies.stream()
			.sorted(Comparator
				.comparing((Hierarchy hierarchy) -> this.dump.specs()
					.specs()
					.stream()
					.noneMatch((spec) -> spec.model().hierarchy() == hierarchy))
				.thenComparing((hierarchy) -> -hierarchy.slots().size()))
			.toList();
	}

	/** Returns the hierarchies that keep their entities' rows in a table. */
	public List<Hierarchy> hierarchiesOn(StoredTable table) {
		return this.hierarchies.computeIfAbsent(table,
				(key) -> candidates(table)
					.filter((hierarchy) -> hierarchy.tables().stream().anyMatch((plan) -> is(plan.name(), table)))
					.toList());
	}

	/** Returns the hierarchies that have a table of that name, in any schema. */
	private Stream<Hierarchy> candidates(StoredTable table) {
		if (this.byBareName.isEmpty()) {
			for (Hierarchy hierarchy : this.dump.session().models().hierarchies()) {
				Stream
					.concat(hierarchy.tables().stream().map(TablePlan::name),
							hierarchy.collections().stream().map(CollectionPlan::table))
					.map(Names::bare)
					.distinct()
					.forEach(
							(name) -> this.byBareName.computeIfAbsent(name, (key) -> new ArrayList<>()).add(hierarchy));
			}
		}
		return this.byBareName.getOrDefault(Names.bare(table.name()), List.of())
			.stream()
			.filter((hierarchy) -> !hierarchy.idSlots().isEmpty());
	}

	/** Asks the catalogue only about names that could be this table. */
	public boolean is(String mapped, StoredTable table) {
		return Names.plain(mapped).toLowerCase(Locale.ROOT).endsWith(table.name().toLowerCase(Locale.ROOT))
				&& table.equals(existing(mapped));
	}

	/**
	 * Returns the table of a mapped name, unless it is a view, a subselect or not there.
	 */
	public @Nullable StoredTable existing(String mapped) {
		StoredTable table = mapped.startsWith("(") ? null : this.dump.database().findTable(mapped);
		return (table != null && !table.view()) ? table : null;
	}

}
