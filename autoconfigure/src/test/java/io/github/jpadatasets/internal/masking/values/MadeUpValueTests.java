package io.github.jpadatasets.internal.masking.values;

import java.math.BigInteger;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.MaskingRule.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * The form of made-up values, in several languages.
 */
class MadeUpValueTests {

	private static final Secret SECRET = Secret.of("s");

	@ParameterizedTest
	@CsvSource({ "en-US, \\p{IsLatin}", "de, \\p{IsLatin}", "fr-FR, \\p{IsLatin}", "pt-BR, \\p{IsLatin}",
			"ru, \\p{IsCyrillic}", "ja, \\p{IsHan}", "zh-CN, \\p{IsHan}" })
	void localePicksTheScriptOfNamesButNotOfLogins(String locale, String script) {
		Fakes fakes = new Fakes(SECRET, Locale.forLanguageTag(locale));
		for (int i = 0; i < 10; i++) {
			String original = "Original " + i;
			assertThat(fakes.make(Kind.LAST_NAME, original, 80, false)).containsPattern(script);
			assertThat(fakes.make(Kind.EMAIL, original, 80, true)).matches("([a-z]+\\.)+[a-z]{10}@example\\.com");
			assertThat(fakes.make(Kind.USERNAME, original, 30, true)).matches("([a-z]+\\.)+[a-z]{10}");
			assertThat(fakes.make(Kind.POSTAL_CODE, original, 10, false)).matches("[\\d -]{3,10}");
			ColumnMasks.MADE_UP.keySet()
				.forEach((kind) -> assertThat(fakes.make(kind, original, 40, false)).isNotBlank()
					.doesNotContain("Original", "#"));
		}
	}

	@Test
	void unknownLocaleIsRefused() {
		assertThatExceptionOfType(MaskFailure.class).isThrownBy(() -> new Fakes(SECRET, Locale.forLanguageTag("xx")))
			.withMessageContaining("datasets.masking.locale=xx");
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 2, 9, 80, 5000 })
	void proseHasAboutTheLengthOfItsOriginalWhateverTheNarrowestColumn(int length) {
		assertThat(new Fakes(SECRET, Locale.US).make(Kind.TEXT, "§".repeat(length), 5, false))
			.hasSizeBetween(Math.max(1, length - 2), length)
			.matches("[A-Za-z .]+");
	}

	@ParameterizedTest
	@ValueSource(strings = { "DE89370400440532013000", "GB82 WEST 1234 5698 7654 32", "no93-8601-1117-947" })
	void ibanKeepsItsCountryAndFormAndIsValid(String iban) {
		String masked = new Ibans(new Scrambler(SECRET)).mask(iban);
		assertThat(masked).isNotEqualTo(iban).startsWith(iban.substring(0, 2));
		assertThat(masked.replaceAll("\\d", "0").replaceAll("[A-Z]", "A"))
			.isEqualTo(iban.replaceAll("\\d", "0").replaceAll("[A-Z]", "A"));
		String compact = masked.replaceAll("[ -]", "");
		String digits = (compact.substring(4) + compact.substring(0, 4)).chars()
			.mapToObj((each) -> String.valueOf(Character.getNumericValue(each)))
			.collect(Collectors.joining());
		assertThat(new BigInteger(digits).mod(BigInteger.valueOf(97))).isOne();
	}

	@ParameterizedTest
	@ValueSource(ints = { 15, 19, 24, 37, 38, 45 })
	void addressKeepsItsVersionAndFits(int width) {
		IpAddresses addresses = new IpAddresses(SECRET, width, false);
		assertThat(addresses.mask("192.0.2.7")).matches("10(\\.\\d{1,3}){3}").isEqualTo(addresses.mask("192.0.2.7/32"));
		assertThat(addresses.mask("::1")).matches("2001:db8((:\\p{XDigit}{1,4}){6}|:(:\\p{XDigit}{1,4}){1,4})")
			.hasSizeLessThanOrEqualTo(width);
	}

	@Test
	void uniqueAddressesStayUnique() {
		IpAddresses addresses = new IpAddresses(SECRET, 15, true);
		assertThat(IntStream.range(0, 20_000)
			.mapToObj((i) -> addresses.mask("198.18." + i / 256 + "." + i % 256))
			.distinct()
			.count()).isEqualTo(20_000);
	}

}
