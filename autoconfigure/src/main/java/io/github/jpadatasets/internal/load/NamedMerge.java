package io.github.jpadatasets.internal.load;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.load.keys.Generators;
import io.github.jpadatasets.internal.load.keys.PooledIds;
import io.github.jpadatasets.internal.load.memory.MemoryTable;
import io.github.jpadatasets.internal.load.memory.MemoryUpdate;
import io.github.jpadatasets.internal.load.memory.RememberedMerge;
import io.github.jpadatasets.internal.load.merge.MergeChecks;
import io.github.jpadatasets.internal.load.merge.MergeStep;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.MergeBase;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import org.jspecify.annotations.Nullable;

/**
 * A merge under a name: the memory gives the ids and the base, the merge step decides,
 * and the memory follows the written rows.
 *
 * @param rows what is left to write and delete
 * @param ids the ids that differ from the dumped ones
 * @param update remembers the dump
 */
record NamedMerge(StagedDump rows, AssignedIds ids, MemoryUpdate update) {

	/**
	 * Takes the place of step 2.
	 * @param base fills the entries that the memory lacks
	 */
	static NamedMerge of(StagedDump dump, @Nullable StagedDump base, PooledIds pooled, LoadOptions options,
			LoadRecorder recorder, MemoryTable.@Nullable Journal journal) {
		MergeChecks.checkDump(dump);
		RememberedMerge memory = new RememberedMerge(dump, options, recorder, journal);
		if (base != null) {
			memory.fillFrom(base);
		}
		AtomicReference<@Nullable MergeStep> last = new AtomicReference<>();
		RememberedMerge.Prepared prepared = memory.prepare(pooled.read(), (attempt) -> {
			MergeStep step = new MergeStep(attempt.dump(), attempt.ids(),
					new MergeBase(attempt.base(), MergeBase.Kind.MEMORY), options, recorder);
			last.set(step);
			return step.rowsToKeepBoth();
		});
		return new NamedMerge(Objects.requireNonNull(last.get()).run(), prepared.ids(), prepared.update());
	}

	void beforeWriting(PlannedChanges changes, PooledIds pooled, Generators generators, LoadOptions options) {
		this.update.beforeWriting(changes, options);
		if (!options.isKeepIds()) {
			pooled.claim(changes, generators);
		}
	}

}
