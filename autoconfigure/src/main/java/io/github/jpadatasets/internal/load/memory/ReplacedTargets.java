package io.github.jpadatasets.internal.load.memory;

import java.util.function.Function;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;

/**
 * Refuses a new reference to a row that is not in the dump, and that the target has
 * deleted and given the id of to a later row. No foreign key would notice that.
 *
 * @param changes what the merge is about to write
 * @param known the entries of the referred hierarchy
 * @param inDump the condition that the dump has an entry's row, which the merge step
 * judges
 */
record ReplacedTargets(PlannedChanges changes, KnownRows known, Condition inDump) {

	void refuse() {
		if (!this.changes.dump().database().any(replaced().toString())) {
			return;
		}
		for (Stage stage : this.changes.dump().stages()) {
			for (CombinedSpecs.ModelAssociation held : this.changes.dump().specs().associations(stage.hierarchy())) {
				Association association = held.association();
				if (leadsHere(association)) {
					RowSource stored = new RowSource(stage.hierarchy().root(), "r");
					String hasIt = stored.exists(Sql.equal(stored.key(), stage.key()) + " and "
							+ Sql.equal(stored.columns(association.slots()), Stage.columns(association.slots())));
					stage
						.find(stage.where(
								held.isHeldIn(stage).and(isToReplaced(association, Stage::column)).and("not " + hasIt)))
						.ifPresent((found) -> fail(stage.name(found.seq()), association));
				}
			}
			stage.collections().forEach(this::refuse);
		}
	}

	private void refuse(CollectionStage collection) {
		for (Association association : collection.plan().associations()) {
			if (leadsHere(association)) {
				Condition hasIt = Rows.of(collection.plan().table() + " x")
					.where(collection.belongsToOwner("x"))
					.where(Sql.equal(Sql.qualify("x", Slot.columns(association.slots())),
							collection.columns(association.slots())))
					.exist();
				collection.find(isToReplaced(association, collection::column).and(hasIt.not()))
					.ifPresent((found) -> fail(collection.ownerOf(found.seq()), association));
			}
		}
	}

	private Rows replaced() {
		return this.known.all().where("k.state = " + KnownRows.REPLACED);
	}

	private boolean leadsHere(Association association) {
		return association.target().hierarchy() == this.known.hierarchy() && association.isToId();
	}

	private Condition isToReplaced(Association association, Function<Slot, String> column) {
		return association.applies(column)
			.and(replaced().where(Sql.equal(this.known.local(), association.slots().stream().map(column).toList()))
				.where(this.inDump.not())
				.exist());
	}

	private static void fail(RowName row, Association association) {
		throw row.failure(Reason.CONSTRAINT, association.field(),
				"refers to a " + association.target()
						+ " that this database has deleted, and a later row has its id. Add that row to the dump, as "
						+ Advice.option("DumpOptions.follow") + " does, and answer its conflict.");
	}

}
