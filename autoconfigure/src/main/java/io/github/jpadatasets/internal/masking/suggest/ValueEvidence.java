package io.github.jpadatasets.internal.masking.suggest;

import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Judges a field by a sample of its values. No reason quotes one.
 */
final class ValueEvidence {

	private static final String AT_DOMAIN = "@[\\p{L}\\d-]{1,63}(\\.[\\p{L}\\d-]{1,63}){0,5}\\.(?!png|jpe?g|gif|svg|webp)\\p{L}{2,24}";

	private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";

	private static final String STREET_WORDS = "street|st|avenue|ave|av|road|rd|boulevard|blvd|lane|ln|drive|dr|court|ct|way|place|pl"
			+ "|terrace|square|highway|hwy|parkway|pkwy|circle|crescent|close|trail|suite|apt|rue|chemin|allee";

	private static final int FEW = 12;

	private static final Pattern LETTERS = Pattern.compile("[^\\p{L}]+");

	private static final Pattern YEAR = Pattern
		.compile("(\\d{4})-\\d\\d-\\d\\d([T ]00:00.*)?|\\d\\d?[./-]\\d\\d?[./-](\\d{4})");

	private static final Predicate<String> PHONE_LAYOUT = whole(
			"(\\+\\d[\\d ()./-]{6,22}\\d|(1[ .-]|001-)?(\\(\\d{3}\\) ?|\\d{3}[ .-])\\d{3}[ .-]\\d{4}|\\(\\d{2,5}\\) ?\\d[\\d -]{5,10}"
					+ "|0\\d{1,4}[ /-]\\d[\\d -]{4,10}\\d|0[1-9]([ .]\\d\\d){4}|0[67]\\d{8,9}|1[3-9]\\d{9})( ?(x|ext\\.?) ?\\d{1,5})?");

	private static final Predicate<String> DATE_LAYOUT = whole("\\d\\d?[./-]\\d\\d?[./-]\\d{2,4}( .*)?");

	private static final Predicate<String> PERSONAL_PRONOUN = part(
			"\\b(I|I'm|I've|[Mm]y|me|[Ss]he|[Hh]e|[Hh]is|[Hh]er|Mrs?\\.?|[Ii]ch|mein\\w{0,2}|[Jj]e|[Pp]atient|[Cc]ustomer|[Cc]aller)\\b");

	private static final Predicate<String> CONTACT_INSIDE = part("[\\p{L}\\d]" + AT_DOMAIN
			+ "|\\w%40[\\w-]{1,63}\\.\\p{L}{2}"
			+ "|\\+\\d{1,3}[ -]?\\(?\\d[\\d ()-]{7,16}\\d|\\(\\d{3}\\) ?\\d{3}-\\d{4}|\\b\\d{3}-\\d\\d\\d?-\\d{4}\\b");

	/**
	 * Two capitalised words where a person would be named, as in "signed for by Ann Lee".
	 */
	private static final Pattern MENTION = Pattern.compile(
			"\\b(?i:by|with|for|from|to|of|attn|dear|signed|called|contact|von|für|par|pour|por|para):? (\\p{Lu}\\p{Ll}{1,20} \\p{Lu}\\p{Ll}{1,20})");

