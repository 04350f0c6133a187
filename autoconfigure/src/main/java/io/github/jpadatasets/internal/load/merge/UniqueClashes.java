package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.ConflictRule;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the rows that would clash under one unique rule only because they are merged: the
 * dump gives page 1 the slug that the database has given to page 2. The conflict is that
 * of the row which the dump changes. With {@code stored} it keeps its values, or is not
 * inserted. With {@code dump} the other row takes the dump's values, if the dump has it.
 * <p>
 * A clash within the dump is left to the write step, as in any load.
 */
final class UniqueClashes {

	private final Merge merge;

	private final MergedRows rows;

	private final StagedTable table;

	private final ConflictRule rule;

	private final List<Slot> slots;

	private final LostRows lost;

	/** No answer changes a row a second time. */
	private final RowSet settled;

	private UniqueClashes(Merge merge, MergedRows rows, StagedTable table, ConflictRule rule, LostRows lost) {
		this.merge = merge;
		this.rows = rows;
		this.table = table;
		this.rule = rule;
		this.slots = table.slotsOf(rule.columns()).orElseThrow();
		this.lost = lost;
		this.settled = merge.sets().empty();
	}

	/** Returns whether the merged rows have changed. */
	static BooleanSupplier check(Merge merge, MergedRows rows, LostRows lost) {
		SingletonSupplier<List<UniqueClashes>> all = SingletonSupplier.of(() -> allOf(merge, rows, lost));
		return () -> !rows.isEmpty() && all.obtain().stream().anyMatch(UniqueClashes::run);
	}

	private static List<UniqueClashes> allOf(Merge merge, MergedRows rows, LostRows lost) {
		List<UniqueClashes> all = new ArrayList<>();
		for (StagedTable table : rows.merged().stage().tables()) {
			List<ConflictRule> others = merge.dump()
				.dialect()
				.writeCatalogue()
				.otherRules(merge.database(), table.table(), (columns) -> table.slotsOf(columns).isPresent());
			Stream
				.concat(table.keys().unique().stream().map((unique) -> ConflictRule.of(unique, Map.of())),
						others.stream())
				.filter((rule) -> table.slotsOf(rule.columns())
					.filter((slots) -> rows.fieldOf(slots) != null && !slots.containsAll(rows.hierarchy().idSlots()))
					.isPresent())
				.map((rule) -> new UniqueClashes(merge, rows, table, rule, lost))
				.filter((clashes) -> !others.contains(clashes.rule) || clashes.canBeEvaluated())
				.forEach(all::add);
		}
		return all;
	}

	/** Any other rule is left to the database. */
	private boolean canBeEvaluated() {
		Side merged = this.rows.merged();
		return this.merge.database()
			.attempt(() -> this.merge.database()
				.any(merged.all()
					.join(this.table.table().sql() + " h", clash(row(merged), (column) -> "h." + column).text())
					.where("s.seq = 0")
					.toString()))
			.isPresent();
	}

	private UnaryOperator<String> row(Side side) {
		return this.rule
			.withGenerated((column) -> side.column(this.table.slotsOf(List.of(column)).orElseThrow().get(0)));
	}

	private Condition clash(UnaryOperator<String> one, UnaryOperator<String> other) {
		return this.rule.clash(one, other, this.merge.database().values());
	}

	/** Returns the condition that a merged row's values are known, and in this table. */
	private Condition counts(Side merged) {
		return merged.isOf(this.table::holds)
			.and(merged.hasFlag(Stage.INSERT_ONLY).not())
			.and(this.rows.isPartial(merged).or(Condition.all(this.slots.stream().map(merged::gives).toList())));
	}

	private boolean run() {
		Side merged = this.rows.merged();
		Side stored = this.rows.stored();
		RowSet changed = this.merge.sets()
			.of(merged.all()
				.leftJoin(stored.from(), stored.sameId(merged))
				.where(counts(merged))
				.where(stored.isAbsent()
					.or(Condition.any(this.slots.stream().map((slot) -> merged.differs(slot, stored)).toList()))),
					"s.seq");
		if (changed.isEmpty()) {
			return false;
		}
		Database database = this.merge.database();
		List<Slot> idSlots = this.rows.hierarchy().idSlots();
		List<String> otherId = TemporaryTable.numbered("u.k", idSlots.size());
		List<Clashes> ways = ways(changed);
		if (ways.stream().noneMatch((way) -> database.any(way.rows().toString()))) {
			return false;
		}
		TemporaryTable pairs = database.temporary()
			.column("seq", ColumnType.BIGINT)
			.columns("k", this.merge.dump().layout().types(idSlots))
			.index(List.of("seq"), TemporaryTable.numbered("k", idSlots.size()).toArray(String[]::new))
			.create();
		database.prepare(pairs,
				ways.stream()
					.mapToLong((way) -> database
						.update("insert into " + pairs + " " + way.rows().select("s.seq, " + Sql.list(way.otherId()))))
					.sum());
		return settle(Rows.of(pairs + " u"), otherId);
	}

