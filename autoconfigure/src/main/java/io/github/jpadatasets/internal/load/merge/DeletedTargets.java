package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a hierarchy that the database has deleted, and to which the dump
 * newly refers. The answer {@code dump} brings such a row back. With {@code stored}, a
 * stored row keeps its reference, a collection goes without the element, and a new row
 * fares as if it had been there when its target was deleted: it has null, or is left out.
 */
final class DeletedTargets {

	private final Merge merge;

	private final MergedRows targets;

	/** The dumped target. */
	private final Side target;

	private final RowSet noted;

	/**
	 * Prepares the search.
	 * @param noted the deleted rows that have a conflict already
	 */
	DeletedTargets(Merge merge, MergedRows targets, RowSet noted) {
		this.merge = merge;
		this.targets = targets;
		this.target = targets.dump().as("t");
		this.noted = noted;
	}

	/** Notes the conflicts of deleted rows, and brings back those that the dump wins. */
	static Decision settle(Merge merge, Subject subject, RowSet found) {
		MergedRows rows = subject.rows();
		Side dump = rows.dump();
		RowSource stored = new RowSource(rows.hierarchy().root(), "r");
		RowSet replaced = merge.conflicts()
			.answered(subject, found, Answer.DUMP)
			.where(dump,
					rows.base()
						.all()
						.where(rows.base().sameId(dump))
						.where(rows.base().hasFlag(Stage.GONE))
						.exist()
						.and(stored.exists(Sql.equal(stored.key(), dump.key()))));
		merge.conflicts().leaveOpen(subject.but("it cannot come back, as another row has its id now"), replaced);
		Decision decision = merge.conflicts().decide(subject, found.where(dump, replaced.has(dump.seq()).not()));
		rows.addWhole(decision.dump());
		rows.leftOut().addAll(decision.stored());
		return decision;
	}

	/** Returns whether the merged rows have changed. */
	boolean run() {
		List<Reference> references = references();
		if (references.isEmpty() || (this.targets.base().stage().rows() == 0 && this.targets.leftOut().isEmpty())) {
			return false;
		}
		RowSet found = this.merge.sets().empty();
		Condition deleted = isDeleted().and(this.noted.has("t.seq").not())
			.and(this.targets.leftOut().has("t.seq").not());
		references.forEach((reference) -> found.add(reference.rows().where(deleted), "t.seq"));
		Subject subject = new Subject(Kind.DELETED, this.targets, null,
				"the database has deleted the row, and the dump newly refers to it")
			.with((seq) -> firstReferrer(references, seq));
		boolean changed = !found.isEmpty() && !settle(this.merge, subject, found).isEmpty();
		if (!this.targets.leftOut().isEmpty()) {
			for (Reference reference : references()) {
				changed |= (reference.collection() != null) ? dropElements(reference, reference.collection())
						: dropValues(reference);
			}
		}
		return changed;
	}

	private Condition isDeleted() {
		Side base = this.targets.base().as("tb");
		return this.targets.writes("t.seq")
			.not()
			.and(this.targets.isStored(this.target).not())
			.and(base.all().where(base.sameId(this.target)).exist());
	}

	private String firstReferrer(List<Reference> references, long seq) {
		return references.stream().flatMap((reference) -> {
			Stage stage = reference.owners().merged().stage();
			return stage.find(reference.rows().where("t.seq = " + seq))
				.map((found) -> " from " + stage.name(found.seq()))
				.stream();
		}).findFirst().orElse("");
	}

	/** Returns the references to this hierarchy that the merge would add. */
	private List<Reference> references() {
		List<Reference> references = new ArrayList<>();
		for (MergedRows owners : this.merge.all().values()) {
			if (owners.isEmpty()) {
				continue;
			}
			Side merged = owners.merged();
			Side stored = owners.stored();
			Rows pairs = merged.all().leftJoin(stored.from(), stored.sameId(merged));
			for (CombinedSpecs.ModelAssociation held : this.merge.dump().specs().associations(owners.hierarchy())) {
				Association association = held.association();
				if (association.target().hierarchy() == this.targets.hierarchy()) {
					Condition isNew = owners.isPartial(merged)
						.not()
						.or(Condition
							.any(association.slots().stream().map((slot) -> merged.differs(slot, stored)).toList()));
					references.add(new Reference(owners, association, null,
							toTarget(
									pairs.where(held.isHeldIn(merged.stage())).where(isNew).where(isKept(merged).not()),
									association, merged::column)));
				}
			}
			for (CollectionStage collection : merged.stage().collections()) {
				for (Association association : collection.plan().associations()) {
					if (association.target().hierarchy() == this.targets.hierarchy()) {
						references.add(new Reference(owners, association, collection,
								toTarget(
										merged.withElements(pairs, collection.plan())
											.where(isKept(merged).not())
											.where(isStored(owners, collection, association).not()),
										association, collection::column)));
					}
				}
			}
		}
		return references;
	}