	/** Values that say what they are, whatever the field's name. */
	private static final List<Test> CERTAIN = List.of(
			new Test(Category.EMAIL, "e-mail addresses", 0.5, 1, whole("[\\p{L}\\d._%+'-]{1,64}" + AT_DOMAIN)),
			new Test(Category.IBAN, "IBANs", 0.5, 1, CheckedNumbers::isIban),
			new Test(Category.SECRET, "password hashes", 0.3, 1, whole(
					"(\\{\\w+})?(\\$(2[abxy]?|argon2\\w{1,2}|scrypt|pbkdf2[\\w-]*|[156PHSy]|apr1)\\$|pbkdf2[_:]|(argon2|bcrypt\\w*|sha1|md5)\\$).{16,}"
							+ "|\\{(bcrypt|noop|pbkdf2|scrypt|argon2|sha256|S?SHA\\d*|MD5)}.+|AQAAAA[\\w+/=]{40,}")),
			new Test(Category.SECRET, "tokens or keys", 0.1, 1, part(
					"\\beyJ[\\w-]{8,}\\.[\\w-]{8,}\\.|-----BEGIN [A-Z ]*PRIVATE KEY|\\b([sr]k_(live|test)_|gh[pousr]_|glpat-|xox[abp]-|whsec_)[\\w-]{12}"
							+ "|\\bAKIA[A-Z\\d]{16}|^Bearer \\S{16}|://[^\\s/:@]{1,64}:[^\\s/@]{1,64}@")),
			new Test(Category.DEVICE, "IMEIs", 0.9, 3, CheckedNumbers::isImei),
			new Test(Category.ACCOUNT, "card numbers", 0.6, 1, CheckedNumbers::isCard),
			new Test(Category.IP_ADDRESS, "IP addresses", 0.6, 1,
					whole("(::ffff:)?(?!\\d\\.\\d\\d?\\.)(" + OCTET + "\\.){3}" + OCTET + "([/:]\\d{1,5})?"
							+ "|(?i)([\\da-f]{1,4}:){7}[\\da-f]{1,4}|(?=.*::)[\\da-f]{4}:[\\da-f:]{2,34}(/\\d+)?")));

	/** Values that decide where the name says nothing. */
	private static final List<Test> LIKELY = List.of(
			new Test(Category.IDENTIFIER, "national ids", 0.8, 1, CheckedNumbers::isNationalId),
			new Test(Category.PHONE, "phone numbers", 0.6, 1, PHONE_LAYOUT.and(DATE_LAYOUT.negate())),
			new Test(Category.STREET, "street addresses", 0.4, 1, folded(whole("(?s)\\d{1,6}[a-z]?,? (\\S{1,30} ){0,4}("
					+ STREET_WORDS
					+ ")\\b.{0,80}|.{0,40}(strasse|str\\.|weg|gasse|platz|allee|straat|laan|gatan|vagen|vej|veien|katu) ?\\d.{0,60}"
					+ "|(rua|calle|avenida|av\\.|carrer|via|viale|piazza|ul\\.|jalan|jl\\.) .{2,40}\\d.{0,60}|p\\.? ?o\\.? box \\d.{0,60}"
					+ "|\\d{2,5} \\p{L}[\\p{L} ]{2,40}[,\\n].{2,40} [a-z]{2} \\d{5}"))),
			new Test(Category.FULL_NAME, "people's names", 0.4, 1, ValueEvidence::isFullName),
			new Test(Category.FIRST_NAME, "first names", 0.4, 3, folded(Lexicon.BUILT_IN::isGivenName)),
			new Test(Category.LAST_NAME, "last names", 0.3, 3, folded(Lexicon.BUILT_IN::isFamilyName)),
			new Test(Category.COORDINATES, "coordinates", 0.8, 1,
					whole("(?i)(point ?)?[(\\[]?-?\\d{1,3}\\.\\d{3,}[,; ] ?-?\\d{1,3}\\.\\d{3,}[)\\]]?")),
			new Test(Category.DEVICE, "addresses or browsers of devices", 0.6, 1,
					whole("(?i)([\\da-f]{2}[:-]){5}[\\da-f]{2}|(mozilla|opera)/\\d.*")),
			new Test(Category.PROFILE, "profiles on the web", 0.5, 1, whole(
					"(https?://)?(www\\.)?(linkedin\\.com/in|facebook\\.com|twitter\\.com|x\\.com|instagram\\.com|t\\.me)/.+|@\\w{3,30}")),
			new Test(Category.POSTAL_CODE, "postal codes", 0.8, 3,
					whole("[A-Z]{1,2}\\d[A-Z\\d]? \\d[A-Z]{2}|[A-Z]\\d[A-Z] \\d[A-Z]\\d|\\d{5}-\\d{4}")),
			new Test(Category.SENSITIVE, "sensitive traits", 0.6, 2,
					folded(Set.of("male", "female", "man", "woman", "non-binary", "mannlich", "weiblich", "homme",
							"femme", "masculino", "femenino", "feminino", "hombre", "mujer", "男", "女", "married",
							"divorced", "widowed", "never married", "never-married", "separated", "caucasian",
							"hispanic", "african american", "african-american", "asian", "latino", "christian",
							"catholic", "protestant", "muslim", "jewish", "hindu", "buddhist", "atheist", "islam",
							"christianity", "hinduism", "buddhism", "judaism", "heterosexual", "homosexual", "bisexual",
							"gay", "lesbian", "straight", "o+", "o-", "ab+", "ab-")::contains)),
			new Test(Category.SECRET, "random tokens", 0.9, 2,
					whole("(?=.*\\d)(?=(?>.*?[a-z][A-Z]){3})[A-Za-z\\d+/_-]{24,200}={0,2}")
						.and(part("[a-z]{9}").negate())));

