package io.github.jpadatasets.internal.masking.values;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What the keyed hash has to keep, and what it must not. The fixed results are those of
 * the first release, with which stored dumps were masked.
 */
class ScramblerTests {

	private final Scrambler scrambler = new Scrambler(Secret.of("correct horse"));

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					a | v
					Ann-17@x.ch | Gvi-20@j.vt
					+41 (0)44 555 01 00 | +42 (5)89 713 06 55
					O'Brien_Jr. ~#2 | M'Oltfd_Md. ~#8
					The quick brown fox jumps over the lazy dog, 1234567890 times a day. | Ipo xexmg gohef qbr mavmq obhf uqi ntog unf, 6910877362 xpzqb i cuw.
					123e4567-e89b-42d3-a456-426614174000 | 10ec28a6-57ed-4c70-ac09-66c6fe3ff55d
					""")
	void asciiTextMasksAsItAlwaysHas(String original, String masked) {
		assertThat(this.scrambler.text(original)).isEqualTo(masked);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			7 | 8
			130 | 176
			-4711 | -3896
			40000 | 49194
			9007199254740993 | 4125561452743769
			19.99 | 38.86
			-0.005 | -0.479
			""")
	void numbersMaskAsTheyAlwaysHave(BigDecimal original, BigDecimal masked) {
		assertThat(this.scrambler.number(original)).isEqualTo(masked);
	}

	@ParameterizedTest
	@ValueSource(strings = { "王", "李", "张", "김", "𠮷" })
	void characterOfALargeScriptLeavesItsPage(String name) {
		int original = name.codePointAt(0);
		List<Integer> results = underManySecrets(name, 0);
		assertThat(results.stream().map((result) -> result / 256).distinct()).hasSizeGreaterThan(10);
		assertThat(results)
			.allMatch((result) -> Character.UnicodeScript.of(result) == Character.UnicodeScript.of(original));
	}

	@ParameterizedTest
	@ValueSource(strings = { "कि", "कु", "กี", "بَ", "e\u0301", "佐々", "m²" })
	void vowelSignsMarksAndOtherDigitsChange(String text) {
		List<Integer> results = underManySecrets(text, 1);
		assertThat(Set.copyOf(results)).hasSizeGreaterThan(1)
			.allMatch((result) -> Character.getType(result) == Character.getType(text.codePointAt(1)));
	}

	@Test
	void longTextOfTheLargestAlphabetStaysApart() {
		String start = "𠮷".repeat(40);
		assertThat(IntStream.range(0, 50)
			.mapToObj((i) -> this.scrambler.text(start + Character.toString(0x2A600 + i)))
			.toList()).doesNotHaveDuplicates().allMatch((masked) -> masked.length() == 82);
	}

	private static List<Integer> underManySecrets(String text, int index) {
		return IntStream.range(0, 40)
			.mapToObj((i) -> new Scrambler(Secret.of("s" + i)).text(text).codePointAt(index))
			.toList();
	}

}
