package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.filter.FilterValues;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Turns declared specs into those that a dump holds: one a model, by label, with plain
 * values and snake_case names. {@code ofApp("shop")} becomes a spec for
 * {@code shop.customer} and one for {@code shop.order}, in that order.
 */
public final class SpecExpander {

	private final UnitSession session;

	private final FilterValues values;

	private final Exclusion exclusion;

	public SpecExpander(UnitSession session, Exclusion exclusion) {
		this.exclusion = exclusion;
		this.session = session;
		this.values = session.filterValues();
	}

	/**
	 * Expands specs.
	 * @param dataset the name of the dataset that they come from, if any
	 * @param arguments its arguments
	 */
	public List<DatasetSpec> expand(List<DatasetSpec> specs, @Nullable String dataset, List<String> arguments) {
		List<DatasetSpec> expanded = new ArrayList<>();
		for (DatasetSpec spec : specs) {
			List<ModelPlan> models = new ModelChoice(this.session).of(spec.getModels(), this.exclusion);
			for (ModelPlan model : models) {
				model.requireSupported();
				Exclusion.requireTables(model, this.session.database());
				RowLimit.refuseDeleting(spec, model);
				DatasetSpec whole = expand(spec, model, models, dataset, arguments);
				Long limit = spec.getLimit();
				expanded.add((limit != null) ? RowLimit.apply(whole, limit, this.session) : whole);
			}
		}
		return expanded;
	}

	private DatasetSpec expand(DatasetSpec spec, ModelPlan model, List<ModelPlan> siblings, @Nullable String dataset,
			List<String> arguments) {
		DatasetSpec result = DatasetSpec.ofLabel(model.label());
		Map<String, String> keys = new HashMap<>();
		for (Map.Entry<String, @Nullable Object> entry : spec.getFilter().entrySet()) {
			String key = entry.getKey();
			String written = spec.getFilter().containsKey(Texts.snakeCase(key)) ? key : Texts.snakeCase(key);
			keys.put(key, written);
			if (entry.getValue() == DatasetSpec.ARGUMENTS && dataset == null) {
				throw new DatasetUsageException(
						"The spec for " + model + " uses ARGUMENTS, which only a dataset that is dumped by name has.");
			}
			result = result.filter(written,
					(entry.getValue() == DatasetSpec.ARGUMENTS && dataset != null)
							? this.values.spellArguments(model, key, arguments, dataset)
							: this.values.spell(model, key, entry.getValue()));
		}
		for (Map.Entry<String, ModelSelector> entry : spec.getMappedFilterKeys().entrySet()) {
			result = result.deleteMissingMapped(keys.getOrDefault(entry.getKey(), Texts.snakeCase(entry.getKey())),
					labelOf(entry.getValue()));
		}
		for (Map.Entry<String, ModelSelector> entry : spec.getReferences().entrySet()) {
			ReferenceField field = ReferenceField.find(model, entry.getKey());
			if (field != null
					|| siblings.stream().allMatch((other) -> ReferenceField.find(other, entry.getKey()) == null)) {
				result = result.reference((field != null) ? field.name() : Texts.snakeCase(entry.getKey()),
						labelOf(entry.getValue()));
			}
		}
		result = result.deferValues(fieldsOf(model, siblings, spec.getDeferValues()))
			.insertOnly(fieldsOf(model, siblings, spec.getInsertOnlyFields()))
			.ignoreMissingM2m(fieldsOf(model, siblings, spec.getIgnoreMissingM2m()));
		result = withWalk(withNaturalKey(result, spec, model), spec, model, siblings);
		result = spec.isDeleteMissing() ? result.deleteMissing() : result;
		result = spec.isSaveAsNew() ? result.saveAsNew() : result;
		result = spec.isInsertOnly() ? result.insertOnly() : result;
		// Where nothing can be soft-deleted, a dump of everything stays free of keys that
		// feincms3-data does not know.
		boolean needless = spec.getModels().kind() == ModelSelector.Kind.ALL
				&& this.session.models().hierarchies().stream().noneMatch(SpecExpander::hidesAnything);
		return (spec.isIncludeHidden() && !needless) ? result.includeHidden() : result;
	}

	/** Unlike other fields, each of a natural key must be in every model. */
	private static DatasetSpec withNaturalKey(DatasetSpec result, DatasetSpec spec, ModelPlan model) {
		List<String> names = NaturalKey.namesIn(spec, model);
		return names.isEmpty() ? result : result.matchBy(names.stream().map(Texts::snakeCase).toArray(String[]::new));
	}

	private DatasetSpec withWalk(DatasetSpec result, DatasetSpec spec, ModelPlan model, List<ModelPlan> siblings) {
		Stream<String> associations = spec.getInclude().stream().flatMap((name) -> qualify(name, model, siblings));
		DatasetSpec owning = (spec.isOwned() ? result.owned() : result)
			.ownedVia(spec.getOwnedVia().toArray(String[]::new));
		return (spec.isFollow() ? owning.follow() : owning).include(associations.toArray(String[]::new))
			.stopAt(spec.getStopAt()
				.stream()
				.map((stop) -> isAssociation(stop) ? stop.name() : labelOf(stop))
				.toArray(String[]::new));
	}

	/** Returns whether a place to stop at is an association rather than a model. */
	public static boolean isAssociation(ModelSelector stop) {
		return stop.types().isEmpty() && QualifiedField.isField(stop.name());
	}

	/**
	 * Puts the model's label before an association to include, unless that is a
	 * sibling's.
	 */
	static Stream<String> qualify(String association, ModelPlan model, List<ModelPlan> siblings) {
		return association.contains(".") ? Stream.of(association)
				: Stream.of(fieldsOf(model, siblings, List.of(association))).map((field) -> model + "." + field);
	}

	public static boolean hidesAnything(Hierarchy hierarchy) {
		return hierarchy.hasSoftDeletedRows()
				|| hierarchy.collections().stream().anyMatch((collection) -> collection.softDelete() != null);
	}

	private String labelOf(ModelSelector selector) {
		String label = this.session.models().require(selector).label();
		return selector.types().isEmpty() ? selector.name() : label;
	}

	/**
	 * A spec for several models may name a field that only some have. A name that none
	 * has stays, and is refused later.
	 */
	private static String[] fieldsOf(ModelPlan model, List<ModelPlan> siblings, List<String> names) {
		return names.stream()
			.filter((name) -> ResolvedSpec.findField(model, name) != null
					|| siblings.stream().allMatch((other) -> ResolvedSpec.findField(other, name) == null))
			.map(Texts::snakeCase)
			.toArray(String[]::new);
	}

}
