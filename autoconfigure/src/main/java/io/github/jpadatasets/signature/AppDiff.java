package io.github.jpadatasets.signature;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * What changed between two signatures of an app.
 *
 * @param changed the diffs of the models that both have
 * @param added the names of the new models
 * @param deleted the names of the models that are gone
 * @param metaChanged the changes to {@code app_id}, {@code legacy_app_label},
 * {@code upgrade_method} and {@code applied_migrations}
 */
public record AppDiff(Map<String, ModelDiff> changed, List<String> added, List<String> deleted,
		Map<String, Change> metaChanged) {

	/**
	 * Create a diff from copies of its parts.
	 * @param changed the diffs of the models that both have
	 * @param added the names of the new models
	 * @param deleted the names of the models that are gone
	 * @param metaChanged the changes to the app's own properties
	 */
	public AppDiff {
		changed = JsonValues.mapValues(changed, Function.identity());
		added = List.copyOf(added);
		deleted = List.copyOf(deleted);
		metaChanged = JsonValues.mapValues(metaChanged, Function.identity());
	}

	/**
	 * Return whether nothing changed.
	 * @return {@code true} if all parts are empty
	 */
	public boolean isEmpty() {
		return serialize().isEmpty();
	}

	/**
	 * Return the diff as {@code signature diff --format json} writes it.
	 * @return the entries of a JSON object, without those that are empty
	 */
	public Map<String, @Nullable Object> serialize() {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		JsonValues.putUnlessEmpty(json, "changed", JsonValues.mapValues(this.changed, ModelDiff::serialize));
		JsonValues.putUnlessEmpty(json, "added", this.added);
		JsonValues.putUnlessEmpty(json, "deleted", this.deleted);
		JsonValues.putUnlessEmpty(json, "meta_changed", JsonValues.mapValues(this.metaChanged, Change::serialize));
		return Collections.unmodifiableMap(json);
	}

	/**
	 * The two values of a property, as a signature file has them.
	 *
	 * @param oldValue the value in the older signature
	 * @param newValue the value in the newer one
	 */
	public record Change(@Nullable Object oldValue, @Nullable Object newValue) {

		Map<String, @Nullable Object> serialize() {
			Map<String, @Nullable Object> json = new LinkedHashMap<>();
			json.put("old", this.oldValue);
			json.put("new", this.newValue);
			return Collections.unmodifiableMap(json);
		}

	}

}
