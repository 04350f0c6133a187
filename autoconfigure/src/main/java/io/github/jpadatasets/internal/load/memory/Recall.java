package io.github.jpadatasets.internal.load.memory;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered under one name, as far as a dump needs it: of its own models, and of
 * those with changed ids or deleted rows, which it may refer to.
 *
 * @param known the entries, for each of those hierarchies that has any
 * @param renumbered the hierarchies in which a local id differs from its source id
 */
record Recall(Map<Hierarchy, KnownRows> known, Set<Hierarchy> renumbered) {

	static Recall of(MemoryTable memory, StagedDump dump, LoadOptions options) {
		String name = Objects.requireNonNull(options.getMerge());
		Map<Hierarchy, KnownRows> known = new LinkedHashMap<>();
		Set<Hierarchy> renumbered = new HashSet<>();
		List<Summary> summaries = summaries(memory, name);
		if (followRenames(memory, summaries, dump.session().models(), options)) {
			summaries = summaries(memory, name);
		}
		for (Summary summary : summaries) {
			ModelPlan model = dump.session().models().find(summary.model());
			if (model == null || model.parent() != null) {
				continue;
			}
			Hierarchy hierarchy = model.hierarchy();
			if (summary.renumbered()) {
				renumbered.add(hierarchy);
			}
			if (summary.renumbered() || isIn(dump, hierarchy)
					|| (summary.hasDeleted() && isReferredTo(dump, hierarchy))) {
				known.put(hierarchy, new KnownRows(memory, name, EntryIds.of(hierarchy, dump.session())));
			}
		}
		return new Recall(known, renumbered);
	}

	static boolean isIn(StagedDump dump, Hierarchy hierarchy) {
		return dump.findStage(hierarchy) != null
				|| dump.specs().specs().stream().anyMatch((spec) -> spec.model().hierarchy() == hierarchy);
	}

	private static boolean isReferredTo(StagedDump dump, Hierarchy hierarchy) {
		return Stream
			.concat(dump.stages()
				.stream()
				.flatMap((stage) -> dump.specs().associations(stage.hierarchy()).stream())
				.map(CombinedSpecs.ModelAssociation::association),
					dump.collections().stream().flatMap((collection) -> collection.plan().associations().stream()))
			.anyMatch((association) -> association.target().hierarchy() == hierarchy);
	}

	private static List<Summary> summaries(MemoryTable memory, String name) {
		return memory.database()
			.list(Sql.of(memory.where(memory.isNamed(name))
				.select("m.model, max(case when " + MemoryTable.IS_RENUMBERED
						+ " then 1 else 0 end), max(m.gone), max(m.format_version)")
					+ " group by m.model order by m.model"), (row) -> {
						MemoryEntry.requireKnown(row.getLong(4));
						return new Summary(row.getString(1), row.getInt(2) != 0, row.getInt(3) != 0);
					});
	}

	/**
	 * Returns whether the entries of a model that is gone have moved to its new label.
	 */
	private static boolean followRenames(MemoryTable memory, List<Summary> summaries, Models models,
			LoadOptions options) {
		boolean moved = false;
		for (Summary summary : summaries) {
			String label = Renames.labelAfter(options.getRenames(), summary.model());
			if (models.find(summary.model()) == null && models.find(label) != null) {
				PendingEntries pending = new PendingEntries(memory);
				memory.stream(memory.where(memory.isOf(summary.model())), (entry) -> {
					pending.remove(entry);
					pending.put(entry.withModel(label), 0);
				});
				pending.apply();
				moved = true;
			}
		}
		return moved;
	}

	@Nullable KnownRows of(Hierarchy hierarchy) {
		return this.known.get(hierarchy);
	}

	private record Summary(String model, boolean renumbered, boolean hasDeleted) {
	}

}
