package io.github.jpadatasets.internal.load.memory;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Finds the entries of the rows that some specs select, as a snapshot holds and a restore
 * replaces them. It needs no temporary table, which a dump cannot have.
 */
final class SelectedEntries {

	private static final int BATCH = 100;

	private final MemoryTable memory;

	private final UnitSession session;

	private final Hierarchy hierarchy;

	private final List<ResolvedSpec> specs;

	private final EntryIds ids;

	private final List<MemoryEntry> batch = new ArrayList<>();

	private SelectedEntries(MemoryTable memory, UnitSession session, Hierarchy hierarchy, List<ResolvedSpec> specs) {
		this.memory = memory;
		this.session = session;
		this.hierarchy = hierarchy;
		this.specs = specs;
		this.ids = EntryIds.of(hierarchy, session);
	}

	static void forEach(MemoryTable memory, UnitSession session, List<ResolvedSpec> specs,
			Consumer<MemoryEntry> consumer) {
		specs.stream()
			.filter((spec) -> !spec.onlyCovers())
			.collect(Collectors.groupingBy((spec) -> spec.model().hierarchy(), LinkedHashMap::new, Collectors.toList()))
			.forEach((hierarchy, own) -> new SelectedEntries(memory, session, hierarchy, own).stream(consumer));
	}

	private void stream(Consumer<MemoryEntry> consumer) {
		Rows entries = this.memory.where(this.memory.isOf(List.of(this.hierarchy)));
		if (selectAll()) {
			this.memory.stream(entries, consumer);
			return;
		}
		this.memory.stream(entries.where("m.gone = 0"), (entry) -> {
			this.batch.add(entry);
			if (this.batch.size() == BATCH) {
				flush(consumer);
			}
		});
		flush(consumer);
	}

	private boolean selectAll() {
		return (this.hierarchy.tenant() == null || this.session.tenant() == null) && this.hierarchy.models()
			.stream()
			.allMatch((model) -> model.isAbstract() || this.specs.stream()
				.anyMatch((spec) -> model.isA(spec.model()) && spec.source().getFilter().isEmpty()));
	}

	private void flush(Consumer<MemoryEntry> consumer) {
		if (this.batch.isEmpty()) {
			return;
		}
		Database database = this.session.database();
		Slot first = this.hierarchy.idSlots().get(0);
		List<ColumnType> types = this.session.layout().types(this.hierarchy.idSlots());
		List<Object> firstParts = this.batch.stream()
			.map((entry) -> Objects.requireNonNull(this.ids.read(entry.localId()).get(first)))
			.toList();
		Set<String> wanted = this.batch.stream()
			.map(MemoryEntry::localId)
			.collect(Collectors.toCollection(HashSet::new));
		for (ResolvedSpec spec : this.specs) {
			RowSource stored = new RowSource(spec.model(), "r");
			Sql selected = Sql.join(" and ",
					List.of(database.values().in(stored.column(first), firstParts, types.get(0)),
							spec.filter().matches(stored, this.session.scope(true))));
			database.stream(stored.select(Sql.list(stored.key()), selected),
					(row) -> wanted.remove(this.ids.write(database.read(row, 1, types))));
		}
		this.batch.stream().filter((entry) -> !wanted.contains(entry.localId())).forEach(consumer);
		this.batch.clear();
	}

}
