package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Keeps references whose value passes from one row to another. If the dump gives the code
 * CH to another country, its city that still says CH has changed its country, and must
 * not follow the old one by {@code ON UPDATE CASCADE}. The later steps see to that for
 * the references that a staged row gives.
 */
final class PassedValues {

	private PassedValues() {
	}

	static void keep(Merge merge, MergedRows rows) {
		Side dump = rows.dump();
		Rows stored = dump.all().where(rows.isStored(dump).and(dump.hasFlag(Stage.INSERT_ONLY).not()));
		for (StagedTable table : dump.stage().tables()) {
			for (TableKeys.Reference key : table.keys().references()) {
				table.slotsOf(key.columns()).filter((slots) -> rows.fieldOf(slots) != null).ifPresent((slots) -> {
					Condition passes = passes(merge, key, dump.columns(slots));
					if (!passes.isNever()) {
						RowSource row = new RowSource(rows.hierarchy().root(), "r");
						String unchanged = row.exists(Sql.equal(row.key(), dump.key()) + " and "
								+ Sql.equal(row.columns(slots), dump.columns(slots)));
						rows.takeDump(slots, merge.sets().of(stored.where(passes).where(unchanged), dump.seq()));
					}
				});
			}
		}
		for (CollectionStage collection : dump.stage().collections()) {
			CollectionPlan plan = collection.plan();
			Condition passes = Condition.any(merge.database()
				.keys(collection.stored())
				.references()
				.stream()
				.flatMap((key) -> collection.slotsOf(key.columns())
					.filter(collection.valueSlots()::containsAll)
					.map((slots) -> passes(merge, key, Sql.qualify("e", Stage.names(slots))))
					.stream())
				.toList());
			if (!passes.isNever()) {
				rows.giveCollection(plan, merge.sets().of(dump.withElements(stored, plan).where(passes), dump.seq()));
			}
		}
	}

	/**
	 * Returns the condition that a merged row takes these values of a foreign key from a
	 * stored one.
	 */
	private static Condition passes(Merge merge, TableKeys.Reference key, List<String> values) {
		List<Condition> found = new ArrayList<>();
		for (StagedTable table : merge.dump().tablesReferredToBy(key)) {
			Hierarchy hierarchy = table.stage().hierarchy();
			MergedRows targets = merge.all().get(hierarchy);
			List<Slot> slots = table.slotsOf(key.targetColumns()).orElse(List.of());
			if (targets != null && !targets.isEmpty() && !hierarchy.idSlots().containsAll(slots)) {
				Side taker = targets.merged().as("t");
				RowSource giver = new RowSource(hierarchy.root(), "y");
				String on = Sql.equal(giver.columns(slots), taker.columns(slots));
				found.add(Condition.of(Sql.tuple(values) + " in ("
						+ taker.all()
							.join(giver.from(on), on)
							.where(Condition.of(Sql.equal(giver.key(), taker.key())).not())
							.select(taker.columns(slots))
						+ ")"));
			}
		}
		return Condition.any(found);
	}

}
