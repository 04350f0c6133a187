package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.MergeBase;
import io.github.jpadatasets.internal.load.stage.SpecFilter;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * What the parts of one merge share.
 *
 * @param dump the dump, with the ids of this database
 * @param ids the ids that differ from the dumped ones
 * @param kind where the base comes from
 * @param all the rows of each hierarchy that the dump or the base has
 * @param sets makes sets of rows
 * @param conflicts the conflicts so far
 * @param recorder takes warnings
 */
record Merge(StagedDump dump, AssignedIds ids, MergeBase.Kind kind, Map<Hierarchy, MergedRows> all, RowSets sets,
		Conflicts conflicts, LoadRecorder recorder) {

	Database database() {
		return this.dump.database();
	}

	boolean isUndo() {
		return this.kind == MergeBase.Kind.UNDO;
	}

	/** Returns the condition that the stored row with an id matches a spec's filter. */
	Sql matchesAny(List<ResolvedSpec> specs, List<String> id) {
		List<Sql> conditions = new ArrayList<>(List.of(Condition.NEVER.toSql()));
		for (ResolvedSpec spec : specs) {
			RowSource source = new RowSource(spec.model(), "r");
			conditions.add(source.exists(new SpecFilter(this.dump, this.ids, spec).filter()
				.matches(source, this.dump.session().scope(spec.source().isIncludeHidden()))
				.wrap(Sql.equal(source.key(), id) + " and ", "")));
		}
		return Sql.join(" or ", (conditions.size() > 1) ? conditions.subList(1, conditions.size()) : conditions)
			.wrap("(", ")");
	}

}
