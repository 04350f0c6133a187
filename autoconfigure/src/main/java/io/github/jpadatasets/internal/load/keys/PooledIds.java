package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowList;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;

/**
 * The ids that a running instance of the application may hold in a block, and give to a
 * row of its own. No database knows which blocks are used up, so these are all that a
 * pooled counter has given out.
 * <p>
 * A counter is read once, when it is first asked about. That must be before the load
 * reserves ids in it.
 */
public final class PooledIds {

	private final StagedDump dump;

	private final Counters counters;

	private final Map<Slot, Optional<Sequence.Spent>> spent = new HashMap<>();

	public PooledIds(StagedDump dump) {
		this.dump = dump;
		this.counters = new Counters(dump);
	}

	/** Reads the counters of all staged models now. */
	public PooledIds read() {
		this.dump.stages()
			.forEach((stage) -> pooled(stage.hierarchy()).forEach((slot, counter) -> spentOf(slot, counter)));
		return this;
	}

	private static Map<Slot, KeyGenerator.Counter> pooled(Hierarchy hierarchy) {
		Map<Slot, KeyGenerator.Counter> pooled = new LinkedHashMap<>();
		hierarchy.generators().forEach((slot, generator) -> {
			if (generator instanceof KeyGenerator.Counter counter && counter.blocks().size() > 1) {
				pooled.put(slot, counter);
			}
		});
		return pooled;
	}

	private Optional<Sequence.Spent> spentOf(Slot slot, KeyGenerator.Counter counter) {
		return this.spent.computeIfAbsent(slot, (key) -> readNow(counter));
	}

	/** A load that moves no generator works without it, and without a right to it. */
	private Optional<Sequence.Spent> readNow(KeyGenerator.Counter counter) {
		try {
			return this.dump.database().attempt(() -> this.counters.of(counter).spent()).flatMap(Function.identity());
		}
		catch (DatasetException ex) {
			if (ex.getReason() != Reason.DRIFT) {
				throw ex;
			}
			return Optional.empty();
		}
	}

	/** Returns the condition that an id may be in a block. */
	private Condition mayBeHeld(Hierarchy hierarchy, List<String> id) {
		List<Condition> held = new ArrayList<>();
		pooled(hierarchy).forEach((slot, counter) -> {
			if (Counters.isNumber(this.dump, slot)) {
				spentOf(slot, counter).ifPresent((values) -> held.add(isAmong(id.get(slot.index()), counter, values)));
			}
		});
		return Condition.any(held);
	}

	/** A counter that starts at 1 gives no id below that, whatever its optimizer. */
	private static Condition isAmong(String id, KeyGenerator.Counter counter, Sequence.Spent values) {
		long first = Math.max(counter.blocks().firstKey(values.first()), Math.min(values.first(), 1));
		return Condition.of(id + " >= " + first + " and " + id + " < " + counter.blocks().firstKey(values.next()));
	}

	/**
	 * Returns the condition that a staged row's id is not safe to keep. That holds for
	 * every id that is formatted from a pooled counter in use.
	 */
	public Condition isUnsafe(Stage stage) {
		boolean formatted = pooled(stage.hierarchy()).entrySet()
			.stream()
			.anyMatch((each) -> !Counters.isNumber(this.dump, each.getKey())
					&& spentOf(each.getKey(), each.getValue()).isPresent());
		return formatted ? Condition.ALWAYS : mayBeHeld(stage.hierarchy(), stage.key());
	}

	/**
	 * Keeps instances from taking the ids that new rows have kept, and fails if one has
	 * since the counter was read. Where the load has reserved ids, it has done that
	 * already.
	 */
	public void claim(PlannedChanges changes, Generators generators) {
		for (Stage stage : withInserts(changes)) {
			Hierarchy hierarchy = stage.hierarchy();
			pooled(hierarchy).forEach((slot, counter) -> {
				if (Counters.isNumber(this.dump, slot) && !isReservedIn(counter, changes.ids())) {
					Optional<Sequence.Spent> before = spentOf(slot, counter);
					readNow(counter).filter((now) -> !Optional.of(now).equals(before))
						.flatMap((now) -> stage.find(stage.where(changes.of(stage).isNew())
							.where(isAmong(Stage.column(slot), counter, now))
							.where(mayBeHeld(hierarchy, stage.key()).not())))
						.ifPresent((found) -> {
							throw stage.name(found.seq())
								.failure(Reason.CONSTRAINT, "pk",
										"an instance has just taken the block that has this id. Merge the dump again.");
						});
				}
			});
		}
		withInserts(changes).stream()
			.map(Stage::hierarchy)
			.filter((hierarchy) -> !pooled(hierarchy).isEmpty())
			.forEach(generators::moveAhead);
	}

	private static boolean isReservedIn(KeyGenerator.Counter counter, AssignedIds ids) {
		return ids.generated()
			.keySet()
			.stream()
			.flatMap((hierarchy) -> pooled(hierarchy).values().stream())
			.anyMatch(counter::sharesValuesWith);
	}

	private static List<Stage> withInserts(PlannedChanges changes) {
		return changes.dump()
			.stages()
			.stream()
			.filter((stage) -> stage.tables()
				.stream()
				.anyMatch((table) -> table.isRoot() && changes.count(table, Delta.Action.INSERT) > 0))
			.toList();
	}

	/** Warns of the rows that a load inserts under such ids. */
	public void warn(PlannedChanges changes, LoadRecorder recorder) {
		for (Stage stage : withInserts(changes)) {
			Condition generated = changes.ids().generated().getOrDefault(stage.hierarchy(), Condition.NEVER);
			warn(stage.hierarchy(), stage.key(), stage.where(changes.of(stage).isNew().and(generated.not())), recorder);
		}
	}

	/** Warns of those among some inserted rows that have such ids. */
	public void warn(Hierarchy hierarchy, List<String> id, Rows inserted, LoadRecorder recorder) {
		Rows held = inserted.condition().isNever() ? inserted : inserted.where(mayBeHeld(hierarchy, id));
		if (!held.condition().isNever()) {
			RowList.of(this.dump.layout(), hierarchy, id, Sql.of(held.toString()))
				.ifPresent((rows) -> recorder.warn("The load inserts " + rows
						+ " under ids that another running instance may hold in a pooled block. Restart such instances, or use "
						+ Advice.option("LoadOptions.merge", "NAME") + ", which gives these rows free ids."));
		}
	}

}
