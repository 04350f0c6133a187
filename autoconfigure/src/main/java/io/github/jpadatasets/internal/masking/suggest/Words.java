package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Takes names apart: {@code custEMail2}, {@code CUST_EMAIL} and {@code custemail} all
 * give {@code cust} and an e-mail address.
 */
final class Words {

	private static final Pattern BREAK = Pattern
		.compile("[^\\p{L}\\p{M}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");

	private static final int LONGEST = 64;

	private static final int KNOWN_COST = 10;

	/** More than two known words, so that those win. */
	private static final int UNKNOWN_COST = 25;

	private static final int IMPOSSIBLE = 10_000;

	private Words() {
	}

	/** Returns the words that case and punctuation set apart. */
	static List<String> separated(String name) {
		return BREAK.splitAsStream(name).filter((part) -> !part.isEmpty()).map(Lexicon::fold).toList();
	}

	/** Also takes run-together words apart. */
	static List<String> of(String name) {
		return separated(name).stream().flatMap((run) -> segment(run).stream()).toList();
	}

	/** Also spells out abbreviations. */
	static List<String> expanded(String name) {
		return separated(name).stream().flatMap((run) -> {
			List<String> words = segment(run);
			boolean known = words.stream().allMatch((word) -> Lexicon.BUILT_IN.find(word) != null);
			String full = known ? run : Lexicon.BUILT_IN.expand(run);
			return full.equals(run) ? words.stream() : Stream.of(full);
		}).toList();
	}

	/** Finds the cheapest split into known words and unknown rests. */
	private static List<String> segment(String run) {
		if (run.length() > LONGEST || Lexicon.BUILT_IN.find(run) != null) {
			return List.of(run);
		}
		int[] costs = new int[run.length() + 1];
		int[] starts = new int[run.length() + 1];
		Arrays.fill(costs, 1, costs.length, IMPOSSIBLE);
		for (int end = 1; end <= run.length(); end++) {
			for (int start = 0; start < end; start++) {
				int cost = costs[start] + cost(run.substring(start, end));
				if (cost < costs[end]) {
					costs[end] = cost;
					starts[end] = start;
				}
			}
		}
		List<String> words = new ArrayList<>();
		for (int end = run.length(); end > 0; end = starts[end]) {
			words.add(0, run.substring(starts[end], end));
		}
		return isPlausible(words) ? words : List.of(run);
	}

	private static int cost(String piece) {
		if (Lexicon.BUILT_IN.find(piece) == null || weight(piece) < 2) {
			return UNKNOWN_COST + 4 * weight(piece);
		}
		return (weight(piece) == 2) ? 2 * KNOWN_COST : KNOWN_COST;
	}

	/**
	 * Short words turn up in any long one, as "age" does in "mileage". So beside an
	 * unknown rest, a word counts only if it is long, or if the rest is a short prefix.
	 */
	private static boolean isPlausible(List<String> words) {
		List<String> known = words.stream()
			.filter((word) -> weight(word) > 1 && Lexicon.BUILT_IN.find(word) != null)
			.toList();
		int longest = known.stream().mapToInt(Words::weight).max().orElse(0);
		if (known.size() == words.size()) {
			return longest >= 4 || (words.size() == 2 && longest == 3);
		}
		boolean prefixed = words.size() == known.size() + 1 && !known.contains(words.get(0))
				&& words.get(0).length() <= 2;
		return longest >= 6 || (longest == 5 && prefixed)
				|| (longest >= 4 && words.stream().anyMatch(Words::isTelling));
	}

	/** These are part of hardly any other word. */
	private static boolean isTelling(String word) {
		return List.of("name", "email", "phone", "addr", "birth").contains(word);
	}

	/** One ideograph or syllable block says as much as three letters. */
	private static int weight(String word) {
		return (word.charAt(0) >= '\u3040') ? 3 * word.length() : word.length();
	}

}
