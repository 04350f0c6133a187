package io.github.jpadatasets.internal.load.merge;

import java.util.List;

import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * A dumped collection that is kept in a join column of its children. Its members are rows
 * that have one owner at most, so what the merge decides for them and for the collection
 * has to agree.
 */
final class ListedChildren {

	private final Merge merge;

	private final MergedRows owners;

	private final CollectionPlan plan;

	private final List<Slot> element;

	ListedChildren(Merge merge, MergedRows owners, CollectionPlan plan) {
		this.merge = merge;
		this.owners = owners;
		this.plan = plan;
		this.element = plan.element().slots();
	}

	/** Returns the collections that list the rows of a hierarchy. */
	static List<ListedChildren> collectionsOf(Merge merge, MergedRows children) {
		return merge.all()
			.values()
			.stream()
			.flatMap((owners) -> owners.dump()
				.stage()
				.collections()
				.stream()
				.map(CollectionStage::plan)
				.filter((plan) -> plan.child() != null && plan.child().hierarchy() == children.hierarchy())
				.map((plan) -> new ListedChildren(merge, owners, plan)))
			.toList();
	}

	List<Slot> joinColumns() {
		return this.plan.inChild(this.plan.ownerColumns());
	}

	private boolean needsOwner() {
		return !joinColumns().stream().allMatch((slot) -> this.merge.dump().layout().column(slot).nullable());
	}

	private List<String> id(String alias) {
		return Sql.qualify(alias, Stage.names(this.element));
	}

	/** Returns the elements {@code le} of a side that are the child with an id. */
	private Rows listings(Side side, List<String> id) {
		CollectionStage collection = side.stage().findCollection(this.plan);
		return (collection == null) ? side.all().where(Condition.NEVER)
				: Rows.of(collection.table() + " le").where(Sql.equal(id("le"), id));
	}

	/** Returns the condition that a merged collection lists the child with an id. */
	Condition isListed(List<String> id) {
		return listings(this.owners.merged(), id).exist();
	}

	/** Returns the condition that the stored child with an id is deleted as an orphan. */
	Condition isOrphan(List<String> id) {
		Side merged = this.owners.merged();
		if (!needsOwner() || !this.plan.removesOrphans() || merged.gives(this.plan).isNever()) {
			return Condition.NEVER;
		}
		Side stored = this.owners.stored();
		return listings(stored, id).join(stored.from(), "x.seq = le.seq")
			.join(merged.from(), merged.sameId(stored))
			.where(merged.gives(this.plan))
			.exist()
			.and(isListed(id).not());
	}

	/** Lets children that the dump has lost, and that stay, stay with their owners. */
	void keepListed(RowSet children, Side side) {
		relist(side.all().where(Sql.equal(side.key(), id("e"))).where(children.has(side.seq())).exist());
	}

	/**
	 * Puts stored elements {@code e} back that no merged collection has: in a list, last.
	 */
	private void relist(Condition wanted) {
		Side merged = this.owners.merged();
		CollectionStage collection = merged.stage().findCollection(this.plan);
		if (collection == null) {
			return;
		}
		Side stored = this.owners.stored();
		Side dump = this.owners.dump();
		Rows elements = stored
			.withElements(
					merged.all().join(dump.from(), dump.seq() + " = s.seq").join(stored.from(), stored.sameId(merged)),
					this.plan)
			.where(merged.gives(this.plan))
			.where(wanted)
			.where(isListed(id("e")).not());
		Shape index = this.plan.index();
		Rows others = Rows.of(collection.table() + " oe").where("oe.seq = s.seq");
		if (index != null && this.plan.kind() == CollectionPlan.Kind.MAP) {
			List<String> key = Stage.names(index.slots());
			this.owners.keepStored(this.plan,
					this.merge.sets()
						.of(elements
							.where(others.where(Sql.equal(Sql.qualify("oe", key), Sql.qualify("e", key))).exist()),
								"s.seq"));
		}
		Slot position = (index != null && this.plan.kind() == CollectionPlan.Kind.LIST) ? index.slots().get(0) : null;
		this.owners.addElements(this.plan, elements,
				(slot) -> (slot != position) ? "e." + Stage.name(slot)
						: "coalesce((" + others.select("max(oe." + Stage.name(slot) + ")") + "), "
								+ (this.plan.firstIndex() - 1) + ") + row_number() over (partition by s.seq order by e."
								+ Stage.name(slot) + ")");
	}