	private static Condition isKept(Side merged) {
		return merged.hasFlag(Stage.INSERT_ONLY).and("x.seq is not null");
	}

	private static Condition isStored(MergedRows owners, CollectionStage collection, Association association) {
		List<Slot> slots = association.slots().stream().filter(collection.valueSlots()::contains).toList();
		return Rows
			.of(Objects.requireNonNull(owners.stored().stage().findCollection(collection.plan())).table() + " xe")
			.where("xe.seq = x.seq")
			.where(owners.isPartial(owners.merged()))
			.where(Sql.equal(Sql.qualify("xe", Stage.names(slots)), collection.columns(slots)))
			.exist();
	}

	private Rows toTarget(Rows referring, Association association, Function<Slot, String> column) {
		List<String> values = association.slots().stream().map(column).toList();
		Rows applying = referring.where(association.applies(column));
		List<String> names = Stage.names(association.targetSlots());
		return association.isToId() ? applying.join(this.target.from(), Sql.equal(this.target.key(), values))
				: applying
					.join(this.target.stage().lookup(association.targetSlots()) + " tl",
							Sql.equal(Sql.qualify("tl", names), values))
					.join(this.target.from(), "t.seq = tl.seq");
	}

	private boolean dropElements(Reference reference, CollectionStage collection) {
		RowSet elements = this.merge.sets().of(reference.rows().where(this.targets.leftOut().has("t.seq")), "e.n");
		return new MissingTargets(this.merge.dump(), this.merge.recorder()).skip(collection, elements.has("e.n").text(),
				"the merge leaves out") > 0;
	}

	private boolean dropValues(Reference reference) {
		MergedRows owners = reference.owners();
		Side merged = owners.merged();
		List<Slot> slots = reference.association().slots();
		RowSet referring = this.merge.sets().of(reference.rows().where(this.targets.leftOut().has("t.seq")), "s.seq");
		RowSet whole = referring.where(merged, owners.isPartial(merged).not());
		owners.keepStored(slots, referring.where(merged, owners.isPartial(merged)));
		if (!whole.isEmpty()) {
			boolean nulled = survivesTarget(owners, reference.association());
			Stage.Found first = merged.stage().find(whole.in(merged)).orElseThrow();
			this.merge.recorder()
				.warn(merged.stage().name(first.seq())
						+ (nulled ? " is inserted without its " : " is not inserted because of its ")
						+ reference.association().field() + ", a row that the merge leaves out." + first.others());
			if (nulled) {
				Map<Slot, String> nulls = new LinkedHashMap<>();
				slots.forEach((slot) -> nulls.put(slot,
						"case when " + Condition.NEVER + " then " + merged.column(slot) + " end"));
				owners.set(slots, whole.in(merged), (slot) -> Objects.requireNonNull(nulls.get(slot)), merged::gives);
			}
			else {
				owners.leaveOut(whole);
			}
		}
		return !referring.isEmpty();
	}

	/** Returns whether a row can be without its target, and is not deleted with it. */
	private boolean survivesTarget(MergedRows owners, Association association) {
		List<Slot> slots = association.slots();
		boolean bySchema = owners.merged()
			.stage()
			.tables()
			.stream()
			.anyMatch((table) -> table.keys()
				.references()
				.stream()
				.anyMatch((key) -> key.onDelete() == TableKeys.Action.CASCADE
						&& table.slotsOf(key.columns()).filter(slots::equals).isPresent()));
		boolean byMapping = this.targets.hierarchy()
			.models()
			.stream()
			.flatMap((model) -> model.declaredCollections().stream())
			.anyMatch(
					(plan) -> plan.cascades() && plan.child() != null && plan.child().hierarchy() == owners.hierarchy()
							&& plan.inChild(plan.ownerColumns()).equals(slots));
		return !bySchema && !byMapping
				&& slots.stream().allMatch((slot) -> this.merge.dump().layout().column(slot).nullable());
	}

	/**
	 * New references along one association.
	 *
	 * @param owners the referring hierarchy
	 * @param association the association
	 * @param collection the merged collection that it is in, if any
	 * @param rows the merged rows {@code s}, with their elements {@code e}, and the
	 * dumped targets {@code t}
	 */
	private record Reference(MergedRows owners, Association association, @Nullable CollectionStage collection,
			Rows rows) {
	}

}
