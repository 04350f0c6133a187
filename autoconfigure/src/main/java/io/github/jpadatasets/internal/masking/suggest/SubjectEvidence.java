package io.github.jpadatasets.internal.masking.suggest;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import io.github.jpadatasets.internal.masking.suggest.Lexicon.Role;

/**
 * Tells what a model's rows are about: by its name, else by its plainest fields.
 */
final class SubjectEvidence {

	private static final Set<Role> NOUNS = EnumSet.of(Role.PERSON, Role.AGENT, Role.RECORD, Role.THING, Role.ANIMAL,
			Role.CREDIT);

	/** What only a person has. */
	private static final Set<Category> OF_A_PERSON = EnumSet.of(Category.FIRST_NAME, Category.LAST_NAME,
			Category.BIRTH_DATE, Category.SENSITIVE);

	private static final Set<Category> NAMES_A_PERSON = EnumSet.of(Category.EMAIL, Category.FULL_NAME,
			Category.IDENTIFIER);

	private SubjectEvidence() {
	}

	/**
	 * Judges a model.
	 * @param signs gives what a field shows without any context
	 */
	static Subject of(List<String> model, List<Clues> fields, List<String> associations,
			Function<Clues, Optional<Category>> signs) {
		Set<Role> head = model.stream()
			.flatMap((name) -> headOf(name).stream())
			.findFirst()
			.map(Lexicon.BUILT_IN::rolesOf)
			.orElse(Set.of());
		if (head.contains(Role.PERSON) || head.contains(Role.AGENT)) {
			return Subject.PEOPLE;
		}
		if (head.contains(Role.ANIMAL) || head.contains(Role.CREDIT)) {
			return Subject.THINGS;
		}
		Set<Category> own = EnumSet.noneOf(Category.class);
		Set<Category> all = EnumSet.noneOf(Category.class);
		for (Clues field : fields) {
			// An order's customer_last_name does not make the order a person.
			boolean isOwn = field.path().size() == 1 && !namesSomebody(field.toString());
			signs.apply(field).ifPresent((isOwn ? own : all)::add);
		}
		all.addAll(own);
		boolean thing = head.contains(Role.THING) && !head.contains(Role.RECORD);
		if (isPerson(own, thing)) {
			return Subject.PEOPLE;
		}
		if (namesSomebody(model.get(0)) || head.contains(Role.RECORD)) {
			return Subject.RECORDS;
		}
		boolean linked = associations.stream()
			.flatMap((name) -> headOf(name).stream())
			.anyMatch(Lexicon.BUILT_IN::isSomebody);
		if (thing) {
			return linked ? Subject.UNKNOWN : Subject.THINGS;
		}
		boolean mentions = !Collections.disjoint(all, NAMES_A_PERSON) || !Collections.disjoint(all, OF_A_PERSON)
				|| fields.stream()
					.flatMap((field) -> Words.of(field.toString()).stream())
					.anyMatch((word) -> Lexicon.BUILT_IN.rolesOf(word).contains(Role.PERSON));
		return (linked || mentions) ? Subject.RECORDS : Subject.UNKNOWN;
	}

	/** A model that is named for a thing takes more signs. */
	private static boolean isPerson(Set<Category> fields, boolean thing) {
		long sure = fields.stream().filter(OF_A_PERSON::contains).count();
		if (thing) {
			return sure > 1 || (sure == 1 && fields.contains(Category.AGE));
		}
		boolean described = (fields.contains(Category.AGE) && fields.stream().filter(Category::isTrait).count() > 1)
				|| (fields.contains(Category.WORK) && (fields.contains(Category.COMPANY)
						|| fields.containsAll(Set.of(Category.NAME, Category.MONEY))));
		boolean reachable = fields.contains(Category.EMAIL) || fields.contains(Category.PHONE)
				|| fields.containsAll(Set.of(Category.USERNAME, Category.SECRET));
		return sure > 0 || described || (reachable && fields.contains(Category.NAME));
	}

	private static boolean namesSomebody(String name) {
		return Words.of(name).stream().anyMatch(Lexicon.BUILT_IN::isSomebody);
	}

	/** Returns the last noun, which in {@code customer_order_data} is "order". */
	static Optional<String> headOf(String name) {
		List<String> words = Words.of(name);
		for (int end = words.size(); end > 0; end--) {
			for (int start = Math.max(0, end - 2); start < end; start++) {
				String word = String.join("", words.subList(start, end));
				if (!Collections.disjoint(Lexicon.BUILT_IN.rolesOf(word), NOUNS)) {
					return Optional.ofNullable(Lexicon.BUILT_IN.find(word));
				}
			}
		}
		return Optional.empty();
	}

}
