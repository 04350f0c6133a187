package io.github.jpadatasets.internal.service;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.Loader;
import io.github.jpadatasets.internal.load.memory.MemoryTable;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ModelChoice;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.JdbcUrls;

/**
 * Empties the tables of all models for a test. It deletes through a load, and so under
 * the guards and in the transaction, where {@code truncate} would commit on H2 and MySQL.
 *
 * @param allowed whether a database that is not in memory may be emptied
 * @param keptTypes the entities to spare
 * @param keptLabels the models to spare, by label
 */
public record Reset(boolean allowed, List<Class<?>> keptTypes, List<String> keptLabels) {

	static final String NAME = "the reset";

	/** PostgreSQL allows 1,664 entries in a select list. */
	private static final int TABLES_PER_QUERY = 500;

	public Reset keeping(List<Class<?>> types, List<String> labels) {
		return new Reset(this.allowed, types, labels);
	}

	/** Fails unless the unit may be emptied, and the spared models exist. */
	void check(UnitSession session) {
		String url = session.database().call("url", (connection) -> connection.getMetaData().getURL());
		if (!this.allowed && !JdbcUrls.isInMemory(url)) {
			throw new DatasetException(Reason.GUARD,
					"@LoadDatasets(reset = true) would empty a database that is not in memory."
							+ " If it exists only for tests, set datasets.test.allow-reset=true.");
		}
		kept(session.models());
	}

	private Set<Hierarchy> kept(Models models) {
		return Stream
			.concat(this.keptTypes.stream().filter((type) -> !models.isElsewhere(type)).map(models::require),
					this.keptLabels.stream().filter((label) -> !models.isElsewhere(label)).map(models::require))
			.map((model) -> {
				if (model.parent() != null) {
					throw new DatasetUsageException("A reset cannot keep " + model
							+ " alone, as it shares its rows with " + model.hierarchy().root() + ". Keep that model.");
				}
				return model.hierarchy();
			})
			.collect(Collectors.toSet());
	}

	/** Returns no report if the tables were empty. */
	List<LoadReport> run(UnitSession session, Function<UnitSession, Loader> loaders) {
		Set<Hierarchy> kept = kept(session.models());
		List<Hierarchy> emptied = session.models()
			.hierarchies()
			.stream()
			.filter((each) -> !kept.contains(each))
			.toList();
		MemoryTable.find(session.database(), null).ifPresent((memory) -> memory.clear(emptied));
		List<Map<String, Object>> specs = withRows(emptied, session.database()).stream()
			.map(Hierarchy::root)
			.filter(new ModelChoice(session)::hasOwnRows)
			.map((model) -> Map.<String, Object>of("model", model.label(), "delete_missing", true, "include_hidden",
					true))
			.toList();
		if (specs.isEmpty()) {
			return List.of();
		}
		LoadReport report;
		try {
			report = Deletion.load(specs, NAME, session, loaders.apply(session.forAllTenants()));
		}
		catch (DatasetException ex) {
			throw new DatasetException(ex.getReason(),
					"The reset failed. " + ex.getMessage()
							+ (kept.isEmpty() ? ""
									: " If a kept row refers to a row that would go, keep the model of that one too."),
					ex.getProblems(), ex);
		}
		kept.stream()
			.flatMap((hierarchy) -> hierarchy.models().stream())
			.forEach((model) -> requireUntouched(model, report));
		return List.of(report);
	}

	private static Set<Hierarchy> withRows(List<Hierarchy> hierarchies, Database database) {
		List<Map.Entry<Hierarchy, String>> tests = hierarchies.stream()
			.filter((hierarchy) -> !hierarchy.root().isSubselect())
			.flatMap((hierarchy) -> hierarchy.rootTables()
				.stream()
				.map((table) -> Map.entry(hierarchy,
						"case when exists (select 1 from " + table.name() + ") then 1 else 0 end")))
			.toList();
		Set<Hierarchy> found = new LinkedHashSet<>();
		for (int start = 0; start < tests.size(); start += TABLES_PER_QUERY) {
			List<Map.Entry<Hierarchy, String>> some = tests.subList(start,
					Math.min(tests.size(), start + TABLES_PER_QUERY));
			database.stream(Sql.of("select " + Sql.list(some.stream().map(Map.Entry::getValue).toList())), (row) -> {
				for (int i = 0; i < some.size(); i++) {
					if (row.getInt(i + 1) == 1) {
						found.add(some.get(i).getKey());
					}
				}
			});
		}
		return found;
	}

	private static void requireUntouched(ModelPlan model, LoadReport report) {
		LoadReport.Counts counts = report.models().get(model.label());
		if (counts != null && counts.deleted() + counts.cascaded() + counts.nulled() + counts.updated() > 0) {
			throw new DatasetException(Reason.CONSTRAINT, "The reset would change rows of " + model
					+ ", which it is to keep, as they refer to rows that it deletes. Keep the models of those too.");
		}
	}

}
