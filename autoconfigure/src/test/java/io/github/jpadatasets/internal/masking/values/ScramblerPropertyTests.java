package io.github.jpadatasets.internal.masking.values;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.spill.ExternalSort;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The keyed hash is one-to-one and keeps a value's form, for any value and secret.
 */
@PropertyDefaults(tries = 150)
class ScramblerPropertyTests {

	private static final String SEED = "8";

	@Property(seed = SEED)
	void textKeepsItsFormAndChanges(@ForAll("texts") String text, @ForAll long secret) {
		String masked = scrambler(secret).text(text);
		assertThat(masked).hasSameSizeAs(text).isEqualTo(scrambler(secret).text(text));
		assertThat(masked.codePoints().map(Character::getType))
			.containsExactlyElementsOf(text.codePoints().map(Character::getType).boxed().toList());
		if (text.matches("(?s).*[a-zA-Z0-9].*")) {
			assertThat(masked).isNotEqualToIgnoringCase(text);
		}
	}

	@Property(seed = SEED, tries = 40)
	void textsThatDifferInOnePlaceStayApart(@ForAll("texts") String text, @ForAll @IntRange(max = 99) int place,
			@ForAll long secret) {
		Scrambler scrambler = scrambler(secret);
		int at = text.offsetByCodePoints(0, place % (text.codePointCount(0, text.length()) + 1));
		assertThat("abcxyzABZ0189 .-éÉöжЖ漢字".chars()
			.mapToObj((character) -> scrambler.text(text.substring(0, at) + (char) character + text.substring(at))))
			.doesNotHaveDuplicates();
	}

	@Property(seed = SEED)
	void caseAndTrailingSpacesCarryOver(@ForAll @CharRange(from = ' ', to = '~') @Chars({ 'é', 'ж' }) String text,
			@ForAll long secret) {
		Scrambler scrambler = scrambler(secret);
		assertThat(scrambler.text(text.toUpperCase(Locale.ROOT) + "  "))
			.isEqualTo(scrambler.text(text).toUpperCase(Locale.ROOT) + "  ");
	}

	@Property(seed = SEED)
	void numberFitsWhereverItDid(@ForAll long whole, @ForAll @IntRange(max = 63) int shift,
			@ForAll @IntRange(max = 6) int scale, @ForAll long secret) {
		BigDecimal number = BigDecimal.valueOf(whole >> shift, scale);
		BigDecimal masked = scrambler(secret).number(number).setScale(scale);
		assertThat(masked.signum()).isEqualTo(number.signum());
		assertThat(masked.precision()).isLessThanOrEqualTo(Math.max(scale, number.precision()));
		assertThat(masked.compareTo(number) == 0).isEqualTo(number.signum() == 0);
		if (scale == 0) {
			assertThat(masked.toBigInteger().bitLength() / Byte.SIZE).isLessThanOrEqualTo(
					List.of(0, 1, 2, 3, 7, 7, 7, 7).get(number.toBigInteger().bitLength() / Byte.SIZE));
		}
	}

	@Property(seed = SEED, tries = 3)
	void smallRangesArePermuted(@ForAll long secret) {
		Scrambler scrambler = scrambler(secret);
		List<BigDecimal> tenths = IntStream.range(-999, 1000).mapToObj((i) -> BigDecimal.valueOf(i, 1)).toList();
		assertThat(tenths.stream().map((number) -> scrambler.number(number).setScale(1)).sorted()).isEqualTo(tenths);
		assertThat(IntStream.range(-128, 128).map((i) -> scrambler.number(BigDecimal.valueOf(i)).intValue()).sorted())
			.isEqualTo(IntStream.range(-128, 128).boxed().toList());
		assertThat(IntStream.range(0, 256).mapToObj((i) -> scrambler.bytes(new byte[] { (byte) i })[0]))
			.doesNotHaveDuplicates();
	}

