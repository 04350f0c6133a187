package io.github.jpadatasets;

import java.util.List;

/**
 * A suggested masking rule for each field that has none. Detection misses things, so a
 * person has to read them. No part of them is a stored value. Not meant to be implemented
 * by applications.
 *
 * @see DatasetService#suggestMasking()
 */
public interface MaskingSuggestions {

	/**
	 * Return the suggestions.
	 * @return one for each field and each member of a JSON field, model by model
	 */
	List<Suggestion> fields();

	/**
	 * Return the fields that look personal and have no rule. A test can require that
	 * there are none, as {@code masking check} does.
	 * @return those of {@link #fields()}
	 */
	default List<Suggestion> personal() {
		return fields().stream().filter(Suggestion::personal).toList();
	}

	/**
	 * Return what limited the search, such as a table that could not be read.
	 * @return the warnings
	 */
	List<String> warnings();

	/**
	 * Return the rules as {@code datasets.masking.rules}, each with its reason as a
	 * comment.
	 * @return a YAML document that the application can import
	 */
	String toYaml();

	/**
	 * The suggestion for one field.
	 *
	 * @param model the model's label
	 * @param field the field, as a rule names it
	 * @param personal whether it looks personal
	 * @param rule {@link MaskingRule#keep() keep} for ids, associations, versions,
	 * booleans and enums that do not look personal; a rule that fits the column for what
	 * does; and else {@link MaskingRule#review() review}
	 * @param reason why
	 */
	record Suggestion(String model, String field, boolean personal, MaskingRule rule, String reason) {

	}

}
