package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Slot;

/**
 * Step 7: moves the id generators past the ids in use, never backwards, and warns of each
 * that may stay behind.
 */
public final class Generators {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final LoadOptions options;

	private final Counters counters;

	private final UsedIds used;

	public Generators(StagedDump dump, AssignedIds ids, LoadOptions options) {
		this.dump = dump;
		this.ids = ids;
		this.options = options;
		this.counters = new Counters(dump);
		this.used = new UsedIds(dump, ids);
	}

	/** Fails before anything is written if a move will need a right that is missing. */
	public void requireRights() {
		if (moves()) {
			Map<List<Object>, Optional<Move>> planned = new HashMap<>();
			this.dump.stages()
				.stream()
				.flatMap((stage) -> plan(stage.hierarchy(), planned).stream())
				.distinct()
				.forEach((move) -> move.sequence().requireRights(move.next()));
		}
	}

	/** Moves a hierarchy's counters before its rows are written. */
	public void moveAhead(Hierarchy hierarchy) {
		if (moves()) {
			plan(hierarchy, new HashMap<>()).forEach((move) -> move.sequence().advanceTo(move.next()));
		}
	}

	/**
	 * Moves the generators of every model in the dump. For those that were written, it
	 * also drops the ids that were taken ahead.
	 */
	public void move(List<Hierarchy> written, LoadRecorder recorder) {
		if (!moves()) {
			return;
		}
		Set<Hierarchy> touched = new LinkedHashSet<>();
		this.dump.specs().specs().forEach((spec) -> touched.add(spec.model().hierarchy()));
		this.dump.stages().forEach((stage) -> touched.add(stage.hierarchy()));
		Map<List<Object>, Optional<Move>> planned = new HashMap<>();
		Set<Move> done = new HashSet<>();
		Map<Sequence, Hierarchy> cached = new LinkedHashMap<>();
		Set<List<String>> counted = new HashSet<>();
		for (Hierarchy hierarchy : touched) {
			List<Sequence> moved = new ArrayList<>();
			for (Move move : plan(hierarchy, planned)) {
				if (done.add(move)) {
					move.sequence().advanceTo(move.next());
				}
				moved.add(move.sequence());
			}
			if (written.contains(hierarchy)) {
				moved.addAll(new CalledSequences(this.dump, this.used, hierarchy, recorder).move());
				hierarchy.generators().keySet().forEach((slot) -> moveFormatted(hierarchy, slot, recorder));
				moved.forEach((sequence) -> cached.putIfAbsent(sequence, hierarchy));
				for (KeyGenerator generator : hierarchy.generators().values()) {
					if (generator instanceof KeyGenerator.Increment increment) {
						increment.reset().run();
					}
					else if (generator instanceof KeyGenerator.Counter counter) {
						counted.add(counter.source());
					}
				}
			}
		}
		cached.forEach((sequence, hierarchy) -> dropCachedValues(hierarchy, sequence, recorder));
		dropBlocks(counted, recorder);
	}

	private boolean moves() {
		return !this.options.isDryRun() && !Boolean.FALSE.equals(this.options.getMoveGenerators());
	}

	/**
	 * Returns the moves that a hierarchy needs.
	 * @param planned those of the counters so far. One that many entities share looks at
	 * all their tables, and so is planned once
	 */
	private List<Move> plan(Hierarchy hierarchy, Map<List<Object>, Optional<Move>> planned) {
		List<Move> moves = new ArrayList<>();
		for (Slot slot : hierarchy.slots()) {
			if (hierarchy.generators().get(slot) instanceof KeyGenerator.Counter counter) {
				planned
					.computeIfAbsent(List.of(counter.source(), counter.blocks()),
							(key) -> plan(hierarchy, slot, this.counters.of(counter), counter.blocks()))
					.ifPresent(moves::add);
			}
			Sequence own = this.counters.ofColumn(slot);
			if (own != null) {
				plan(hierarchy, slot, own, Counters.SINGLE).ifPresent(moves::add);
			}
		}
		return moves;
	}

	private Optional<Move> plan(Hierarchy hierarchy, Slot slot, Sequence sequence, KeyGenerator.Blocks blocks) {
		OptionalLong next = this.used.firstFree(hierarchy, slot, sequence, blocks);
		return next.isPresent() ? Optional.of(new Move(sequence, next.getAsLong())) : Optional.empty();
	}

	private void moveFormatted(Hierarchy hierarchy, Slot slot, LoadRecorder recorder) {
		FormattedIds formatted = FormattedIds.of(this.dump, this.ids, hierarchy, slot);
		String warning = (formatted != null) ? formatted.move(false) : null;
		if (warning != null) {
			recorder.warn(warning);
		}
	}

	private static void dropCachedValues(Hierarchy hierarchy, Sequence sequence, LoadRecorder recorder) {
		if (!sequence.dropCachedValues()) {
			recorder.warn(hierarchy + ": other connections may have cached values of the sequence " + sequence.name()
					+ " that the load has used. Reconnect them, or alter the sequence as its owner.");
		}
	}

	/**
	 * Entities that share a counter each hold a block of their own.
	 * @param counted the sources of the counters whose ids were written
	 */
	private void dropBlocks(Set<List<String>> counted, LoadRecorder recorder) {
		for (Hierarchy hierarchy : this.dump.session().models().hierarchies()) {
			for (KeyGenerator other : hierarchy.generators().values()) {
				if (other instanceof KeyGenerator.Counter shared && counted.contains(shared.source())) {
					shared.reset().run();
					if (shared.perThread()) {
						recorder
							.warn(hierarchy + ": under the optimizer pooled-lotl, other threads keep their blocks of "
									+ shared.name() + ", which may have ids that the load has used."
									+ " Restart the application, or use pooled-lo.");
					}
				}
			}
		}
	}

	private record Move(Sequence sequence, long next) {
	}

}