	@Property(seed = SEED)
	void uuidStaysOneOfItsVersion(@ForAll long high, @ForAll long low, @ForAll long secret) {
		UUID original = new UUID(high, low);
		String masked = scrambler(secret).text(original.toString());
		assertThat(UUID.fromString(masked)).hasToString(masked)
			.isNotEqualTo(original)
			.returns(original.version(), UUID::version)
			.returns(original.variant(), UUID::variant);
		if (original.version() >= 8) {
			assertThat(masked.substring(19, 21)).isEqualTo(original.toString().substring(19, 21));
		}
	}

	@Property(seed = SEED)
	void datesMoveAlikeAndNeverMeet(@ForAll @IntRange(min = 1, max = 400) int maxDays, @ForAll long secret) {
		DateShift shift = new DateShift(Secret.of("s" + secret), maxDays);
		LocalDate date = LocalDate.of(2000, 1, 1);
		LocalDate moved = (LocalDate) shift.apply(date);
		assertThat(Math.abs(ChronoUnit.DAYS.between(date, moved))).isBetween(1L, (long) maxDays);
		assertThat(shift.apply(date.plusDays(9).atTime(7, 5))).isEqualTo(moved.plusDays(9).atTime(7, 5));
		assertThat(LocalDate.of(9997, 6, 1).datesUntil(LocalDate.of(9999, 12, 31)).map(shift::apply).toList())
			.doesNotHaveDuplicates()
			.allMatch((result) -> ((LocalDate) result).getYear() <= 9999);
		assertThat(shift.apply(OffsetDateTime.MAX)).isEqualTo(OffsetDateTime.MAX);
	}

	@Property(seed = SEED)
	void madeUpTextFitsAndDependsOnlyOnItsOriginal(@ForAll("madeUp") MaskingRule.Kind kind,
			@ForAll("texts") String text, @ForAll @IntRange(max = 30) int room, @ForAll boolean distinct) {
		Assume.that(!text.isBlank());
		int width = ColumnMasks.MADE_UP.get(kind) + room;
		Fakes used = new Fakes(Secret.of("s"), Locale.US);
		used.make(kind, "another", width, distinct);
		assertThat(used.make(kind, text, width, distinct))
			.hasSizeBetween(1, (kind == MaskingRule.Kind.TEXT) ? Math.max(width, text.length()) : width)
			.isEqualTo(new Fakes(Secret.of("s"), Locale.US).make(kind, text, width, distinct));
	}

	@Property(seed = SEED, tries = 4)
	void sorterSortsBeyondItsBudget(@ForAll @Size(max = 300) List<Long> numbers,
			@ForAll @IntRange(max = 2) int budget) {
		List<Long> sorted = new ArrayList<>();
		List<Long> all = Stream.concat(numbers.stream(), LongStream.range(0, 200).boxed()).toList();
		try (ExternalSort<Long> sorter = new ExternalSort<>(Comparator.<Long>naturalOrder(), budget)) {
			all.forEach((number) -> sorter.add(number, 1));
			sorter.drain(sorted::add);
		}
		assertThat(sorted).isEqualTo(all.stream().sorted().toList());
	}

	@Provide
	Arbitrary<String> texts() {
		Arbitrary<Integer> characters = Arbitraries.oneOf(Arbitraries.integers().between(32, 126),
				Arbitraries.integers().between(128, 0x5FF), Arbitraries.of(0x6F22, 0xAC00, 0x1F600, 0x10400, 0x130));
		return characters.list()
			.ofMaxSize(70)
			.map((list) -> list.stream().map(Character::toString).collect(Collectors.joining()));
	}

	@Provide
	Arbitrary<MaskingRule.Kind> madeUp() {
		return Arbitraries.of(new TreeSet<>(ColumnMasks.MADE_UP.keySet()));
	}

	private static Scrambler scrambler(long secret) {
		return new Scrambler(Secret.of("s" + secret));
	}

}