	/**
	 * A row clashes with a stored one that stays as it is, or with another merged one.
	 */
	private List<Clashes> ways(RowSet changed) {
		Side merged = this.rows.merged();
		Side other = merged.as("o");
		List<String> storedId = Sql.qualify("h", this.table.keyColumns());
		Rows withStored = changed.in(merged)
			.join(this.table.table().sql() + " h", clash(row(merged), (column) -> "h." + column).text())
			.where(other.all()
				.where(Sql.equal(other.key(), storedId))
				.where(other.hasFlag(Stage.INSERT_ONLY).not())
				.exist()
				.not())
			.where(this.lost.deletes(this.rows.hierarchy(), storedId).not())
			.where(clashInDump(storedId).or(isLeftToCascade(storedId)).not());
		Rows withMerged = changed.in(merged)
			.join(merged.stage().newLookup(this.slots) + " ol", clash(row(merged), row(merged.as("ol"))).text())
			.join(other.from(), "o.seq = ol.seq")
			.where("o.seq <> s.seq")
			.where(counts(other))
			.where(clashInDump(other.key()).not());
		return List.of(new Clashes(withStored, storedId), new Clashes(withMerged, other.key()));
	}

	/** A row that the source has deleted, and no spec does, may be deleted by cascade. */
	private Condition isLeftToCascade(List<String> otherId) {
		Side base = this.rows.base();
		Side dump = this.rows.dump();
		return base.all()
			.where(Sql.equal(base.key(), otherId))
			.where(clash(row(this.rows.merged()), row(base)))
			.where(this.lost.of(this.rows.hierarchy()).has(base.seq()).not())
			.where(dump.all().where(dump.sameId(base)).exist().not())
			.exist();
	}

	private Condition clashInDump(List<String> otherId) {
		Side one = this.rows.dump().as("w1");
		Side other = this.rows.dump().as("w2");
		return one.all()
			.where("w1.seq = s.seq")
			.where(other.all().where(Sql.equal(other.key(), otherId)).where(clash(row(one), row(other))).exist())
			.exist();
	}

	private boolean settle(Rows pairs, List<String> otherId) {
		Side dump = this.rows.dump();
		Side other = dump.as("w2");
		Conflicts conflicts = this.merge.conflicts();
		Subject subject = new Subject(Kind.INVALID, this.rows, this.rows.fieldOf(this.slots),
				"it must be unique")
			.with((seq) -> ", and " + this.table.stage().hierarchy() + " " + Stage.show(this.merge.dump().layout(),
					this.rows.hierarchy().idSlots(), Sql.list(otherId) + " from " + pairs.where("u.seq = " + seq))
					+ " would have it too");
		Condition canGiveWay = other.all()
			.where(Sql.equal(other.key(), otherId))
			.where(this.settled.has("w2.seq").not())
			.where(other.hasFlag(Stage.INSERT_ONLY)
				.not()
				.and(this.rows.isStored(other).or(this.rows.writes(other.seq()))))
			.where(Condition.all(this.slots.stream().map(other::gives).toList()))
			.exist();
		RowSet found = this.merge.sets().of(pairs, "u.seq");
		RowSet fixed = this.merge.sets().of(pairs.where(canGiveWay.not()), "u.seq");
		RowSet stuck = found.where(dump,
				conflicts.answers()
					.is(dump, Kind.INVALID, Answer.DUMP)
					.and(fixed.has(dump.seq()))
					.or(conflicts.answers().is(dump, Kind.INVALID, Answer.STORED).and(this.settled.has(dump.seq()))));
		conflicts.leaveOpen(subject.but("the answer cannot end that, so change one of the two rows"), stuck);
		Decision decision = conflicts.decide(subject, found.where(dump, stuck.has(dump.seq()).not()));
		Side merged = this.rows.merged();
		RowSet givingWay = this.merge.sets()
			.of(pairs.join(other.from(), Sql.equal(other.key(), otherId)).where(decision.dump().has("u.seq")),
					"w2.seq");
		givingWay.addAll(decision.dump());
		RowSet isNew = decision.stored().where(merged, this.rows.isPartial(merged).not());
		this.rows.keepStored(this.slots, decision.stored().where(merged, this.rows.isPartial(merged)));
		this.rows.leaveOut(isNew);
		this.rows.takeDump(this.slots, givingWay.where(dump, decision.stored().has(dump.seq()).not()));
		this.settled.addAll(decision.stored());
		this.settled.addAll(givingWay);
		return !decision.isEmpty();
	}

	/** Merged rows {@code s}, each with the id of a row that it clashes with. */
	private record Clashes(Rows rows, List<String> otherId) {
	}

}
