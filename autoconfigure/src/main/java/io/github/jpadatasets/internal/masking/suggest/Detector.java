package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

import io.github.jpadatasets.internal.masking.suggest.Lexicon.Role;

/**
 * Judges the fields of one model together. Its name and its plainest fields say what the
 * rows are about, and that decides on the others: beside a date of birth, a
 * {@code height} is a person's.
 */
final class Detector {

	private static final Map<String, Category> MARKERS = Map.ofEntries(Map.entry("@Email", Category.EMAIL),
			Map.entry("@CreatedBy", Category.USERNAME), Map.entry("@LastModifiedBy", Category.USERNAME),
			Map.entry("@CreditCardNumber", Category.ACCOUNT), Map.entry("@IpAddress", Category.IP_ADDRESS),
			Map.entry("@Iban", Category.IBAN), Map.entry("@IBAN", Category.IBAN),
			Map.entry("@CPF", Category.IDENTIFIER), Map.entry("@PESEL", Category.IDENTIFIER),
			Map.entry("@KorRRN", Category.IDENTIFIER), Map.entry("@TituloEleitoral", Category.IDENTIFIER),
			Map.entry("@Phone", Category.PHONE), Map.entry("@PhoneNumber", Category.PHONE),
			Map.entry("@Password", Category.SECRET), Map.entry("@PersonalData", Category.DECLARED),
			Map.entry("@Pii", Category.DECLARED), Map.entry("@PII", Category.DECLARED),
			Map.entry("@Sensitive", Category.DECLARED), Map.entry("InetAddress", Category.IP_ADDRESS),
			Map.entry("Inet4Address", Category.IP_ADDRESS), Map.entry("Inet6Address", Category.IP_ADDRESS),
			Map.entry("Email", Category.EMAIL), Map.entry("EmailAddress", Category.EMAIL),
			Map.entry("InternetAddress", Category.EMAIL), Map.entry("PhoneNumber", Category.PHONE),
			Map.entry("Iban", Category.IBAN), Map.entry("Gender", Category.SENSITIVE));

	private static final Set<Category> ADDRESS = EnumSet.of(Category.STREET, Category.CITY, Category.POSTAL_CODE,
			Category.REGION);

	/** Records that have no name of their own, so that a name in them is a person's. */
	private static final Set<String> SIGNED = Set.of("comment", "post", "message", "review", "feedback", "booking",
			"reservation", "order", "inquiry", "enquiry", "registration", "signup", "donation", "complaint",
			"appointment", "address", "invitation");

	private final NameEvidence names;

	private final Set<String> modelNouns = new TreeSet<>();

	private final Set<String> modelWords = new TreeSet<>();

	/**
	 * Prepares the judging.
	 * @param declaredWords the application's own words for personal data
	 * @param models the names of all models
	 */
	Detector(Collection<String> declaredWords, Collection<String> models) {
		this.names = new NameEvidence(declaredWords);
		models.forEach((model) -> SubjectEvidence.headOf(model).ifPresent(this.modelNouns::add));
		models.forEach((model) -> this.modelWords.addAll(Words.separated(model)));
	}

	/**
	 * Returns what is found in each field.
	 * @param model the names of the model and of those above it
	 * @param associations the names of its associations, and of the models that they lead
	 * to
	 */
	List<Optional<Finding>> find(List<String> model, List<Clues> fields, List<String> associations) {
		Subject subject = SubjectEvidence.of(model, fields, associations, this::signOf);
		List<Optional<Finding>> findings = fields.stream()
			.map((field) -> find(field, subject).or(() -> findPersonsNumber(field, model.get(0), subject)))
			.toList();
		boolean hasAddress = findings.stream()
			.flatMap(Optional::stream)
			.anyMatch((finding) -> ADDRESS.contains(finding.category()));
		boolean describes = subject == Subject.PEOPLE && describesPeople(findings);
		boolean signed = subject == Subject.RECORDS
				&& SubjectEvidence.headOf(model.get(0)).filter(SIGNED::contains).isPresent();
		List<Optional<Finding>> all = new ArrayList<>();
		for (int i = 0; i < fields.size(); i++) {
			Clues field = fields.get(i);
			all.add(findings.get(i)
				.filter((finding) -> hasAddress || finding.category() != Category.STATE)
				.or(() -> signed ? this.names.find(field, Subject.PEOPLE)
					.filter((finding) -> finding.category() == Category.NAME) : Optional.empty())
				.or(() -> describes ? findTrait(field) : Optional.empty()));
		}
		return all;
	}

