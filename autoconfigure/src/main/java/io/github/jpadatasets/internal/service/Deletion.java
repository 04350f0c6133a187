package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.dump.check.UnmatchedArguments;
import io.github.jpadatasets.internal.dump.check.UnmatchedArguments.Use;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.load.Loader;
import io.github.jpadatasets.internal.load.delete.StillReferredTo;
import io.github.jpadatasets.internal.load.report.LoadWarnings;
import io.github.jpadatasets.internal.owned.RowsToRemove;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.DumpTables;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.tables.LeftOutTables;
import org.jspecify.annotations.Nullable;

/**
 * Deletes rows by loading a dump that has their specs and no objects.
 *
 * @param name what is deleted, for the report
 * @param options how
 * @param resolver gives the specs
 */
record Deletion(String name, DeleteOptions options, Function<UnitSession, List<DatasetNames.Resolved>> resolver) {

	LoadReport run(UnitSession session, Loader loader) {
		List<DatasetSpec> specs = new ArrayList<>();
		List<String> warnings = new ArrayList<>();
		List<DatasetNames.Resolved> datasets = this.resolver.apply(session);
		datasets.forEach((dataset) -> specs.addAll(narrowed(dataset, session)));
		RowsToRemove rows = new RowsToRemove(specs, this.options, session);
		datasets.forEach((dataset) -> new UnmatchedArguments(session, false)
			.find(String.valueOf(dataset.name()), dataset.argumentUses().stream().map(this::asSelected).toList())
			.ifPresent(warnings::add));
		warnings.addAll(rows.warnings());
		if (this.options.isOwned() || specs.stream().anyMatch(DatasetSpec::isOwned)) {
			warnings.addAll(LeftOutTables.warnings("The search for owned rows left out",
					DumpTables.of(specs, DumpOptions.defaults(), Exclusion.NONE, session.models()), session));
		}
		try {
			return LoadWarnings.prepend(warnings, load(rows.specs(), this.name, session, loader));
		}
		catch (StillReferredTo ex) {
			throw explain(ex);
		}
	}

	private List<DatasetSpec> narrowed(DatasetNames.Resolved dataset, UnitSession session) {
		if (dataset.declared() && !this.options.getFilter().isEmpty()) {
			throw new DatasetUsageException(Advice.option("DeleteOptions.filter") + " cannot narrow the dataset "
					+ dataset.name() + ", which says itself what it selects. Name a model's label instead.");
		}
		return deleting(dataset).stream()
			.map((spec) -> Narrowing.filtered(spec, this.options.getFilter(), "DeleteOptions.filter", session))
			.toList();
	}

	/** A spec that deletes below copies says nothing about the originals. */
	private static List<DatasetSpec> deleting(DatasetNames.Resolved dataset) {
		List<DatasetSpec> specs = dataset.specs()
			.stream()
			.filter((spec) -> dataset.name() == null || (spec.isDeleteMissing() && !spec.isSaveAsNew()))
			.toList();
		if (specs.isEmpty()) {
			throw new DatasetUsageException((dataset.name() == null) ? "No spec says what to delete."
					: "The dataset " + dataset.name() + " deletes nothing: only specs with deleteMissing() and without"
							+ " saveAsNew() count. Name a model's label and ids instead.");
		}
		return specs;
	}

	private Use asSelected(Use use) {
		DatasetSpec spec = DatasetSpec.ofLabel(use.spec().getModels().name());
		for (Map.Entry<String, @Nullable Object> entry : use.spec().getFilter().entrySet()) {
			spec = spec.filter(entry.getKey(), entry.getValue());
		}
		return new Use(this.options.isPurge() ? spec.includeHidden() : spec, use.key());
	}

	/** Loads a dump that has these specs and no objects. */
	static LoadReport load(List<Map<String, Object>> specs, String name, UnitSession session, Loader loader) {
		try (TemporaryDump dump = new TemporaryDump(name)) {
			dump.write((out) -> {
				DumpWriter writer = DumpFormats.writer(out);
				writer.start(specs, session.layout().codecs().dateTimes().entries());
				writer.finish();
				return true;
			});
			return loader.load(dump, name);
		}
	}

	private DatasetException explain(StillReferredTo failure) {
		List<Problem> obstacles = failure.obstacles();
		String advice = this.options.isOwned()
				? "Change those rows, or add the optional associations with " + Advice.option("DeleteOptions.ownedVia")
						+ "."
				: "Change those rows, or delete them too with " + Advice.option("DeleteOptions.owned") + ".";
		return new DatasetException(failure.getReason(),
				"Nothing was deleted:"
						+ obstacles.stream().map((each) -> "\n  " + each.message()).collect(Collectors.joining()) + "\n"
						+ advice + (this.options.isPurge() ? "" : " A soft-deleted row keeps its references, unless "
								+ Advice.option("DeleteOptions.purge") + " removes it."),
				obstacles, null);
	}

}
