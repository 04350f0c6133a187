package io.github.jpadatasets.internal.masking.suggest;

import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Recognises numbers that carry a check digit or have a fixed layout.
 */
final class CheckedNumbers {

	private static final Pattern SEPARATORS = Pattern.compile("[ .-]");

	private static final Pattern CARD = Pattern
		.compile("(4\\d{3}|5[0-8]\\d\\d|2[2-7]\\d\\d|3[04-8]\\d\\d|6\\d{3})\\d{9,15}");

	private static final Pattern IBAN = Pattern.compile("[A-Z]{2}\\d\\d[A-Z0-9]{11,30}");

	/**
	 * The layouts of the US, the UK, Italy, India, Mexico, Switzerland, South Korea and
	 * Chile.
	 */
	private static final Pattern NATIONAL = Pattern.compile(String.join("|", "(?!000|666)\\d{3}-\\d\\d-\\d{4}",
			"[A-CEGHJ-PR-TW-Z]{2} ?\\d\\d ?\\d\\d ?\\d\\d ?[A-D]", "[A-Z]{6}\\d\\d[A-EHLMPRST]\\d\\d[A-Z]\\d{3}[A-Z]",
			"[A-Z]{3}P[A-Z]\\d{4}[A-Z]", "[A-Z]{4}\\d{6}[HM][A-Z]{5}[A-Z\\d]\\d", "756\\.\\d{4}\\.\\d{4}\\.\\d\\d",
			"\\d\\d[01]\\d[0-3]\\d-[1-4]\\d{6}", "\\d{1,2}\\.\\d{3}\\.\\d{3}-[\\dkK]"));

	private static final BigInteger NINETY_SEVEN = BigInteger.valueOf(97);

	private CheckedNumbers() {
	}

	static boolean isCard(String value) {
		String digits = compact(value);
		return CARD.matcher(digits).matches() && (digits.length() > 13 || digits.startsWith("4")) && passesLuhn(digits);
	}

	static boolean isImei(String value) {
		String digits = compact(value);
		return digits.matches("(35|86|01|99)\\d{13}") && passesLuhn(digits);
	}

	static boolean isIban(String value) {
		String text = compact(value);
		if (!IBAN.matcher(text).matches()) {
			return false;
		}
		String digits = (text.substring(4) + text.substring(0, 4)).chars()
			.mapToObj((character) -> Integer.toString(Character.digit(character, 36)))
			.collect(Collectors.joining());
		return new BigInteger(digits).mod(NINETY_SEVEN).intValue() == 1;
	}

	static boolean isNationalId(String value) {
		String text = compact(value);
		return NATIONAL.matcher(value).matches() || isSpanish(text) || isBrazilian(text) || isChinese(text)
				|| isFrench(text) || isPolish(text) || isDutch(text)
				|| (value.matches("\\d\\d[01]\\d[0-3]\\d[-+]\\d{4}") && passesLuhn(text.replace("+", "")));
	}

	private static boolean isSpanish(String text) {
		return text.matches("\\d{8}[A-Z]")
				&& "TRWAGMYFPDXBNJZSQVHLCKE".charAt(Integer.parseInt(text.substring(0, 8)) % 23) == text.charAt(8);
	}

	private static boolean isBrazilian(String text) {
		return text.matches("(?!(\\d)\\1+$)\\d{11}")
				&& weighted(text, 10, 9, 8, 7, 6, 5, 4, 3, 2) * 10 % 11 % 10 == text.charAt(9) - '0'
				&& weighted(text, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2) * 10 % 11 % 10 == text.charAt(10) - '0';
	}

	private static boolean isChinese(String text) {
		return text.matches("\\d{6}(19|20)\\d{9}[\\dX]") && "10X98765432"
			.charAt(weighted(text, 7, 9, 10, 5, 8, 4, 2, 1, 6, 3, 7, 9, 10, 5, 8, 4, 2) % 11) == text.charAt(17);
	}

	private static boolean isFrench(String text) {
		return text.matches("[12]\\d{14}")
				&& 97 - Long.parseLong(text.substring(0, 13)) % 97 == Integer.parseInt(text.substring(13));
	}

	private static boolean isPolish(String text) {
		return text.matches("\\d\\d[0-3]\\d[0-3]\\d{6}") && weighted(text, 1, 3, 7, 9, 1, 3, 7, 9, 1, 3, 1) % 10 == 0;
	}

	private static boolean isDutch(String text) {
		return text.matches("(?!0+$)\\d{9}") && weighted(text, 9, 8, 7, 6, 5, 4, 3, 2, -1) % 11 == 0;
	}

	private static int weighted(String digits, int... weights) {
		int sum = 0;
		for (int i = 0; i < weights.length; i++) {
			sum += weights[i] * (digits.charAt(i) - '0');
		}
		return sum;
	}

	private static boolean passesLuhn(String digits) {
		int sum = 0;
		for (int i = 0; i < digits.length(); i++) {
			int digit = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
			sum += digit / 10 + digit % 10;
		}
		return sum % 10 == 0;
	}

	private static String compact(String value) {
		return SEPARATORS.matcher(value).replaceAll("").toUpperCase(Locale.ROOT);
	}

}
