package io.github.jpadatasets.internal.masking.values;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

/**
 * The characters that can stand for one another in scrambled text: those of one Unicode
 * block and category. A letter with two cases is there in lower case.
 *
 * @param members the code points, in order
 */
record Alphabet(List<Integer> members) {

	private static final Alphabet DIGITS = new Alphabet(IntStream.rangeClosed('0', '9').boxed().toList());

	private static final Alphabet LETTERS = new Alphabet(IntStream.rangeClosed('a', 'z').boxed().toList());

	private static final Set<Byte> SCRAMBLED = Set.of(Character.LOWERCASE_LETTER, Character.UPPERCASE_LETTER,
			Character.TITLECASE_LETTER, Character.OTHER_LETTER, Character.DECIMAL_DIGIT_NUMBER, Character.OTHER_SYMBOL,
			Character.MODIFIER_LETTER, Character.NON_SPACING_MARK, Character.COMBINING_SPACING_MARK,
			Character.ENCLOSING_MARK, Character.LETTER_NUMBER, Character.OTHER_NUMBER);

	/**
	 * The Han characters from here on came with later versions of Unicode. Kept apart,
	 * they cannot make the results for all others depend on the JDK.
	 */
	private static final int LATER_HAN = 0x9FA6;

	private static final Map<List<Object>, Alphabet> KNOWN = new ConcurrentHashMap<>();

	/**
	 * Returns the alphabet of a folded character, or {@code null} if it stays as it is.
	 */
	static @Nullable Alphabet of(int folded) {
		if (folded < 128) {
			return Character.isDigit(folded) ? DIGITS : Character.isLetter(folded) ? LETTERS : null;
		}
		if (!SCRAMBLED.contains((byte) Character.getType(folded))) {
			return null;
		}
		return KNOWN.computeIfAbsent(traitsOf(folded),
				(traits) -> new Alphabet(
						blockOf(folded).filter((other) -> fold(other) == other && traitsOf(other).equals(traits))
							.sorted()
							.boxed()
							.toList()));
	}

	private static IntStream blockOf(int character) {
		Character.UnicodeBlock block = Character.UnicodeBlock.of(character);
		IntPredicate within = (other) -> Character.UnicodeBlock.of(other) == block;
		return IntStream.concat(IntStream.iterate(character, within, (other) -> other - 1),
				IntStream.iterate(character + 1, within, (other) -> other + 1));
	}

	private static List<Object> traitsOf(int folded) {
		int upper = Character.toUpperCase(folded);
		// A capital in another block may be missing from a character set that has this
		// one.
		String casing = (upper == folded || fold(upper) != folded) ? ""
				: String.valueOf(Character.UnicodeBlock.of(upper));
		return List.of(String.valueOf(Character.UnicodeBlock.of(folded)), Character.getType(folded), casing,
				folded >= LATER_HAN);
	}

	/** Returns a capital in lower case, if it can be had back from that. */
	static int fold(int character) {
		int lower = Character.toLowerCase(character);
		return (Character.toUpperCase(lower) == character) ? lower : character;
	}

	int indexOf(int folded) {
		return Collections.binarySearch(this.members, folded);
	}

}
