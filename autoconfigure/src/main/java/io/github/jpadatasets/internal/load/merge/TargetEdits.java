package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.ValueAccess;
import io.github.jpadatasets.internal.load.delete.DeletionReach.Referrers;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Tells which of the rows that a deletion reaches the database has added or changed since
 * the base, and which of those the merge moves out of its way.
 */
final class TargetEdits {

	private final Merge merge;

	private final Map<MergedRows, Edited> edited = new HashMap<>();

	TargetEdits(Merge merge) {
		this.merge = merge;
	}

	/** Returns the condition that a side's row is the entity of a referring row. */
	static String isEntityOf(Referrers referrers, Side side) {
		CollectionPlan collection = referrers.role().collection();
		return (collection != null)
				? Sql.equal(side.columns(collection.ownerSlots()),
						Sql.qualify(Referrers.ALIAS, Slot.columns(collection.ownerColumns())))
				: Sql.equal(side.key(), Sql.qualify(Referrers.ALIAS, referrers.role().identity()));
	}

	/** Copies the entities of referring rows, so that they can be judged. */
	void lookAt(List<Referrers> all) {
		for (Referrers referrers : all) {
			MergedRows rows = this.merge.all().get(referrers.role().hierarchy());
			if (rows != null && this.merge.database().any(referrers.rows().toString())) {
				RowSource entity = new RowSource(rows.hierarchy().root(), "y");
				String on = referrers.role().isEntityOf(Referrers.ALIAS, entity);
				String ids = referrers.rows()
					.join(entity.from(on), on)
					.select("distinct " + TemporaryTable.aliased(entity.key(), "k"));
				lookAt(rows, Rows.of("(" + ids + ") q"), TemporaryTable.numbered("q.k", entity.key().size()));
			}
		}
	}

	void lookAt(MergedRows rows, Rows wanted, List<String> id) {
		rows.storedCopy().add(wanted, id);
	}

	/** Returns the condition that the stored row which a function picks is edited. */
	Condition isEdited(MergedRows rows, Function<Side, String> picks) {
		Side stored = rows.stored();
		Edited known = this.edited.get(rows);
		if (known == null || known.among() < stored.stage().rows()) {
			Side base = rows.base();
			Condition visible = this.merge.dump().specs().bringsSoftDeleted(rows.hierarchy()) ? Condition.ALWAYS
					: stored.hasFlag(StoredCopy.SOFT_DELETED).not();
			Condition differs = new Differences(stored, base, rows.fields(), this.merge.sets()).inContent();
			known = new Edited(stored.stage().rows(), this.merge.sets()
				.of(stored.all()
					.leftJoin(base.from(), base.sameId(stored))
					.where(visible.and(isInDump(stored)))
					.where(Condition.any(List.of(base.isAbsent(), base.hasFlag(Stage.GONE), differs))), stored.seq()));
			this.edited.put(rows, known);
		}
		return stored.all().where(picks.apply(stored)).where(known.rows().has(stored.seq())).exist();
	}

	private Condition isInDump(Side side) {
		CombinedSpecs specs = this.merge.dump().specs();
		return (this.merge.isUndo() || specs.specs().isEmpty()) ? Condition.ALWAYS : side.isOf(specs::covers);
	}

	/** Returns the condition that a referring row is edited, and goes on referring. */
	Condition wouldBeHit(Referrers referrers) {
		MergedRows rows = this.merge.all().get(referrers.role().hierarchy());
		if (rows == null) {
			return this.merge.isUndo() ? Condition.ALWAYS : Condition.NEVER;
		}
		return isEdited(rows, (stored) -> isEntityOf(referrers, stored)).and(movesAway(referrers, rows).not());
	}

	private Condition movesAway(Referrers referrers, MergedRows rows) {
		Side merged = rows.merged();
		Rows written = merged.all().where(isEntityOf(referrers, merged));
		List<String> stored = Sql.qualify(Referrers.ALIAS, referrers.columns());
		CollectionStage collection = merged.stage().findCollection(referrers.role().collection());
		if (collection != null) {
			return collection.slotsOf(referrers.columns())
				.map((slots) -> written.where(collection.isGiven())
					.where(Rows.of(collection.table() + " e")
						.where("e.seq = s.seq")
						.where(Sql.equal(collection.columns(slots), stored))
						.exist()
						.not())
					.exist())
				.orElse(Condition.NEVER);
		}
		List<Slot> slots = slotsOf(referrers, rows);
		ValueAccess values = this.merge.database().values();
		List<Condition> ways = new ArrayList<>(List.of(written.where(merged.hasFlag(Stage.INSERT_ONLY).not())
			.where(Condition.any(IntStream.range(0, slots.size())
				.mapToObj((i) -> rows.isPartial(merged)
					.or(merged.gives(slots.get(i)))
					.and(values.distinct(merged.column(slots.get(i)), stored.get(i))))
				.toList()))
			.exist()));
		ListedChildren.collectionsOf(this.merge, rows)
			.stream()
			.filter((children) -> children.joinColumns().equals(slots))
			.forEach((children) -> ways
				.add(children.isListed(Sql.qualify(Referrers.ALIAS, referrers.role().identity()))));
		return Condition.any(ways);
	}

	/** Returns the entity's columns that referring rows refer by, if it maps them. */
	private static List<Slot> slotsOf(Referrers referrers, MergedRows rows) {
		return rows.merged()
			.stage()
			.tables()
			.stream()
			.filter((table) -> table.table().equals(referrers.role().table()))
			.flatMap((table) -> table.slotsOf(referrers.columns()).stream())
			.findFirst()
			.orElse(List.of());
	}

	/**
	 * Takes back the references to deleted rows that the database has given to dumped
	 * ones. Returns whether there were any.
	 */
	boolean takeDumpsReferences(Referrers referrers, MergedRows rows) {
		CollectionStage collection = rows.merged().stage().findCollection(referrers.role().collection());
		if (collection != null) {
			return collection.slotsOf(referrers.columns()).map((slots) -> {
				Condition isStored = Rows.of(collection.plan().table() + " h")
					.where(collection.belongsToOwner("h"))
					.where(Sql.equal(Sql.qualify("h", referrers.columns()), collection.columns(slots)))
					.exist();
				return new MissingTargets(this.merge.dump(), this.merge.recorder()).skip(collection,
						referrers.areDeleted(collection.columns(slots)).and(isStored).text(), "the merge deletes") > 0;
			}).orElse(false);
		}
		List<Slot> slots = slotsOf(referrers, rows);
		if (slots.isEmpty() || rows.fieldOf(slots) == null) {
			return false;
		}
		Side dump = rows.dump();
		RowSet moved = this.merge.sets()
			.of(referrers.rows()
				.join(dump.from(), isEntityOf(referrers, dump))
				.where(Condition.all(slots.stream().map(dump::gives).toList()))
				.where(dump.hasFlag(Stage.INSERT_ONLY).not().and(rows.isStored(dump)))
				.where(referrers.areDeleted(dump.columns(slots)).not())
				.where(movesAway(referrers, rows).not()), dump.seq());
		rows.takeDump(slots, moved);
		return !moved.isEmpty();
	}

	/** The edited ones among the first so many rows of a stored copy. */
	private record Edited(long among, RowSet rows) {
	}

}
