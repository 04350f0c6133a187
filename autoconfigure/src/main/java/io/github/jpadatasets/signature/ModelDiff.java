package io.github.jpadatasets.signature;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * What changed between two signatures of a model.
 *
 * @param added the names of the new fields
 * @param deleted the names of the fields that are gone
 * @param changed the {@linkplain FieldSignature#diff diffs} of the fields that both have
 * @param metaChanged those of {@code constraints}, {@code indexes},
 * {@code index_together}, {@code unique_together}, {@code db_table} and {@code pk_column}
 * that differ. {@code unique_together} also counts when it is not empty and the older
 * signature says that it was not applied
 */
public record ModelDiff(List<String> added, List<String> deleted, Map<String, List<String>> changed,
		List<String> metaChanged) {

	/**
	 * Create a diff from copies of its parts.
	 * @param added the names of the new fields
	 * @param deleted the names of the fields that are gone
	 * @param changed the diffs of the fields that both have
	 * @param metaChanged the properties of the table that differ
	 */
	public ModelDiff {
		added = List.copyOf(added);
		deleted = List.copyOf(deleted);
		changed = JsonValues.mapValues(changed, List::copyOf);
		metaChanged = List.copyOf(metaChanged);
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
		JsonValues.putUnlessEmpty(json, "added", this.added);
		JsonValues.putUnlessEmpty(json, "deleted", this.deleted);
		JsonValues.putUnlessEmpty(json, "changed", this.changed);
		JsonValues.putUnlessEmpty(json, "meta_changed", this.metaChanged);
		return Collections.unmodifiableMap(json);
	}

}
