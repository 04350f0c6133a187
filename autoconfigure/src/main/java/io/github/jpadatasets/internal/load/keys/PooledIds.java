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

	/** Warns of the rows that a load inserts under such ids. */
	public void warn(PlannedChanges changes, LoadRecorder recorder) {
		for (Stage stage : changes.dump().stages()) {
			if (stage.tables()
				.stream()
				.anyMatch((table) -> table.isRoot() && changes.count(table, Delta.Action.INSERT) > 0)) {
				Condition generated = changes.ids().generated().getOrDefault(stage.hierarchy(), Condition.NEVER);
				warn(stage.hierarchy(), stage.key(), stage.where(changes.of(stage).isNew().and(generated.not())),
						recorder);
			}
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
