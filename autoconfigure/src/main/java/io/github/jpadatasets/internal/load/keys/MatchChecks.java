package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.MatchedAssociations;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;

/**
 * What must hold so that matching by natural keys neither overwrites a row nor lets an
 * association lead to another row than in the dump.
 */
final class MatchChecks {

	private final StagedDump dump;

	private final LoadRecorder recorder;

	private final CombinedSpecs rules;

	MatchChecks(StagedDump dump, LoadRecorder recorder) {
		this.dump = dump;
		this.recorder = recorder;
		this.rules = dump.specs();
	}

	/**
	 * An id of a matched model means nothing in this database unless the dump has that
	 * row, and with it the natural key.
	 */
	void requireTargetsInDump() {
		for (Stage stage : this.dump.stages()) {
			this.rules.associations(stage.hierarchy()).forEach((held) -> requireTargetInDump(stage, held));
			for (CollectionStage collection : stage.collections()) {
				collection.plan().associations().forEach((association) -> requireTargetInDump(collection, association));
			}
		}
	}

	private void requireTargetInDump(Stage stage, CombinedSpecs.ModelAssociation held) {
		Association association = held.association();
		MatchedAssociations matched = MatchedAssociations.in(this.rules, association);
		String rows = stage.from() + " where " + held.isHeldIn(stage) + " and " + isSet(association, Stage::column);
		ModelPlan incomplete = matched.incomplete();
		if (incomplete != null) {
			stage.find(rows).ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure(Reason.UNSUPPORTED, association.field(), cannotFollow(incomplete));
			});
		}
		for (Association part : matched.associations()) {
			stage.find(rows + " and " + part.applies(Stage::column) + " and " + leavesDump(part, Stage::column))
				.ifPresent((found) -> {
					throw stage.name(found.seq())
						.failure(Reason.CONSTRAINT, association.field(),
								outside(part, stage.show(found.seq(), part.slots()), found, ""));
				});
		}
	}

	private void requireTargetInDump(CollectionStage collection, Association association) {
		CollectionPlan plan = collection.plan();
		MatchedAssociations matched = MatchedAssociations.in(this.rules, association);
		String isSet = isSet(association, collection::column);
		if (matched.incomplete() != null
				|| !(matched.isEmpty() || Collections.disjoint(association.slots(), plan.ownerColumns()))) {
			collection.find(isSet).ifPresent((found) -> {
				throw collection.ownerOf(found.seq())
					.failure(Reason.UNSUPPORTED, plan.name(), cannotFollow(association.target()));
			});
		}
		for (Association part : matched.associations()) {
			String condition = isSet + " and " + part.applies(collection::column) + " and "
					+ leavesDump(part, collection::column);
			if (this.rules.isLenient(plan)) {
				new MissingTargets(this.dump, this.recorder).skip(collection, condition,
						"is not in the dump, and so has no natural key to be found by");
			}
			collection.find(condition).ifPresent((found) -> {
				throw collection.ownerOf(found.seq())
					.failure(Reason.CONSTRAINT, plan.name(), outside(part, collection.show(found.seq(), part.slots()),
							found, ", or skip such references with ignore_missing_m2m"));
			});
		}
	}

	private static String isSet(Association association, Function<Slot, String> column) {
		return Sql.notNull(association.slots().stream().map(column).toList()) + " and " + association.applies(column);
	}

	private String leavesDump(Association association, Function<Slot, String> column) {
		Stage target = this.dump.findStage(association.target().hierarchy());
		List<String> id = association.slots().stream().map(column).toList();
		Condition dumped = (target == null) ? Condition.NEVER
				: Rows.of(target.table() + " p")
					.where(Sql.equal(Sql.qualify("p", Stage.names(association.targetSlots())), id))
					.exist();
		return dumped.not().and(this.rules.remembered(association.target().hierarchy()).knows(id).not()).text();
	}

	private String outside(Association association, String key, Stage.Found found, String alternative) {
		return "refers to " + association.target() + " " + key + ", which is not in the dump." + found.others() + " "
				+ this.rules.whyKeysDiffer(association.target()) + " Add that row to the dump, as "
				+ Advice.option("DumpOptions.follow") + " does" + alternative + ".";
	}

	private String cannotFollow(ModelPlan target) {
		return "the association has no columns of its own for the whole id of " + target
				+ (this.rules.naturalKeys().isEmpty()
						? ", so it cannot follow rows that a merge gives other ids. Merge it with "
								+ Advice.option("LoadOptions.base", "FILE") + " and without a name."
						: ", so it cannot follow rows that match_by gives other ids. Load this dump without match_by.");
	}

	/** Fails if stages each need the other's new ids to find their own. */
	void refuseCycle(List<Stage> group) {
		List<NaturalKey> keys = group.stream()
			.flatMap((stage) -> new Matching(this.rules, stage).keys().stream())
			.toList();
		if (group.size() > 1 && !keys.isEmpty()) {
			throw new DatasetException(Reason.UNSUPPORTED, "The ids and natural keys of "
					+ Texts.list(group.stream().map((stage) -> stage.hierarchy().toString()).toList())
					+ " refer to each other, so none can be matched first. Match one of them by fields without such an association.",
					keys.get(0).model().label(), null, keys.get(0).toString(), null);
		}
	}

	/** Only a match may lead to the id of a stored row of a matched model. */
	void requireFreeKeys(Stage stage, KeyMap map, Matches matches) {
		String rows = stage.from() + " join " + map.table() + " x on x.seq = s.seq where ";
		List<Slot> idSlots = stage.hierarchy().idSlots();
		LongFunction<String> newKey = (seq) -> Stage.show(this.dump.layout(), idSlots,
				Sql.list(map.given("x")) + " from " + map.table() + " x where x.seq = " + seq);
		stage.find(rows + matches.isUnmatched() + " and " + isHeld(stage.hierarchy().root(), map))
			.ifPresent((found) -> {
				RowName name = stage.name(found.seq());
				NaturalKey key = new Matching(this.rules, stage)
					.keyOf(this.dump.session().models().require(name.model()))
					.orElseThrow();
				throw name.failure(Reason.CONSTRAINT, "pk",
						"no stored row has its natural key " + stage.show(found.seq(), key.slots())
								+ ", so the row is new, but another row has the id " + newKey.apply(found.seq())
								+ ", and nothing generates a free one." + found.others()
								+ " If both are the same row, give it the same " + key
								+ " first; if not, give one another id.");
			});
		Condition byKey = stage.isOf((model) -> !this.rules.isMatched(model)).and(stage.isWithoutId().not());
		for (NaturalKey key : this.rules.naturalKeys(stage.hierarchy())) {
			stage.find(rows + byKey + " and " + isHeld(key.model(), map)).ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure(Reason.CONSTRAINT, "pk",
							"the row is loaded by its id, and would overwrite the " + key.model() + " that has the id "
									+ newKey.apply(found.seq()) + " here." + found.others()
									+ " The classes of a hierarchy share their ids: give this model a match_by too.");
			});
		}
	}

	/** Fails on the first of some rows that has no id, as nothing generates one. */
	void refuseWithoutId(Stage stage, Condition isNew) {
		stage.find(stage.where(isNew.and(stage.isWithoutId()))).ifPresent((found) -> {
			throw stage.name(found.seq())
				.failure(Reason.BAD_FILE, "pk", "the row is new and has no id, and the application assigns the ids of "
						+ stage.hierarchy() + ": nothing can generate one." + found.others() + " Give it a pk.");
		});
	}

	/** A row without an id may turn out to be one that another object has by its id. */
	void requireDistinctIds(Stage stage) {
		if (!stage.origins().allHaveIds() || this.rules.remembered(stage.hierarchy()).differ()) {
			this.dump.database()
				.first(Sql.of(this.dump.dialect()
					.limit("select min(s.seq), max(s.seq) from " + stage.from() + " group by " + Sql.list(stage.key())
							+ " having count(*) > 1 order by 1", 1)),
						(row) -> List.of(row.getLong(1), row.getLong(2)))
				.ifPresent((pair) -> {
					throw stage.name(pair.get(1))
						.failure(Reason.BAD_FILE, "pk", "it is the same stored row as " + stage.name(pair.get(0))
								+ ". Make one row of the two.");
				});
		}
	}

	private static String isHeld(ModelPlan model, KeyMap map) {
		RowSource stored = new RowSource(model, "r");
		List<String> conditions = new ArrayList<>(stored.membership());
		conditions.add(Sql.equal(stored.key(), map.given("x")));
		return stored.exists(Sql.and(conditions));
	}

	/**
	 * An association that shares a column with the id, or with another association, must
	 * need the same value there as they do.
	 */
	void requireSharedColumnsToAgree(Stage stage, KeyRewrite rewrite) {
		List<CombinedSpecs.ModelAssociation> associations = this.rules.associations(stage.hierarchy());
		List<Slot> idSlots = stage.hierarchy().idSlots();
		Set<Slot> translated = new HashSet<>(
				(this.rules.translatesIdsOf(stage.hierarchy().root()) || stage.withoutId().exist()) ? idSlots
						: List.of());
		associations.forEach((held) -> MatchedAssociations.in(this.rules, held.association())
			.associations()
			.forEach((part) -> translated.addAll(part.slots())));
		for (CombinedSpecs.ModelAssociation held : associations) {
			Association association = held.association();
			List<String> differences = association.slots()
				.stream()
				.filter(translated::contains)
				.filter((slot) -> idSlots.contains(slot) || associations.stream()
					.anyMatch((other) -> !other.association().field().equals(association.field())
							&& other.association().slots().contains(slot)))
				.map((slot) -> rewrite.valueFor(association, slot) + " <> " + rewrite.value(slot))
				.toList();
			if (!differences.isEmpty()) {
				stage
					.find(stage.from() + rewrite.joins() + " where " + Sql.and(List.of(held.isHeldIn(stage).text(),
							isSet(association, Stage::column), Sql.or(differences))))
					.ifPresent((found) -> {
						throw disagreement(stage, rewrite, association, found);
					});
			}
		}
	}

	private DatasetException disagreement(Stage stage, KeyRewrite rewrite, Association association, Stage.Found found) {
		Function<Function<Slot, String>, String> show = (value) -> Stage.show(this.dump.layout(), association.slots(),
				Sql.list(association.slots().stream().map(value).toList()) + " from " + stage.from() + rewrite.joins()
						+ " where s.seq = " + found.seq());
		return stage.name(found.seq())
			.failure(Reason.CONSTRAINT, association.field(), "must refer to " + association.target() + " "
					+ show.apply((slot) -> rewrite.valueFor(association, slot))
					+ " in this database, but shares a column with the row's id or another association, and after matching that would make it "
					+ show.apply(rewrite::value) + "." + found.others()
					+ " Make the association part of the natural key.");
	}

}
