package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.masking.suggest.Lexicon.Role;
import io.github.jpadatasets.internal.masking.suggest.Lexicon.Term;

/**
 * Judges a field by the words in its name. A term such as "city" is personal only where
 * the rows are about people, and the words beside it overrule the model: a shop has an
 * {@code owner_city}, and a customer a {@code store_city}.
 */
final class NameEvidence {

	private static final int LONGEST_TERM = 4;

	private static final Set<String> DATED = Set.of("date", "dt", "time", "at", "on", "year", "datum", "fecha", "data");

	/** Such as approved_by, creado_por, erstellt_von and cree_par. */
	private static final Pattern DONE_BY = Pattern.compile(
			"(?!sort|order|group|filter)(.{2,}(ed|en|nt|de|ld|id)by|assignedto|.+[ai]dopor|.+[^aeiou]tvon|.+epar)");

	private final Lexicon lexicon = Lexicon.BUILT_IN;

	private final Set<String> declared;

	/**
	 * Prepares the judging.
	 * @param declared the application's own words for personal data
	 */
	NameEvidence(Collection<String> declared) {
		this.declared = declared.stream()
			.map((word) -> String.join("", Words.of(word)))
			.filter((word) -> !word.isEmpty())
			.collect(Collectors.toSet());
	}

	Optional<Finding> find(Clues field, Subject subject) {
		List<String> path = field.path();
		List<String> outer = Words.of(String.join(" ", path.subList(0, path.size() - 1)));
		List<String> own = Words.expanded(path.get(path.size() - 1));
		Subject within = subjectNearest(outer, outer.size(), false).orElse(subject);
		return findDeclared(Words.of(String.join(" ", path) + " " + field.column()))
			.or(() -> find(own, field.form(), within))
			.or(() -> find(Words.expanded(field.column()), field.form(), within))
			.or(() -> findInOuter(outer, own, field.form(), subject));
	}

	private Optional<Finding> findDeclared(List<String> words) {
		for (int start = 0; start < words.size() && !this.declared.isEmpty(); start++) {
			for (int end = start + 1; end <= words.size(); end++) {
				String run = String.join("", words.subList(start, end));
				if (this.declared.stream()
					.anyMatch((word) -> run.equals(word) || run.equals(word + "s")
							|| (word.length() > 4 && run.contains(word)))) {
					return Optional
						.of(new Finding(Category.DECLARED, "its name has a word of datasets.masking.personal-words"));
				}
			}
		}
		return Optional.empty();
	}

	/** The {@code number} of a {@code phone} has its meaning from the outer name. */
	private Optional<Finding> findInOuter(List<String> outer, List<String> own, Form form, Subject subject) {
		boolean plain = own.stream().allMatch((word) -> has(word, Role.FILLER) || has(word, Role.ID));
		return find(outer, form, subject).filter((finding) -> plain || (!hasAny(own, Role.ABOUT)
				&& Set.of(Category.HEALTH, Category.SECRET, Category.ACCOUNT, Category.IDENTIFIER)
					.contains(finding.category())));
	}

	private Optional<Finding> find(List<String> words, Form form, Subject subject) {
		List<Match> all = matches(words);
		// A word inside a longer term, as in "ip address", has no meaning of its own.
		List<Match> matches = all.stream()
			.filter((match) -> all.stream().noneMatch((other) -> other.contains(match)))
			.sorted(Comparator.comparing((Match match) -> match.term.category() == Category.NAME)
				.thenComparing((match) -> !match.term.category().isTrait() && match.term.reach() == Subject.PEOPLE)
				.thenComparing((match) -> match.start - match.end)
				.thenComparing((match) -> -match.start))
			.toList();
		for (Match match : matches) {
			Category category = match.term.category();
			boolean namesAnother = category == Category.NAME && matches.stream()
				.anyMatch((other) -> other.term.category() != Category.NAME
						&& !this.lexicon.isSomebody(words.get(other.start)) && !other.term.category().isTrait());
			if (category.canBe(form) && !namesAnother && !isCancelled(match, words, form, subject)) {
				Optional<Subject> beside = subjectNearest(match.others(words), match.start, category == Category.NAME);
				// In a row about somebody, job_role and account_balance are theirs.
				boolean theirs = subject == Subject.PEOPLE && category.isTrait();
				if (theirs || beside.orElse(subject).isAtLeast(match.term.reach())) {
					return Optional.of(new Finding(category,
							"its name suggests " + category.description()
									+ ((match.term.reach().isAtLeast(Subject.RECORDS) && beside.isEmpty())
											? ", in a model about people" : "")));
				}
			}
		}
		return (form == Form.TEXT) ? findSomebody(words) : Optional.empty();
	}

