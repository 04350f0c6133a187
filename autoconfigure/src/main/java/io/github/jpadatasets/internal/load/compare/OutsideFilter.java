package io.github.jpadatasets.internal.load.compare;

import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowList;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.SpecFilter;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import org.jspecify.annotations.Nullable;

/**
 * Notices updates of stored rows that no filter of their model's specs selects. Such a
 * row may have the dumped id by chance, and belong to another tenant.
 * <p>
 * A followed row is outside the filters in the source too, and the dump does not say
 * which rows were followed. So where there may be some, only the rows count that the load
 * brings into a filter.
 */
public final class OutsideFilter {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final List<Runnable> afterWriting = new ArrayList<>();

	public OutsideFilter(PlannedChanges changes, LoadOptions options, LoadRecorder recorder) {
		this.changes = changes;
		this.dump = changes.dump();
		this.options = options;
		this.recorder = recorder;
	}

	public void checkBeforeWriting() {
		this.dump.stages().forEach(this::check);
	}

	public void checkAfterWriting() {
		this.afterWriting.forEach(Runnable::run);
	}

	private void check(Stage stage) {
		Delta delta = this.changes.of(stage);
		List<ResolvedSpec> specs = this.dump.specs()
			.specs()
			.stream()
			.filter((spec) -> spec.model().hierarchy() == stage.hierarchy())
			.toList();
		List<ResolvedSpec> selecting = specs.stream().filter((spec) -> !spec.onlyCovers()).toList();
		// A spec without a filter selects a row whatever class it had.
		Condition filtered = stage
			.isOf((model) -> selecting.stream().anyMatch((spec) -> model.isA(spec.model())) && selecting.stream()
				.noneMatch((spec) -> model.isA(spec.model()) && spec.source().getFilter().isEmpty()));
		if (delta.isAllNew() || delta.isEmpty() || filtered.isNever()) {
			return;
		}
		Sql selected = isSelected(stage, selecting);
		if (selected == null) {
			return;
		}
		TemporaryTable outside = this.dump.database()
			.temporary()
			.column("seq", ColumnType.BIGINT)
			.index("seq")
			.create();
		long count = this.dump.database()
			.update(selected.wrap("insert into " + outside + " "
					+ stage.where(filtered.and(delta.isChanged()).and(stage.isObject())).select("s.seq") + " and not ",
					""));
		if (count == 0) {
			return;
		}
		this.dump.database().prepare(outside, count);
		Rows rows = Rows.of(outside + " k").join(stage.from(), "s.seq = k.seq");
		Condition mayBeFollowed = stage
			.isOf((model) -> specs.stream().anyMatch((spec) -> spec.onlyCovers() && model.isA(spec.model())));
		if (mayBeFollowed.isNever()) {
			report(stage, Sql.of(rows.toString()));
		}
		else {
			this.afterWriting
				.add(() -> report(stage, selected.wrap(rows + " and (" + mayBeFollowed.not() + " or ", ")")));
		}
	}

	/**
	 * Returns the condition that a filter selects the staged row's stored one,
	 * soft-deleted or not. A filter that cannot be translated fails only a load that must
	 * stay in it.
	 */
	private @Nullable Sql isSelected(Stage stage, List<ResolvedSpec> specs) {
		List<Sql> matches = new ArrayList<>();
		for (ResolvedSpec spec : specs) {
			RowSource stored = new RowSource(spec.model(), "r");
			try {
				matches.add(stored.exists(new SpecFilter(this.dump, this.changes.ids(), spec).filter()
					.matches(stored, this.dump.session().scope(true))
					.wrap(Sql.equal(stored.key(), stage.key()) + " and ", "")));
			}
			catch (DatasetException ex) {
				if (this.options.isStayInFilter() || ex.getReason() != Reason.BAD_FILE) {
					throw ex;
				}
				return null;
			}
		}
		return Sql.join(" or ", matches).wrap("(", ")");
	}

	private void report(Stage stage, Sql rows) {
		RowList.of(this.dump.layout(), stage.hierarchy(), stage.key(), rows).ifPresent((found) -> {
			String option = Advice.option("LoadOptions.stayInFilter");
			String problem = found + " that no filter of the dump selects in this database."
					+ " Such a row may have the dumped id by chance";
			if (this.options.isStayInFilter()) {
				throw new DatasetException(Reason.GUARD,
						"The load would update " + problem + ", and " + option + " forbids that. If it is the same row,"
								+ " widen the filter. If not, " + Advice.option("LoadOptions.merge", "NAME")
								+ " can keep both.",
						stage.hierarchy().root().label(), null, null, null);
			}
			this.recorder.warn("The load updates " + problem + ". To refuse that, use " + option + ".");
		});
	}

}
