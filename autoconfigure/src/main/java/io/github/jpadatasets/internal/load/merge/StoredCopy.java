package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * The stored rows that a merge has to look at, locked and copied into a staging table.
 * Most rows are the same in the dump and the base, and never get here.
 */
final class StoredCopy {

	/** The row is soft-deleted. */
	static final int SOFT_DELETED = 1024;

	/** The row is another tenant's. */
	static final int FOREIGN = 2048;

	private final UnitSession session;

	private final Hierarchy hierarchy;

	private final Database database;

	private final Side side;

	private final Map<CollectionStage, Long> elements = new LinkedHashMap<>();

	StoredCopy(UnitSession session, Hierarchy hierarchy, List<CollectionPlan> collections) {
		this.session = session;
		this.hierarchy = hierarchy;
		this.database = session.database();
		this.side = new Side(new Stage(hierarchy, session.layout()), "x");
		collections.forEach((plan) -> this.elements.put(this.side.stage().addCollection(plan), 0L));
	}

	Side side() {
		return this.side;
	}

	/** Adds the stored rows with the ids that some rows have, each once. */
	void add(Rows rows, List<String> id) {
		if (rows.condition().isNever()) {
			return;
		}
		Stage stage = this.side.stage();
		Rows wanted = rows.where(this.side.as("xo").all().where(Sql.equal(this.side.as("xo").key(), id)).exist().not());
		for (StagedTable table : stage.tables()) {
			this.database.loadDialect()
				.lockRowsToUpdate(this.database, table.table().sql(), table.keyColumns(), Sql.of(wanted.select(id)));
		}
		long before = stage.rows();
		long added = copy(wanted, id, before);
		if (added > 0) {
			stage.selected(before + added, Set.of(), new BitSet());
			refuseUnknownClasses();
			this.elements.replaceAll((collection, count) -> copyElements(collection, before, count));
		}
	}

	private long copy(Rows wanted, List<String> id, long before) {
		BoundSchema layout = this.session.layout();
		RowSource stored = new RowSource(this.hierarchy.root(), "r");
		List<Slot> slots = Stream
			.concat(this.hierarchy.idSlots().stream(), layout.writable(this.hierarchy.slots()).stream())
			.distinct()
			.toList();
		List<Sql> own = new ArrayList<>(this.session.scope(true).conditions(stored));
		own.add(Condition.ALWAYS.toSql());
		Sql values = Sql.join(" and ", own)
			.wrap(Sql.list(slots.stream().map((slot) -> layout.content(stored.column(slot), slot)).toList()) + ", "
					+ before + " + row_number() over (), " + stored.type() + ", " + stored.type() + ", " + Stage.EXACT
					+ " + case when " + Sql.and(stored.visibility()) + " then 0 else " + SOFT_DELETED
					+ " end + case when ", " then 0 else " + FOREIGN + " end");
		return this.database.update(values.wrap(
				"insert into " + this.side.stage().table() + " (" + Sql.list(Stage.names(slots))
						+ ", seq, m, t, flags) select ",
				" from " + wanted.join(stored.from(values.text()), Sql.equal(stored.key(), id))));
	}

	private void refuseUnknownClasses() {
		Stage stage = this.side.stage();
		if (this.hierarchy.models().size() > 1) {
			stage.find(stage.all().where("s.m < 0").where(stage.hasFlag(FOREIGN).not())).ifPresent((found) -> {
				throw new DatasetException(Reason.UNSUPPORTED,
						"The stored " + this.hierarchy + " " + stage.show(found.seq(), this.hierarchy.idSlots())
								+ " is of no concrete class that the mapping knows, so it cannot be merged."
								+ found.others() + " Mend the row's discriminator or its subclass table.");
			});
		}
	}

	private long copyElements(CollectionStage collection, long ownersBefore, long before) {
		List<Slot> slots = collection.valueSlots();
		List<String> values = slots.stream()
			.map((slot) -> this.session.layout().content("c." + slot.column(), slot))
			.toList();
		long count = before + this.database
			.update("insert into " + collection.table() + " (" + Sql.list(Stage.names(slots)) + ", seq, n) "
					+ collection.stored("c")
						.where(collection.isGiven())
						.where("s.seq > " + ownersBefore)
						.select(Sql.list(values) + ", s.seq, " + before + " + row_number() over ()"));
		collection.filled(count);
		return count;
	}

}