	private ValueEvidence() {
	}

	static Optional<Finding> findCertain(Clues field) {
		return first(CERTAIN, field);
	}

	static Optional<Finding> findInKeys(Clues object) {
		Clues keys = new Clues(object.path(), "", Form.TEXT, Set.of(), object.values());
		return findCertain(keys).or(() -> first(LIKELY, keys))
			.map((finding) -> new Finding(finding.category(),
					"each of its keys seems to be " + finding.category().description()));
	}

	static Optional<Finding> findLikely(Clues field, Subject subject) {
		List<String> values = field.values();
		Optional<Finding> found = first(LIKELY, field).filter((finding) -> subject != Subject.THINGS || !Set
			.of(Category.COORDINATES, Category.STREET, Category.POSTAL_CODE, Category.SENSITIVE, Category.LAST_NAME)
			.contains(finding.category()));
		if (found.isPresent() || values.isEmpty()) {
			return found;
		}
		if ((field.form() == Form.TEXT || field.form() == Form.JSON) && values.stream().anyMatch(CONTACT_INSIDE)) {
			return finding(Category.FREE_TEXT, "some sampled values have an e-mail address or a phone number in them");
		}
		if (field.form() == Form.TEXT && !isTitle(field) && share(values, ValueEvidence::mentionsPerson) >= 0.1) {
			return finding(Category.FREE_TEXT, "some sampled values have a person's name in them");
		}
		if (subject == Subject.THINGS) {
			return Optional.empty();
		}
		if (areBirthDates(values)) {
			return finding(Category.BIRTH_DATE, "the sampled dates are spread like dates of birth");
		}
		if (subject.isAtLeast(Subject.RECORDS) && Set.copyOf(values).equals(Set.of("M", "F"))) {
			return finding(Category.SENSITIVE, "the sampled values look like sexes");
		}
		if (subject.isAtLeast(Subject.RECORDS) && areDegrees(values)) {
			return finding(Category.COORDINATES, "the sampled values look like coordinates");
		}
		boolean prose = share(values, (value) -> value.split(" ").length >= 6) >= 0.3;
		if (prose && (subject.isAtLeast(Subject.RECORDS) || share(values, PERSONAL_PRONOUN) >= 0.3)) {
			return finding(Category.FREE_TEXT, "the sampled values are prose that may be about people");
		}
		return Optional.empty();
	}

	/** Returns whether a field only says yes or no, whatever its type. */
	static boolean areFlags(List<String> values) {
		return !values.isEmpty()
				&& values.stream().allMatch(folded(Set.of("0", "1", "y", "n", "yes", "no", "true", "false")::contains));
	}

