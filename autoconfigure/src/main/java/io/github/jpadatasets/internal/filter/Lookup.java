package io.github.jpadatasets.internal.filter;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

import org.jspecify.annotations.Nullable;

/**
 * The comparisons that end a filter's key.
 */
enum Lookup {

	EXACT("="), IEXACT("%s"), IN(""), GT(">"), GTE(">="), LT("<"), LTE("<="), RANGE(""), ISNULL(""), CONTAINS("%%%s%%"),
	ICONTAINS("%%%s%%"), STARTSWITH("%s%%"), ISTARTSWITH("%s%%"), ENDSWITH("%%%s"), IENDSWITH("%%%s");

	static final List<String> DATE_PARTS = List.of("year", "month", "day", "date");

	private final String form;

	Lookup(String form) {
		this.form = form;
	}

	static List<String> words() {
		return Arrays.stream(values()).map(Lookup::word).toList();
	}

	static @Nullable Lookup find(String word) {
		return Arrays.stream(values()).filter((lookup) -> lookup.word().equals(word)).findFirst().orElse(null);
	}

	String word() {
		return name().toLowerCase(Locale.ROOT);
	}

	String operator() {
		return this.form;
	}

	boolean matchesText() {
		return this.form.contains("%s");
	}

	boolean ignoresCase() {
		return matchesText() && name().startsWith("I");
	}

	/** Returns the LIKE pattern in which the text stands for itself. */
	String pattern(String text) {
		return String.format(Locale.ROOT, this.form, text.replaceAll("[!%_]", "!$0"));
	}

}