	private List<Match> matches(List<String> words) {
		List<Match> matches = new ArrayList<>();
		for (int start = 0; start < words.size(); start++) {
			for (int end = start + 1; end <= Math.min(words.size(), start + LONGEST_TERM); end++) {
				for (Term term : this.lexicon.termsOf(String.join("", words.subList(start, end)))) {
					Match match = new Match(term, start, end);
					if (!term.alone() || match.others(words).stream().allMatch(this::onlyPrefixes)) {
						matches.add(match);
					}
				}
			}
		}
		return matches;
	}

	/** As in {@code c_first} and {@code customer_first}. */
	private boolean onlyPrefixes(String word) {
		return word.length() == 1 || this.lexicon.isSomebody(word) || has(word, Role.PRIVATE);
	}

	/** Returns whether the field is only about the term, as {@code email_verified} is. */
	private boolean isCancelled(Match match, List<String> words, Form form, Subject subject) {
		Category category = match.term.category();
		List<String> others = match.others(words);
		if (category == Category.LIFE_DATE || category == Category.BIRTH_DATE) {
			// As text, admission_date is a date, and admission_ward is none.
			boolean dated = category == Category.BIRTH_DATE || form == Form.DATE || others.isEmpty()
					|| !Collections.disjoint(others, DATED);
			return !dated || hasAny(others, Role.TOTAL);
		}
		if (category.isTrait()) {
			boolean refers = others.contains("id") && category != Category.SENSITIVE && category != Category.HEALTH;
			return refers || hasAny(others, (subject == Subject.PEOPLE) ? Role.STATISTIC : Role.TOTAL);
		}
		if (category == Category.SECRET && form == Form.NUMBER) {
			return !others.isEmpty() || !List.of("pin", "otp", "code").contains(words.get(match.end - 1));
		}

		boolean refers = switch (category) {
			case IDENTIFIER, PROFILE -> false;
			case NAME, FREE_TEXT -> hasAny(others, Role.ID);
			// As text, an email_id is the address, and as a number a reference.
			case ACCOUNT, IBAN, DEVICE, SECRET, PHONE, POSTAL_CODE, EMAIL, USERNAME ->
				others.contains("id") && form != Form.TEXT;
			default -> others.contains("id");
		};
		return refers || hasAny(others, Role.TOTAL) || hasAny(others, Role.ABOUT);
	}

	/**
	 * Returns whose the field is by the nearest noun, looking back from a position first.
	 * @param named whether the field is a name, which a record has for itself
	 */
	private Optional<Subject> subjectNearest(List<String> words, int position, boolean named) {
		List<String> nearestFirst = new ArrayList<>(words.subList(position, words.size()));
		words.subList(0, position).forEach((word) -> nearestFirst.add(0, word));
		for (String word : nearestFirst) {
			if (this.lexicon.isSomebody(word) || has(word, Role.PRIVATE)) {
				// A parent or host is as often a node or a machine.
				return (named && isAmbiguous(word)) ? Optional.empty() : Optional.of(Subject.PEOPLE);
			}
			if (has(word, Role.THING) || has(word, Role.ANIMAL) || has(word, Role.CREDIT)
					|| (named && has(word, Role.RECORD))) {
				return Optional.of(Subject.THINGS);
			}
		}
		return Optional.empty();
	}

	private static boolean isAmbiguous(String word) {
		return List.of("parent", "host", "partner", "profile", "operator", "agent", "lead", "driver").contains(word);
	}

	/** Finds text that stands for a person: {@code author}, {@code approved_by}. */
	private Optional<Finding> findSomebody(List<String> words) {
		if (words.isEmpty()) {
			return Optional.empty();
		}
		String last = words.get(words.size() - 1);
		if (DONE_BY.matcher(String.join("", words)).matches()) {
			return Optional.of(new Finding(Category.USERNAME, "its name says who did something"));
		}
		boolean plain = !hasAny(words, Role.ABOUT) && !hasAny(words, Role.TOTAL);
		if (plain && this.lexicon.isSomebody(last) && !isAmbiguous(last)) {
			return Optional.of(new Finding(List.of("user", "usr", "creator", "modifier", "updater").contains(last)
					? Category.USERNAME : Category.FULL_NAME, "its name stands for a person"));
		}
		return Optional.empty();
	}

	private boolean hasAny(List<String> words, Role role) {
		return words.stream().anyMatch((word) -> has(word, role));
	}

	private boolean has(String word, Role role) {
		return this.lexicon.rolesOf(word).contains(role);
	}

	private record Match(Term term, int start, int end) {

		boolean contains(Match other) {
			return this.start <= other.start && this.end >= other.end
					&& this.end - this.start > other.end - other.start;
		}

		List<String> others(List<String> words) {
			List<String> others = new ArrayList<>(words);
			others.subList(this.start, this.end).clear();
			return others;
		}

	}

}
