package io.github.jpadatasets.internal.load.memory;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.load.report.RowList;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;

/**
 * Refuses a dump whose source seems to have been refreshed from this database. If the
 * source's page 13 became 15 here, such a dump has that page as 15, and this database's
 * own as 13. The memory would write the one over the other, and insert the first again.
 */
final class RefreshCheck {

	private RefreshCheck() {
	}

	/** Looks at a stage that has the dumped ids. A natural key is not misled by them. */
	static void run(Stage stage, KnownRows known, CombinedSpecs specs, String name) {
		Rows dumped = stage.where(stage.isOf((model) -> !specs.isMatched(model)).and(stage.isProvisional().not()));
		Rows underLocalId = dumped.where(Sql.equal(stage.key(), known.local()));
		Rows underSourceId = dumped.where(Sql.equal(stage.key(), known.source()));
		Rows suspects = known.all()
			.where("not (" + Sql.equal(known.source(), known.local()) + ")")
			.where(underLocalId.exist())
			.where(underSourceId.where(StoredRows.equalsStaged(stage, known.local())).exist().not())
			.where(underLocalId.where(StoredRows.equalsStaged(stage, known.local()))
				.exist()
				.or(underSourceId.where(StoredRows.equalsStaged(stage, known.source())).exist()));
		if (suspects.condition().isNever()) {
			return;
		}
		Hierarchy hierarchy = stage.hierarchy();
		RowList.of(stage.layout(), hierarchy, known.local(), Sql.of(suspects.toString())).ifPresent((rows) -> {
			throw new DatasetException(Reason.GUARD,
					"The dump has " + rows + " under the ids that the merge " + name
							+ " gave them here, so its source seems to have been refreshed from this database, and the"
							+ " remembered ids would mix rows up. Merge with " + Advice.option("LoadOptions.forget")
							+ ", and give a dump from the time of the refresh as "
							+ Advice.option("LoadOptions.base", "FILE") + ".",
					hierarchy.root().label(), null, "pk", null);
		});
	}

}