	/** Returns whether the merged rows have changed. */
	boolean run(MergedRows children, RowSet settledMoves) {
		return settleMoves(settledMoves) | leaveOutUnlisted(children);
	}

	/** Both sides have given a child to another owner. */
	private boolean settleMoves(RowSet settled) {
		Side merged = this.owners.merged();
		CollectionStage collection = merged.stage().findCollection(this.plan);
		if (collection == null) {
			return false;
		}
		Side base = this.owners.base();
		List<String> storedOwner = Sql.qualify("h", Slot.columns(this.plan.ownerColumns()));
		Rows inBase = listings(base, id("e"));
		Condition leftInPlace = inBase.condition().isNever() ? Condition.NEVER
				: inBase.join(base.from(), "b.seq = le.seq")
					.where(Sql.equal(base.columns(this.plan.ownerSlots()), storedOwner))
					.exist();
		// An owner outside the base may have had a child that the base does not list.
		Condition moved = inBase.exist()
			.or(base.all()
				.where(Sql.equal(base.columns(this.plan.ownerSlots()), storedOwner))
				.where(base.gives(this.plan))
				.exist());
		Rows contested = Rows.of(collection.from())
			.join(this.plan.table() + " h", Sql.equal(Sql.qualify("h", Slot.columns(this.element)), id("e")))
			.where(Sql.notNull(storedOwner))
			.where(Condition.of(Sql.equal(storedOwner, merged.columns(this.plan.ownerSlots()))).not())
			.where(moved.and(leftInPlace.not()))
			.where(settled.has("s.seq").not());
		MergeField field = this.owners.fields()
			.stream()
			.filter((each) -> each.collections().contains(this.plan))
			.findFirst()
			.orElseThrow();
		Subject subject = new Subject(Kind.CHANGED, this.owners, field,
				"the database has given one of its rows to another owner")
			.with((seq) -> " (" + this.plan.child() + " " + collection
				.show(this.merge.database().number(contested.where("s.seq = " + seq).select("min(e.n)")), this.element)
					+ ")");
		Decision decision = this.merge.conflicts().decide(subject, this.merge.sets().of(contested, "s.seq"));
		if (decision.isEmpty()) {
			return false;
		}
		RowSet dropped = this.merge.sets().of(contested.where(decision.stored().has("s.seq")), "e.n");
		// The stored owner's merged collection may list the child too.
		dropped.add(contested.where(decision.dump().has("s.seq"))
			.join(collection.table() + " oe", Sql.equal(id("oe"), id("e")) + " and oe.seq <> e.seq"), "oe.n");
		settled.addAll(decision.dump());
		new MissingTargets(this.merge.dump(), this.merge.recorder()).skip(collection, dropped.has("e.n").text(),
				"has another owner");
		return true;
	}

	/** A new child is nothing without the owner that was to list it. */
	private boolean leaveOutUnlisted(MergedRows children) {
		if (children.isEmpty() || !(needsOwner() || this.plan.cascades())) {
			return false;
		}
		Side merged = children.merged();
		Side stored = children.stored();
		RowSet unlisted = this.merge.sets()
			.of(merged.all()
				.where(stored.all().where(stored.sameId(merged)).exist().not())
				.where(listings(this.owners.dump(), merged.key()).exist())
				.where(isListed(merged.key()).not()), "s.seq");
		merged.stage()
			.find(unlisted.in(merged))
			.ifPresent((first) -> this.merge.recorder()
				.warn(merged.stage().name(first.seq()) + " is not inserted, as the merged " + this.plan
						+ " does not list it." + first.others()));
		children.leaveOut(unlisted);
		return !unlisted.isEmpty();
	}

}
