package io.github.jpadatasets;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a dump wrote. Not meant to be implemented by applications.
 */
public interface DumpReport {

	/**
	 * Return the number of objects of each model.
	 * @return the counts by label, in dump order
	 */
	Map<String, Long> models();

	/**
	 * Return the number of objects.
	 * @return the sum over all models
	 */
	default long objects() {
		return models().values().stream().mapToLong(Long::longValue).sum();
	}

	/**
	 * Return how many rows came along by {@linkplain DatasetSpec#follow() following}. A
	 * row counts for the first association that led to it.
	 * @return the counts by label and field, for the associations that brought any
	 */
	default Map<String, Long> followed() {
		return Map.of();
	}

	/**
	 * Return how many references lead to rows that are not in the dump, which the target
	 * of a load must have already. Only objects whose spec does not follow count.
	 * @return the counts by label and field, for the associations that hold any
	 */
	default Map<String, Long> outsideReferences() {
		return Map.of();
	}

	/**
	 * Return the optional associations by which other rows refer to the selected and
	 * {@linkplain DatasetSpec#owned() owned} ones. Those rows are not in the dump, unless
	 * following added them.
	 * @return the number of such references by label and field
	 */
	default Map<String, Long> unwalked() {
		return Map.of();
	}

	/**
	 * Return what deserves a look although the dump succeeded.
	 * @return the warnings
	 */
	List<String> warnings();

	/**
	 * Return the tenant whose rows were dumped.
	 * @return its identifier as text; empty without tenants, and for the root tenant
	 */
	Optional<String> tenant();

	/**
	 * Return whether the dump is masked.
	 * @return {@code true} if the {@link Masking} rules were applied
	 */
	default boolean masked() {
		return false;
	}

	/**
	 * Return the text and JSON fields that a masked dump holds as they are stored, those
	 * with the rule {@code keep} included. A JSON field counts unless it is masked whole.
	 * @return the labels with their fields; empty if the dump is not masked
	 */
	default List<String> unmasked() {
		return List.of();
	}

	/**
	 * Return the rules that {@link DumpOptions#maskSuggested()} chose.
	 * @return each rule as a property spells it, by label and field
	 */
	default Map<String, String> suggested() {
		return Map.of();
	}

	/**
	 * Return the fields of any type that {@link DumpOptions#maskSuggested()} let through
	 * under the rule {@code review}.
	 * @return the labels with their fields
	 */
	default List<String> review() {
		return List.of();
	}

}
