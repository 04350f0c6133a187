package io.github.jpadatasets.signature;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * What changed between two signatures of a project.
 *
 * @param changed the diffs of the apps that both have, by their newer label
 * @param added the models of each new app
 * @param deleted the models of each app that is gone
 */
public record ProjectDiff(Map<String, AppDiff> changed, Map<String, List<String>> added,
		Map<String, List<String>> deleted) {

	/**
	 * Create a diff from sorted copies of its parts.
	 * @param changed the diffs of the apps that both have
	 * @param added the models of each new app
	 * @param deleted the models of each app that is gone
	 */
	public ProjectDiff {
		changed = JsonValues.mapValues(changed, Function.identity());
		added = JsonValues.mapValues(added, List::copyOf);
		deleted = JsonValues.mapValues(deleted, List::copyOf);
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
		JsonValues.putUnlessEmpty(json, "changed", JsonValues.mapValues(this.changed, AppDiff::serialize));
		JsonValues.putUnlessEmpty(json, "added", this.added);
		JsonValues.putUnlessEmpty(json, "deleted", this.deleted);
		return Collections.unmodifiableMap(json);
	}

}
