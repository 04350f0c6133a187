package io.github.jpadatasets.internal.masking.suggest;

import java.util.List;
import java.util.Set;

/**
 * All that is known of one field.
 *
 * @param path its name, after those of the embeddables and JSON members that it is in
 * @param column the name of its column, if that may say more; else empty
 * @param form the form of its values
 * @param markers the simple names of its Java type and, each after an {@code @}, of its
 * annotations
 * @param values a sample as text, without nulls and blanks
 */
record Clues(List<String> path, String column, Form form, Set<String> markers, List<String> values) {

	Clues withoutValues() {
		return new Clues(this.path, this.column, this.form, this.markers, List.of());
	}

	/** Leaves out the values. */
	@Override
	public String toString() {
		return String.join("__", this.path);
	}

}
