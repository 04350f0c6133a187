package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.End;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Works out what {@code ON UPDATE CASCADE} and {@code SET NULL} will do when a referenced
 * value changes. If the dump renames the code {@code CH} of a country to {@code CHE}, the
 * database updates each city that refers to it, and these count like any other cascade.
 * <p>
 * A dumped city that still says {@code CH} means the country that takes that code over.
 * The cascade would move it too, so its reference is written again at the end.
 */
final class UpdateCascades {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final Database database;

	private final DeletionGraph graph;

	private final EffectAccounting accounting;

	private final HiddenCascades hidden;

	private final WriteChecks checks;

	/** For each table, the condition that a row is counted already. */
	private final Map<StoredTable, Condition> counted = new HashMap<>();

	private final List<Runnable> rewrites = new ArrayList<>();

	UpdateCascades(PlannedChanges changes, DeletionGraph graph, EffectAccounting accounting, HiddenCascades hidden,
			WriteChecks checks) {
		this.checks = checks;
		this.changes = changes;
		this.dump = changes.dump();
		this.database = this.dump.database();
		this.graph = graph;
		this.accounting = accounting;
		this.hidden = hidden;
	}

	void beforeWrites() {
		for (StagedTable staged : this.dump.tables()) {
			if (this.changes.count(staged, Delta.Action.UPDATE) > 0) {
				beforeWrites(staged);
			}
		}
	}

	private void beforeWrites(StagedTable staged) {
		List<String> referenced = cascadingKeys(staged.table()).flatMap((key) -> key.targetColumns().stream()).toList();
		// An id changes only in its spelling.
		Stream<Slot> respelt = staged.stage()
			.hierarchy()
			.idSlots()
			.stream()
			.filter((slot) -> this.database.values().equatesSpellings(this.dump.layout().type(slot)));
		List<Slot> slots = Stream.concat(respelt, staged.slots().stream())
			.filter((slot) -> referenced.contains(staged.columnOf(slot)))
			.toList();
		if (slots.isEmpty()) {
			return;
		}
		Map<String, String> values = new LinkedHashMap<>();
		slots.forEach((slot) -> values.put(staged.columnOf(slot), Stage.column(slot)));
		Rows rows = this.changes.rows(staged, Delta.Action.UPDATE)
			.join(Alias.affected(staged.table()), staged.sameId(Alias.AFFECTED))
			.where(staged.differs(Alias.AFFECTED, slots));
		if (staged.stage().find(rows).isPresent()) {
			Map<StoredTable, Long> reached = new HashMap<>();
			follow(new Change(staged.table(), rows, values, Set.of()), reached);
			this.hidden.rehearse(staged.table(), List.copyOf(values.keySet()),
					staged.update(rows, slots, Stage::column), reached);
		}
	}

	/** A reference that a deletion clears may be referred to in its turn. */
	void beforeRemoval(DeletionPlan plan) {
		for (Dependents dependents : plan.dependents()) {
			if (dependents.edge().is(DeletionEdge.Action.SET_NULL)) {
				Rows staying = dependents.rows().where(plan.removes(dependents.table(), Alias.AFFECTED).not());
				follow(new Change(dependents.table(), staying, Change.nulls(dependents.edge().clearedColumns()),
						Set.of()), new HashMap<>());
			}
		}
	}

	/** Gives dumped rows the references back that a cascade took from them. */
	void afterWrites() {
		this.rewrites.forEach(Runnable::run);
	}

	private Stream<TableKeys.Reference> cascadingKeys(StoredTable table) {
		return this.database.keys(table)
			.referrers()
			.stream()
			.filter((key) -> key.onUpdate() != TableKeys.Action.RESTRICT);
	}

	/**
	 * Accounts for the rows that a change cascades to, at any depth.
	 * @param reached takes the number of such rows in each table
	 */
	private void follow(Change change, Map<StoredTable, Long> reached) {
		for (TableKeys.Reference key : cascadingKeys(change.table()).filter(change::reaches).toList()) {
			ChangedValues values = ChangedValues.collect(this.database, this.graph.referredEnd(key, change.table()),
					change.rows(), change.values());
			if (values.isEmpty()) {
				continue;
			}
			End end = this.graph.referringEnd(key);
			this.checks.prepare(end.table());
			Rows referring = values.referredToBy(end);
			reached.merge(end.table(), this.database.number(referring.select("count(*)")), Long::sum);
			boolean followsOwner = key.followsUpdates() && this.graph.leadsToOwner(key, change.table());
			if (!followsOwner) {
				referring = referring.where(keepDumpedReferences(key, end, values).not());
				account(key, end, values, referring);
			}
			follow(change.through(key, end.table(), referring, values.newValues()), reached);
		}
	}

