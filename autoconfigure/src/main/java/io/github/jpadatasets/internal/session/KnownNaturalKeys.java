package io.github.jpadatasets.internal.session;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.model.ModelPlan;

/**
 * The natural keys that the application declares outside its specs.
 */
public interface KnownNaturalKeys {

	/** Returns their fields, by the model that declares them. */
	Map<ModelPlan, List<String>> get();

	/**
	 * Returns whether a model declares the order of the fields too, which a
	 * {@code @NaturalId} does not.
	 */
	boolean isOrdered(ModelPlan model);

}
