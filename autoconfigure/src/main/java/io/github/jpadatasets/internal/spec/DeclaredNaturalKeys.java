package io.github.jpadatasets.internal.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.session.KnownNaturalKeys;
import io.github.jpadatasets.internal.support.Texts;

import org.springframework.util.function.SingletonSupplier;

/**
 * The natural keys that the application declares outside its specs.
 *
 * @param byLabel the fields that {@code datasets.natural-keys} gives each model
 */
public record DeclaredNaturalKeys(Map<String, List<String>> byLabel) {

	/**
	 * Returns the fields by the model that declares them. The property replaces a
	 * {@code @NaturalId}.
	 */
	public Map<ModelPlan, List<String>> in(Models models) {
		Map<ModelPlan, List<String>> keys = new LinkedHashMap<>();
		this.byLabel.forEach((label, fields) -> {
			if (!models.isElsewhere(label)) {
				keys.put(check(label, fields, models), fields.stream().map(Texts::snakeCase).toList());
			}
		});
		for (ModelPlan model : models.all()) {
			if (model.parent() == null && !model.naturalId().isEmpty()) {
				keys.putIfAbsent(model, model.naturalId());
			}
		}
		return keys;
	}

	/** Returns them as a session has them, to be checked on first use. */
	public KnownNaturalKeys knownIn(Models models) {
		SingletonSupplier<Map<ModelPlan, List<String>>> keys = SingletonSupplier.of(() -> in(models));
		return new KnownNaturalKeys() {

			@Override
			public Map<ModelPlan, List<String>> get() {
				return keys.obtain();
			}

			@Override
			public boolean isOrdered(ModelPlan model) {
				return byLabel().keySet().stream().anyMatch(model.label()::equalsIgnoreCase);
			}

		};
	}

	private static ModelPlan check(String label, List<String> fields, Models models) {
		String property = "datasets.natural-keys[" + label + "]";
		if (fields.isEmpty()) {
			throw new DatasetException(Reason.BAD_CONFIGURATION, property + " names no field.");
		}
		try {
			ModelPlan model = models.require(label);
			NaturalKey.of(DatasetSpec.ofLabel(label).matchBy(fields.toArray(String[]::new)), model);
			return model;
		}
		catch (DatasetException ex) {
			throw new DatasetException(Reason.BAD_CONFIGURATION, property + ": " + ex.getMessage(), ex);
		}
	}

}
