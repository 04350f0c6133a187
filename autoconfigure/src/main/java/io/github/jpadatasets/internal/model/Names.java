package io.github.jpadatasets.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Compares and shows SQL names that may be quoted.
 */
public final class Names {

	private static final Pattern TEMPLATE_COLUMN = Pattern
		.compile("\\{@}\\.(\"[^\"]+\"|`[^`]+`|[\\p{L}_][\\p{L}\\d_$]*)");

	private Names() {
	}

	/** Returns a name without quotes, in lower case unless it was quoted. */
	public static String plain(String name) {
		boolean quoted = name.contains("\"") || name.contains("`");
		return quoted ? name.replaceAll("[\"`]", "") : name.toLowerCase(Locale.ROOT);
	}

	static boolean same(String one, String other) {
		return plain(one).equals(plain(other));
	}

	/** Puts an alias into one of Hibernate's SQL templates. */
	public static String render(String template, String alias) {
		return template.replace("{@}", alias);
	}

	public static boolean mentions(String template, Slot slot) {
		return columnsOf(template).stream().anyMatch((column) -> same(column, slot.column()));
	}

	static List<String> columnsOf(String template) {
		return TEMPLATE_COLUMN.matcher(template).results().map((match) -> match.group(1)).distinct().toList();
	}

}
