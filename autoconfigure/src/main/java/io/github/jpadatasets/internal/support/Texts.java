package io.github.jpadatasets.internal.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Makes text from files and databases fit for messages and terminals.
 */
public final class Texts {

	private static final int SHORT_LENGTH = 80;

	private static final int LISTED_NAMES = 30;

	private static final Pattern WORD_BOUNDARY = Pattern
		.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

	private Texts() {
	}

	/** Escapes every character that a terminal would act on, or that reorders text. */
	public static String printable(String text) {
		return escape(text, false);
	}

	/** As {@link #printable(String)}, but keeps line feeds. */
	public static String printableLines(String text) {
		return escape(text, true);
	}

	private static String escape(String text, boolean keepLines) {
		StringBuilder result = new StringBuilder(text.length());
		text.codePoints().forEach((point) -> {
			if (isUnsafe(point) && !(keepLines && point == '\n')) {
				result.append(String.format(Locale.ROOT, "\\u%04x", point));
			}
			else {
				result.appendCodePoint(point);
			}
		});
		return result.toString();
	}

	private static boolean isUnsafe(int point) {
		return Character.isISOControl(point) || (point >= 0x2028 && point <= 0x202e)
				|| (point >= 0x2066 && point <= 0x2069) || Character.getType(point) == Character.SURROGATE;
	}

	/** Cuts long text, saying so, and makes it printable. */
	public static String shorten(String text) {
		if (text.length() <= SHORT_LENGTH) {
			return printable(text);
		}
		int end = Character.isHighSurrogate(text.charAt(SHORT_LENGTH - 1)) ? SHORT_LENGTH - 1 : SHORT_LENGTH;
		return printable(text.substring(0, end)) + "... (" + text.length() + " characters)";
	}

	/**
	 * Returns a sentence, with a leading space, that names the nearest known name or else
	 * all of them.
	 */
	public static String suggest(String unknown, Collection<String> known) {
		if (known.isEmpty()) {
			return "";
		}
		return nearest(unknown, known).map((name) -> " Did you mean \"" + name + "\"?")
			.orElseGet(() -> " Known: " + list(known) + ".");
	}

	/** Joins names with commas, up to a length that a person reads. */
	public static String list(Collection<String> names) {
		String listed = names.stream().limit(LISTED_NAMES).collect(Collectors.joining(", "));
		return (names.size() > LISTED_NAMES) ? listed + " and " + (names.size() - LISTED_NAMES) + " more" : listed;
	}

	/** Returns the known name that could be a mistyping of the unknown one. */
	public static Optional<String> nearest(String unknown, Collection<String> known) {
		if (unknown.length() > 2 * SHORT_LENGTH) {
			return Optional.empty();
		}
		String wanted = unknown.toLowerCase(Locale.ROOT);
		ToIntFunction<String> distance = (name) -> distance(wanted, name.toLowerCase(Locale.ROOT));
		return known.stream()
			.min(Comparator.comparingInt(distance))
			.filter((name) -> distance.applyAsInt(name) <= Math.max(2, wanted.length() / 3));
	}

	private static int distance(String from, String to) {
		int[] row = IntStream.rangeClosed(0, to.length()).toArray();
		for (int i = 1; i <= from.length(); i++) {
			int diagonal = row[0];
			row[0] = i;
			for (int j = 1; j <= to.length(); j++) {
				int replaced = diagonal + ((from.charAt(i - 1) == to.charAt(j - 1)) ? 0 : 1);
				diagonal = row[j];
				row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
			}
		}
		return row[to.length()];
	}

	/**
	 * Turns a Java name into a dump's: {@code headEditorURL} becomes
	 * {@code head_editor_url}.
	 */
	public static String snakeCase(String name) {
		return WORD_BOUNDARY.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT);
	}

	/** Returns a count with its noun: {@code 1 row}, {@code 2,000 rows}. */
	public static String count(long number, String noun) {
		return String.format(Locale.ROOT, "%,d %s%s", number, noun, (number == 1) ? "" : "s");
	}

}