	private static Optional<Finding> first(List<Test> tests, Clues field) {
		List<String> values = field.values();
		long distinct = values.stream().distinct().count();
		// Most tests match nothing, which a few values show.
		int step = Math.max(1, values.size() / FEW);
		List<String> few = IntStream.range(0, values.size() / step).mapToObj((i) -> values.get(i * step)).toList();
		// One number in ten passes a check digit by chance.
		boolean bareNumbers = values.stream().allMatch((value) -> value.chars().allMatch(Character::isDigit));
		return tests.stream()
			.filter((test) -> test.category.canBe(field.form()) && field.form() != Form.CHOICE)
			.filter((test) -> distinct >= ((bareNumbers && test.category != Category.ACCOUNT) ? 3 : test.leastDistinct))
			.filter((test) -> (test.leastShare < 0.3 || few.stream().anyMatch(test.matches))
					&& share(values, test.matches) >= test.leastShare)
			.findFirst()
			.map((test) -> new Finding(test.category, "sampled values look like " + test.description));
	}

	/** The titles of works name people too, and are public. */
	private static boolean isTitle(Clues field) {
		return Words.of(field.toString()).stream().anyMatch(Set.of("title", "name", "headline")::contains);
	}

	private static boolean mentionsPerson(String value) {
		return MENTION.matcher(value).results().anyMatch((mention) -> isFullName(mention.group(1)));
	}

	private static boolean isFullName(String value) {
		if (value.length() > 60 || value.chars().anyMatch(Character::isDigit)) {
			return false;
		}
		List<String> words = LETTERS.splitAsStream(Lexicon.fold(value.replace("'", "")))
			.filter((word) -> !word.matches("|mrs?|ms|miss|dr|prof|jr|sr|de|van|von|der|da|la"))
			.toList();
		if (words.size() < 2 || words.size() > 4 || !value.matches(".*[ ,._].*")) {
			return false;
		}
		Lexicon names = Lexicon.BUILT_IN;
		String last = words.get(words.size() - 1);
		if (names.rolesOf(last).contains(Lexicon.Role.THING) || last.matches("inc|ltd|llc|plc|gmbh|co|corp|sons")) {
			return false;
		}
		return names.isGivenName(words.get(0)) || (words.size() == 2 && names.isFamilyName(last))
				|| ((value.contains(",") || names.isFamilyName(words.get(0))) && names.isGivenName(words.get(1)));
	}

	/** Adults were born over decades, and hardly any in the last years. */
	private static boolean areBirthDates(List<String> values) {
		int now = Year.now(ZoneOffset.UTC).getValue();
		List<Integer> ages = values.stream()
			.map(YEAR::matcher)
			.filter(Matcher::matches)
			.map((date) -> now - Integer.parseInt((date.group(1) != null) ? date.group(1) : date.group(3)))
			.sorted()
			.toList();
		if (ages.size() < Math.max(5, values.size() * 0.9)) {
			return false;
		}
		int median = ages.get(ages.size() / 2);
		return median >= 28 && median <= 80 && ages.get(ages.size() / 10) >= 10
				&& ages.get(ages.size() * 9 / 10) - ages.get(ages.size() / 10) >= 12;
	}

	/** Measurements are seldom this exact, and shares are below one. */
	private static boolean areDegrees(List<String> values) {
		return values.size() >= 3 && share(values, whole("-?(1[0-7]\\d|[1-9]\\d|[2-9])\\.\\d{5,8}")) >= 0.7;
	}

	private static double share(List<String> values, Predicate<String> test) {
		return values.isEmpty() ? 0 : (double) values.stream().filter(test).count() / values.size();
	}

	private static Optional<Finding> finding(Category category, String reason) {
		return Optional.of(new Finding(category, reason));
	}

	private static Predicate<String> whole(String regex) {
		Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
		return (value) -> value.length() <= 300 && matches.test(value);
	}

	private static Predicate<String> part(String regex) {
		return Pattern.compile(regex).asPredicate();
	}

	private static Predicate<String> folded(Predicate<String> test) {
		return (value) -> test.test(Lexicon.fold(value));
	}

	private record Test(Category category, String description, double leastShare, int leastDistinct,
			Predicate<String> matches) {

	}

}
