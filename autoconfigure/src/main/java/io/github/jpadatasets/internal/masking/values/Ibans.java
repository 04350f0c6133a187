package io.github.jpadatasets.internal.masking.values;

import java.util.regex.Pattern;

/**
 * Scrambles the account in an IBAN, and gives it check digits that fit. The country and
 * the spaces stay. Text that is no IBAN is scrambled whole.
 */
final class Ibans {

	private static final Pattern FORM = Pattern.compile("[A-Za-z]{2}\\d{2}[A-Za-z\\d]{8,30}");

	private static final Pattern SEPARATORS = Pattern.compile("[ -]");

	private static final int MODULUS = 97;

	private final Scrambler scrambler;

	Ibans(Scrambler scrambler) {
		this.scrambler = scrambler;
	}

	String mask(String text) {
		String compact = SEPARATORS.matcher(text).replaceAll("");
		if (!FORM.matcher(compact).matches()) {
			return this.scrambler.text(text);
		}
		String country = compact.substring(0, 2);
		String account = this.scrambler.text(compact.substring(4));
		int check = MODULUS + 1 - remainder(account + country + "00");
		StringBuilder result = new StringBuilder(country).append(check / 10).append(check % 10).append(account);
		SEPARATORS.matcher(text).results().forEach((separator) -> result.insert(separator.start(), separator.group()));
		return result.toString();
	}

	/** A letter counts as two digits, from 10 for A. */
	private static int remainder(String text) {
		return text.chars()
			.map((character) -> Character.digit(character, Character.MAX_RADIX))
			.reduce(0, (rest, value) -> (rest * ((value < 10) ? 10 : 100) + value) % MODULUS);
	}

}