	/**
	 * Returns whether a model is a file on people, as opposed to a list of their logins.
	 */
	private static boolean describesPeople(List<Optional<Finding>> findings) {
		List<Category> traits = findings.stream()
			.flatMap(Optional::stream)
			.map(Finding::category)
			.filter((category) -> category.isTrait() && category != Category.LIFE_DATE
					&& category != Category.BIRTH_DATE && category != Category.DECLARED)
			.toList();
		return traits.size() >= 4 || (traits.size() == 3 && traits.contains(Category.HEALTH));
	}

	/** No list has every measurement and every question of a form. */
	private static Optional<Finding> findTrait(Clues field) {
		Set<Role> others = EnumSet.of(Role.ABOUT, Role.ID, Role.THING, Role.RECORD, Role.BOOKKEEPING, Role.STATISTIC);
		boolean open = Words.of(field.toString())
			.stream()
			.flatMap((word) -> rolesOf(word).stream())
			.noneMatch(others::contains);
		return (open && (field.form() == Form.TEXT || field.form() == Form.NUMBER))
				? Optional
					.of(new Finding(Category.DEMOGRAPHIC, "many other fields of its model are traits of a person"))
				: Optional.empty();
	}

	private Optional<Finding> find(Clues field, Subject subject) {
		if (field.form() == Form.KEYS) {
			return ValueEvidence.findInKeys(field);
		}
		List<String> words = Words.of(field.toString());
		boolean version = words.contains("version");
		boolean credit = words.stream().anyMatch((word) -> rolesOf(word).contains(Role.CREDIT));
		return ValueEvidence.findCertain(field)
			.filter((finding) -> !version)
			.or(() -> findMarker(field))
			.or(() -> this.names.find(field, subject)
				.filter((finding) -> finding.category().isTrait() || !ValueEvidence.areFlags(field.values())))
			.or(() -> credit ? Optional.empty() : ValueEvidence.findLikely(field, subject));
	}

	/** Judges an id, which is personal only if it is more than a number for its row. */
	Optional<Finding> findInId(Clues id) {
		return find(id, Subject.THINGS).filter((finding) -> finding.category() != Category.FREE_TEXT)
			.or(() -> this.names.find(id, Subject.UNKNOWN)
				.filter((finding) -> finding.category() != Category.FULL_NAME));
	}

	private static Optional<Finding> findMarker(Clues field) {
		return field.markers()
			.stream()
			.sorted()
			.filter((marker) -> MARKERS.containsKey(marker) && MARKERS.get(marker).canBe(field.form()))
			.findFirst()
			.map((marker) -> new Finding(MARKERS.getOrDefault(marker, Category.DECLARED),
					(marker.startsWith("@") ? "it has " : "its type is ") + marker));
	}

	/**
	 * Finds a {@code patient_no}. Where patients are another model, it may be a reference
	 * that nothing declares, which a rule would break.
	 */
	private Optional<Finding> findPersonsNumber(Clues field, String model, Subject subject) {
		List<String> words = Words.of(field.path().get(field.path().size() - 1))
			.stream()
			.filter((word) -> !rolesOf(word).equals(Set.of(Role.FILLER)))
			.toList();
		if (words.size() < 2 || subject == Subject.THINGS || !Category.IDENTIFIER.canBe(field.form())
				|| !rolesOf(words.get(words.size() - 1)).contains(Role.ID)) {
			return Optional.empty();
		}
		String noun = words.get(words.size() - 2);
		boolean own = SubjectEvidence.headOf(model).filter(noun::equals).isPresent();
		boolean refers = !own && (this.modelNouns.stream().anyMatch((other) -> other.startsWith(noun))
				|| (field.form() != Form.TEXT && List.of("user", "author", "admin", "profile").contains(noun)));
		// Another system's id for the person, such as a payroll_no.
		boolean foreign = subject == Subject.PEOPLE && field.form() == Form.TEXT && rolesOf(noun).isEmpty()
				&& this.modelWords.stream().noneMatch((word) -> word.startsWith(noun)) && !words.contains("code");
		return ((rolesOf(noun).contains(Role.PERSON) && !refers) || foreign)
				? Optional
					.of(new Finding(Category.IDENTIFIER, "its name suggests " + Category.IDENTIFIER.description()))
				: Optional.empty();
	}

	/** Returns what a field shows of its model, before that is known. */
	private Optional<Category> signOf(Clues field) {
		return find(field, Subject.UNKNOWN).map(Finding::category)
			.or(() -> this.names.find(field, Subject.PEOPLE)
				.map(Finding::category)
				.filter((category) -> category == Category.NAME
						|| (category.isTrait() && category != Category.SENSITIVE)));
	}

	private static Set<Role> rolesOf(String word) {
		return Lexicon.BUILT_IN.rolesOf(word);
	}

}