	private void account(TableKeys.Reference key, End end, ChangedValues values, Rows referring) {
		Condition earlier = this.counted.getOrDefault(end.table(), Condition.NEVER);
		this.counted.put(end.table(), earlier.or(values.include(end.columns(Alias.AFFECTED))));
		Condition updatedAnyway = StagedRows.contain(this.dump, end.table(),
				(stage) -> this.changes.of(stage).isChanged());
		AffectedRows rows = new AffectedRows(this.graph.role(end.table()),
				referring.where(earlier.not()).where(key.followsUpdates() ? updatedAnyway.not() : Condition.ALWAYS));
		this.accounting
			.add(List.of(key.followsUpdates() ? DeletionEffect.updated(rows, end.columns(), values.newValues())
					: DeletionEffect.reset(rows, end.columns(), key.onUpdate())));
	}

	/**
	 * Sees to it that the references which the dump gives end up as given, and returns
	 * the condition that an affected row has one.
	 */
	private Condition keepDumpedReferences(TableKeys.Reference key, End end, ChangedValues values) {
		List<Condition> given = new ArrayList<>();
		for (StagedTable staged : this.dump.tablesFor(end.table())) {
			staged.slotsOf(end.columns()).ifPresent((slots) -> {
				Rows giving = StagedRows.giving(staged, slots);
				given.add(giving.where(staged.sameId(Alias.AFFECTED)).exist());
				Rows outdated = giving.where(values.leave(Stage.columns(slots)));
				if (staged.stage().find(outdated).isPresent()) {
					this.rewrites.add(() -> rewrite(key, staged, slots, outdated));
					Condition asStored = StagedRows.stored(staged)
						.where(Condition.of(staged.differs(Alias.AFFECTED, slots)).not())
						.exist();
					if (staged.stage().find(outdated.where(asStored)).isPresent()) {
						this.accounting.changes().reportRetargeted(staged.stage());
					}
				}
			});
		}
		for (CollectionStage collection : StagedRows.collectionsIn(this.dump, end.table())) {
			collection.slotsOf(end.columns()).ifPresent((slots) -> {
				given.add(collection.owner()
					.where(collection.isGiven().and(collection.belongsToOwner(Alias.AFFECTED)))
					.exist());
				Condition outdated = values.leave(collection.columns(slots));
				Delta delta = this.changes.of(collection.owner());
				if (!delta.isAllNew() && collection.find(outdated).isPresent()) {
					if (collection.owner()
						.find(collection.stored("x")
							.where(collection.isGiven())
							.where(values.leave(Sql.qualify("x", Slot.columns(slots))))
							.where(Rows.of(collection.table() + " e")
								.where("e.seq = s.seq")
								.where(Sql.equal(collection.columns(slots), Sql.qualify("x", Slot.columns(slots))))
								.exist()))
						.isPresent()) {
						this.accounting.changes().reportRetargeted(collection.owner());
					}
					delta.addChanged(collection.plan(),
							Rows.of(collection.from()).where(outdated).where(delta.changes(collection.plan()).not()));
				}
			});
		}
		return Condition.any(given);
	}

	private void rewrite(TableKeys.Reference key, StagedTable staged, List<Slot> slots, Rows outdated) {
		Stage stage = staged.stage();
		Rows moved = outdated.where(StagedRows.stored(staged)
			.where(Condition.of(staged.differs(Alias.AFFECTED, slots)).not())
			.exist()
			.not());
		Condition targetExists = Rows.of(key.target() + " " + Alias.PARENT)
			.where(Sql.equal(Alias.parent(key.targetColumns()), Stage.columns(slots)))
			.exist();
		stage.find(moved.where(targetExists.and(StagedRows.stored(staged).exist()).not())).ifPresent((found) -> {
			throw stage.name(found.seq())
				.failure(Reason.CONSTRAINT, stage.fieldNames(slots),
						"refers to " + this.graph.role(this.database.table(key.target())).name() + " "
								+ stage.show(found.seq(), slots) + ", and the load changes that value." + found.others()
								+ " Give the reference its new value in the dump.");
		});
		List<Slot> written = slots.stream().filter(staged.slots()::contains).toList();
		if (!written.isEmpty()) {
			StagedRows.update(staged, staged.update(moved, written, Stage::column), moved, this.checks);
		}
	}

	/**
	 * Rows whose columns are about to change.
	 *
	 * @param table their table
	 * @param rows the rows, as {@link Alias#AFFECTED}
	 * @param values the expression for the new value of each such column
	 * @param path the foreign keys that the change came through, which end a circle
	 */
	private record Change(StoredTable table, Rows rows, Map<String, String> values, Set<TableKeys.Reference> path) {

		static Map<String, String> nulls(List<String> columns) {
			return columns.stream().collect(Collectors.toMap((column) -> column, (column) -> ChangedValues.NULL));
		}

		boolean reaches(TableKeys.Reference key) {
			return !this.path.contains(key) && !Collections.disjoint(key.targetColumns(), this.values.keySet());
		}

		Change through(TableKeys.Reference key, StoredTable child, Rows referring, List<String> newValues) {
			Map<String, String> next = new HashMap<>(nulls(key.columns()));
			for (int i = 0; key.followsUpdates() && i < newValues.size(); i++) {
				next.put(key.columns().get(i), newValues.get(i));
			}
			return new Change(child, referring, next,
					Stream.concat(this.path.stream(), Stream.of(key)).collect(Collectors.toSet()));
		}

	}

}
