package io.github.jpadatasets.internal.service;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.internal.filter.FilterValues;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.RowLimit;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Applies the filter and the limit of a dump's options to its expanded specs.
 */
final class Narrowing {

	private final DumpOptions options;

	private final UnitSession session;

	Narrowing(DumpOptions options, UnitSession session) {
		this.options = options;
		this.session = session;
	}

	/** Returns the specs of all that is dumped. */
	List<DatasetSpec> specsOf(List<DatasetNames.Resolved> datasets) {
		if (!this.options.getFilter().isEmpty() || this.options.getLimit() != null) {
			String option = Advice
				.option((this.options.getLimit() != null) ? "DumpOptions.limit" : "DumpOptions.filter");
			if (datasets.stream().allMatch(DatasetNames.Resolved::declared)) {
				throw new DatasetUsageException(option + " has no effect, as a declared dataset says itself what it"
						+ " selects. Name a model's label or an app.");
			}
			if (this.options.getEntities() != null) {
				throw new DatasetUsageException(option + " has no effect, as the entities to dump are listed.");
			}
		}
		return datasets.stream()
			.flatMap((dataset) -> dataset.specs().stream().map((spec) -> dataset.declared() ? spec : narrow(spec)))
			.toList();
	}

	private DatasetSpec narrow(DatasetSpec spec) {
		DatasetSpec result = filtered(spec, this.options.getFilter(), "DumpOptions.filter", this.session);
		Long limit = this.options.getLimit();
		result = (limit != null && this.options.isOwned()) ? result.owned() : result;
		return (limit != null) ? RowLimit.apply(result, limit, this.session) : result;
	}

	/** Adds the entries that an option gives to a spec's filter. */
	static DatasetSpec filtered(DatasetSpec spec, Map<String, @Nullable Object> entries, String option,
			UnitSession session) {
		ModelPlan model = session.models().require(spec.getModels());
		FilterValues values = session.filterValues();
		DatasetSpec result = spec;
		for (Map.Entry<String, @Nullable Object> entry : entries.entrySet()) {
			String key = entry.getKey();
			String written = Texts.snakeCase(key);
			if (result.getFilter().containsKey(written)) {
				throw new DatasetUsageException(Advice.option(option) + " would replace the entry " + Json.show(written)
						+ " that the filter of " + model + " has already. Give it only once.");
			}
			result = result.filter(written, (entry.getValue() instanceof String text)
					? values.spellText(model, key, text) : values.spell(model, key, entry.getValue()));
		}
		return result;
	}

}
