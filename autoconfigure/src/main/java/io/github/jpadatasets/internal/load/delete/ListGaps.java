package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.TableHooks.Operation;
import io.github.jpadatasets.internal.load.delete.DeletionEdge.Action;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.load.stage.TableRoles;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Closes the gaps that a load leaves in ordered lists that the dump does not hold:
 * Hibernate would read each as a null element. Deleting B from {@code 0:A, 1:B, 2:C}
 * leaves {@code 0:A, 1:C}. Gaps that were there before stay.
 */
final class ListGaps {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final EffectAccounting accounting;

	private final WriteChecks checks;

	private final Database database;

	private final List<Order> orders = new ArrayList<>();

	/** The places that elements have left: the owner {@code k0..} and {@code pos}. */
	private final Map<Order, TemporaryTable> vacated = new LinkedHashMap<>();

	private final TableRoles tables;

	ListGaps(PlannedChanges changes, LoadOptions options, LoadRecorder recorder, EffectAccounting accounting,
			WriteChecks checks) {
		this.checks = checks;
		this.changes = changes;
		this.accounting = accounting;
		this.dump = changes.dump();
		this.options = options;
		this.recorder = recorder;
		this.database = this.dump.database();
		this.tables = new TableRoles(this.dump);
		Map<List<Object>, List<CollectionPlan>> byColumns = new LinkedHashMap<>();
		for (ModelPlan model : this.dump.session().models().all()) {
			for (CollectionPlan plan : model.declaredCollections()) {
				String position = plan.orderColumn();
				if (position != null && (plan.isOwned() || plan.child() != null) && plan.softDelete() == null) {
					byColumns
						.computeIfAbsent(List.of(plan.table(), Slot.columns(plan.ownerColumns()), position),
								(key) -> new ArrayList<>())
						.add(plan);
				}
			}
		}
		byColumns.values().forEach((plans) -> this.orders.add(new Order(plans)));
	}

	/** Notes the children that are about to move to the list of a dumped owner. */
	void noteMoves() {
		for (CollectionStage collection : this.dump.collections()) {
			CollectionPlan plan = collection.plan();
			List<Slot> element = plan.element().slots();
			for (Order order : this.orders) {
				if (plan.child() != null && order.plans().contains(plan)) {
					note(order, Rows.of(collection.from())
						.join(order.elements(),
								Sql.equal(Alias.affected(Slot.columns(element)), collection.columns(element)))
						.where(Condition.of(Sql.equal(order.owner(), collection.columns(plan.ownerColumns()))).not()));
				}
			}
		}
	}

	/** Notes the elements that are about to be deleted. */
	void note(DeletionPlan plan) {
		for (Order order : this.orders) {
			plan.sets()
				.stream()
				.filter((set) -> !set.areSoftDeleted() && this.tables.is(order.table(), set.table()))
				.forEach((set) -> note(order, set.stored(Alias.AFFECTED)));
			plan.dependents()
				.stream()
				.filter((dependents) -> dependents.edge().is(Action.CASCADE)
						&& this.tables.is(order.table(), dependents.table()) && dependents.areDeletedUnlisted())
				.forEach((dependents) -> note(order, dependents.rows()));
		}
	}

	private void note(Order order, Rows elements) {
		TemporaryTable table = this.vacated.computeIfAbsent(order, (key) -> places(order).create());
		this.database
			.update("insert into " + table + " " + elements.where(Sql.notNull(order.place())).select(order.place()));
	}

	private TemporaryTable.Builder places(Order order) {
		return this.database.temporary()
			.columns("k", this.dump.layout().types(order.plans().get(0).ownerColumns()))
			.column("pos", ColumnType.BIGINT);
	}

	void close() {
		this.vacated.forEach((order, places) -> {
			if (this.database.any(places.name())) {
				close(order, places);
			}
		});
	}

