package io.github.jpadatasets.internal.masking.suggest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;

/**
 * The word lists beside this class. They are read when a dump is first masked.
 */
final class Lexicon {

	private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");

	private static final Map<String, Subject> REACHES = Map.of("ANYWHERE", Subject.THINGS, "USUALLY", Subject.UNKNOWN,
			"RECORDS", Subject.RECORDS, "PEOPLE", Subject.PEOPLE);

	private static final Pattern VOWELS_AND_DOUBLES = Pattern.compile("[aeiouy]|(.)(?=\\1)");

	private static final int SHORTEST_BEGINNING = 5;

	static final Lexicon BUILT_IN = new Lexicon();

	private final Map<String, List<Term>> terms = new HashMap<>();

	private final Map<String, Set<Role>> roles = new HashMap<>();

	private final Set<String> vocabulary = new HashSet<>();

	private final Set<String> compounds = new HashSet<>();

	/** The words that say something, by their consonants and by each long beginning. */
	private final Map<String, String> abbreviated = new HashMap<>();

	private final Set<String> givenNames = new HashSet<>();

	private final Set<String> familyNames = new HashSet<>();

	private Lexicon() {
		read("terms.txt", (heading, entry) -> {
			String[] parts = heading.split(" ");
			Term term = new Term(Category.valueOf(parts[0]), REACHES.getOrDefault(parts[1], Subject.PEOPLE),
					entry.startsWith("="));
			this.terms.computeIfAbsent(learn(entry.replace("=", "")), (key) -> new ArrayList<>()).add(term);
		});
		read("words.txt",
				(heading, entry) -> this.roles.computeIfAbsent(learn(entry), (key) -> EnumSet.noneOf(Role.class))
					.add(Role.valueOf(heading)));
		read("names.txt",
				(heading, entry) -> ("GIVEN".equals(heading) ? this.givenNames : this.familyNames).add(entry));
		this.vocabulary.stream()
			.filter((word) -> this.terms.containsKey(word)
					|| !Collections.disjoint(rolesOf(word), Set.of(Role.PERSON, Role.AGENT, Role.PRIVATE)))
			.sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
			.forEach((word) -> {
				this.abbreviated.putIfAbsent(consonantsOf(word), word);
				for (int end = SHORTEST_BEGINNING; end < word.length() && !this.compounds.contains(word); end++) {
					this.abbreviated.putIfAbsent(word.substring(0, end), word);
				}
			});
	}

	private static String consonantsOf(String word) {
		return "-" + word.charAt(0) + VOWELS_AND_DOUBLES.matcher(word.substring(1)).replaceAll("");
	}

	/**
	 * Returns what an unknown word such as {@code passwrd} or {@code relig} stands for.
	 */
	String expand(String word) {
		String consonants = consonantsOf(word);
		boolean bare = consonants.length() > word.length();
		String full = (consonants.length() > (bare ? 3 : 5)) ? this.abbreviated.get(consonants) : null;
		return (full != null && full.length() >= word.length()) ? full : this.abbreviated.getOrDefault(word, word);
	}

	private String learn(String entry) {
		String joined = entry.replace("_", "");
		this.vocabulary.add(joined);
		if (!joined.equals(entry)) {
			this.compounds.add(joined);
		}
		this.vocabulary.addAll(List.of(entry.split("_")));
		return joined;
	}

	private static void read(String file, BiConsumer<String, String> entries) {
		try {
			String heading = "";
			for (String line : new ClassPathResource(file, Lexicon.class).getContentAsString(StandardCharsets.UTF_8)
				.lines()
				.toList()) {
				if (line.startsWith("[")) {
					heading = line.substring(1, line.indexOf(']'));
				}
				else if (!line.isBlank() && !line.startsWith("#")) {
					for (String entry : fold(line).strip().split(" +")) {
						entries.accept(heading, entry);
					}
				}
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Returns text in lower case and without accents. */
	static String fold(String text) {
		String bare = ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll("");
		return Normalizer.normalize(bare, Normalizer.Form.NFC)
			.toLowerCase(Locale.ROOT)
			.replace("ß", "ss")
			.replace('ø', 'o')
			.replace('ł', 'l')
			.replace('ı', 'i');
	}

	/** Returns the word as the lists have it, which may be its singular. */
	@Nullable String find(String word) {
		if (this.vocabulary.contains(word)) {
			return word;
		}
		if (word.length() < 4 || !word.endsWith("s")) {
			return null;
		}
		String stem = word.substring(0, word.length() - 1);
		for (String singular : List.of(stem, stem.replaceFirst("e$", ""), stem.replaceFirst("ie$", "y"))) {
			if (singular.length() > 2 && this.vocabulary.contains(singular)) {
				return singular;
			}
		}
		return null;
	}

	List<Term> termsOf(String word) {
		return lookUp(this.terms, word, List.of());
	}

	Set<Role> rolesOf(String word) {
		return lookUp(this.roles, word, Set.of());
	}

	private <T> T lookUp(Map<String, T> entries, String word, T none) {
		T exact = entries.get(word);
		if (exact != null) {
			return exact;
		}
		// A plural may be a word of another list.
		String singular = (word.length() > 3 && word.endsWith("s")) ? word.substring(0, word.length() - 1) : word;
		return entries.getOrDefault(singular, entries.getOrDefault(String.valueOf(find(word)), none));
	}

	boolean isSomebody(String word) {
		return rolesOf(word).contains(Role.PERSON) || rolesOf(word).contains(Role.AGENT);
	}

	boolean isGivenName(String word) {
		return this.givenNames.contains(word);
	}

	boolean isFamilyName(String word) {
		return this.familyNames.contains(word);
	}

	/**
	 * One meaning of a word.
	 *
	 * @param category what a field of that name holds
	 * @param reach the least that its model must be about for that to be personal
	 * @param alone whether it counts only as a field's whole name
	 */
	record Term(Category category, Subject reach, boolean alone) {

	}

	/**
	 * The headings of {@code words.txt}, which explains them.
	 */
	enum Role {

		PERSON, AGENT, PRIVATE, RECORD, THING, ANIMAL, CREDIT, ABOUT, TOTAL, STATISTIC, ID, BOOKKEEPING, FILLER

	}

}
