package io.github.jpadatasets.internal.load.merge;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a merge refuses, before any id is assigned.
 */
public final class MergeChecks {

	private MergeChecks() {
	}

	/** Refuses options that cannot work without a merge, or without its memory. */
	public static void checkOptions(LoadOptions options, boolean undoes) {
		if (options.getMerge() != null) {
			return;
		}
		if (!undoes && options.getBase() == null && !options.getConflictAnswers().isEmpty()) {
			throw new DatasetUsageException(
					Advice.option("LoadOptions.onConflict") + " settles the conflicts of a merge. Add "
							+ Advice.option("LoadOptions.base") + " or " + Advice.option("LoadOptions.merge") + ".");
		}
		refuseBoth(options);
	}

	static void refuseBoth(LoadOptions options) {
		if (options.getConflictAnswers().stream().anyMatch((entry) -> entry.getValue() == Answer.BOTH)) {
			throw new DatasetUsageException(
					"The answer both gives a dumped row a new id, which the next merge must know." + " It needs "
							+ Advice.option("LoadOptions.merge") + ", so that the database remembers it.");
		}
	}

	/** Refuses a dump whose rows cannot be told again. */
	public static void checkDump(StagedDump dump) {
		for (ResolvedSpec spec : dump.specs().specs()) {
			if (spec.source().isSaveAsNew()) {
				throw new DatasetException(Reason.BAD_FILE, "The spec for " + spec.model()
						+ " has save_as_new, which makes new rows at each load, so there are none to merge with."
						+ " Dump without save_as_new, or load without merging.", spec.model().label(), null, null,
						null);
			}
		}
		dump.requireIdentities("A merge");
	}

	/** Refuses a base that may lack a row for another cause than that it is new. */
	public static void checkBase(StagedDump base, StagedDump dump) {
		List<Map<String, Object>> ofDump = selecting(dump);
		List<Map<String, Object>> ofBase = selecting(base);
		Map<String, Object> onlyInDump = firstNotIn(ofDump, ofBase);
		Map<String, Object> onlyInBase = firstNotIn(ofBase, ofDump);
		if (onlyInDump != null || onlyInBase != null) {
			throw otherSpecs(Stream
				.concat(Stream.ofNullable(onlyInDump).map((spec) -> "only the dump has " + Json.show(spec)),
						Stream.ofNullable(onlyInBase).map((spec) -> "only the base has " + Json.show(spec)))
				.collect(Collectors.joining(", and ")));
		}
		for (Stage stage : base.stages()) {
			for (ModelPlan model : stage.labels()) {
				if (dump.specs().covers(model) && !naturalKey(base, model).equals(naturalKey(dump, model))) {
					throw otherSpecs("they match " + model + " by different natural keys");
				}
			}
		}
		checkDump(base);
	}

	/** Which models are covered for being followed depends on the rows. */
	private static List<Map<String, Object>> selecting(StagedDump dump) {
		return dump.specs().specs().stream().filter((spec) -> !spec.onlyCovers()).map(ResolvedSpec::toPlain).toList();
	}

	private static @Nullable Map<String, Object> firstNotIn(List<Map<String, Object>> specs,
			List<Map<String, Object>> others) {
		return specs.stream().filter((spec) -> !others.contains(spec)).findFirst().orElse(null);
	}

	private static Optional<Set<Slot>> naturalKey(StagedDump dump, ModelPlan model) {
		return dump.specs().naturalKeyOf(model).map((key) -> Set.copyOf(key.slots()));
	}

	private static DatasetException otherSpecs(String difference) {
		return new DatasetException(Reason.BAD_FILE,
				"The base has other specs than the dump: " + difference
						+ ". A row that only one of them selects would look added or deleted."
						+ " Use a base that was dumped with the same specs, or merge under a name with "
						+ Advice.option("LoadOptions.merge") + ".");
	}

}