	private void close(Order order, TemporaryTable places) {
		CollectionPlan plan = order.plans().get(0);
		List<String> owner = TemporaryTable.numbered("k", plan.ownerColumns().size());
		String key = Sql.list(owner);
		Rows elements = Rows.of("(select distinct " + key + " from " + places + ") g")
			.join(order.elements(), Sql.equal(order.owner(), Sql.qualify("g", owner)))
			.where(order.position() + " is not null");
		String all = "select " + key + ", pos, 1 as gone, 0 as dumped from (select distinct " + key + ", pos from "
				+ places + ") v union all "
				+ elements.select(Sql.list(order.place()) + ", 0, case when " + isDumped(order) + " then 1 else 0 end");
		// Positions that repeat belong to several lists, which nothing here can tell
		// apart.
		String counted = "select " + key + ", pos, gone, case when count(*) over (partition by " + key
				+ ", pos) > 1 then 1 else dumped end as fixed from (" + all + ") a";
		String shifted = "select " + key + ", pos, gone, sum(gone) over (partition by " + key
				+ " order by pos) as shift, max(fixed) over (partition by " + key + ") as fixed from (" + counted
				+ ") b";
		TemporaryTable moves = places(order).column("shift", ColumnType.BIGINT).create();
		long rows = this.database.update("insert into " + moves + " select " + key + ", pos, shift from (" + shifted
				+ ") m where gone = 0 and shift > 0 and fixed = 0");
		if (rows == 0) {
			return;
		}
		String subject = plan.owner() + ", field " + plan.name() + ": ";
		if (plan.child() != null && this.options.isNoCascade()) {
			this.recorder.warn(subject + "left gaps in the positions, as " + Advice.option("LoadOptions.noCascade")
					+ " forbids changing the other elements.");
			return;
		}
		this.database.prepare(moves, rows);
		if (plan.child() != null) {
			account(order, moves);
		}
		// The detour above all positions keeps them unique after each row.
		long detour = this.database.number("select max(pos) from " + moves) + 1;
		move(order, moves, rows, "m.pos", "m.pos - m.shift + " + detour);
		move(order, moves, rows, "m.pos - m.shift + " + detour, "m.pos - m.shift");
		String summary = subject + "moved " + Texts.count(rows, "element") + " up, to close the gaps in "
				+ "lists that the dump does not hold";
		if (plan.child() != null) {
			this.recorder.warn(summary + ".");
		}
		else {
			this.recorder.done(summary);
		}
	}

	/**
	 * Counts the children as updated, holds them against the guards, and reports them. A
	 * join row needs none of that: its owner counts as nulled.
	 */
	private void account(Order order, TemporaryTable moves) {
		TableRole role = this.tables.role(this.database.table(order.table()));
		Rows rows = elementsAt(order, moves, "m.pos");
		Condition countedAlready = StagedRows.contain(this.dump, role.table(),
				(stage) -> this.changes.of(stage).isNew().or(this.changes.of(stage).isChanged()));
		List<String> column = role.table().sqlNames(List.of(order.column()));
		DeletionEffect moved = DeletionEffect.updated(new AffectedRows(role, rows), column, List.of("m.pos - m.shift"));
		this.accounting.count(moved.without(countedAlready.toSql()));
		this.accounting.changes().report(moved);
	}

	private static Rows elementsAt(Order order, TemporaryTable moves, String position) {
		return Rows.of(moves + " m")
			.join(order.elements(), Sql.equal(order.owner(), TemporaryTable.numbered("m.k", order.owner().size())))
			.where(position + " = " + order.position());
	}

	private void move(Order order, TemporaryTable moves, long rows, String from, String to) {
		List<String> columns = new ArrayList<>(Slot.columns(order.plans().get(0).ownerColumns()));
		List<String> values = new ArrayList<>(TemporaryTable.numbered("m.k", columns.size()));
		columns.add(order.column());
		values.add(from);
		TableRole role = this.tables.role(this.database.table(order.table()));
		this.checks.prepare(role.table());
		long moved = this.database.update(this.dump.dialect()
			.update(new Target(order.table(), columns, values, Rows.of(moves + " m")), List.of(order.column()),
					List.of(to)));
		this.checks.verify(role.table(), Operation.UPDATE, rows, moved,
				new AffectedRows(role, elementsAt(order, moves, from))::first);
	}

	/** Returns the condition that the dump gives the position of the affected element. */
	private Condition isDumped(Order order) {
		List<Condition> conditions = new ArrayList<>();
		for (CollectionPlan plan : order.plans()) {
			Stage owners = this.dump.findStage(plan.owner().hierarchy());
			CollectionStage dumped = (owners != null) ? owners.findCollection(plan) : null;
			if (dumped != null) {
				conditions.add(dumped.owner()
					.where(dumped.isGiven())
					.where(Sql.equal(order.owner(), Stage.columns(plan.ownerSlots())))
					.exist());
			}
			else if (!plan.isOwned()) {
				conditions.add(StagedRows.contain(this.dump, this.database.table(order.table())));
			}
		}
		return Condition.any(conditions);
	}

	/**
	 * An order column. Its expressions are on the {@link Alias#AFFECTED} element.
	 *
	 * @param plans the lists that keep their positions in it
	 */
	private record Order(List<CollectionPlan> plans) {

		String table() {
			return this.plans.get(0).table();
		}

		String column() {
			return Objects.requireNonNull(this.plans.get(0).orderColumn());
		}

		String elements() {
			return table() + " " + Alias.AFFECTED;
		}

		String position() {
			return Alias.AFFECTED + "." + column();
		}

		List<String> owner() {
			return Alias.affected(Slot.columns(this.plans.get(0).ownerColumns()));
		}

		List<String> place() {
			return Stream.concat(owner().stream(), Stream.of(position())).toList();
		}

	}

}
