package io.github.jpadatasets.internal.masking.values;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The keyed hash: one-to-one by construction, and of the original's form. A result so
 * fits every column that the original fits, and does not depend on the column.
 * {@code Ann-42} becomes something like {@code Qxe-07}.
 */
final class Scrambler {

	/**
	 * So many digits of up to 16 bits go through a permutation; they decide on the
	 * others.
	 */
	private static final int HEAD = 32;

	/** The first magnitudes that the integer types of Java and SQL cannot hold. */
	private static final List<BigInteger> LIMITS = IntStream.of(7, 8, 15, 16, 23, 24, 31, 32, 63, 64)
		.mapToObj(BigInteger.ONE::shiftLeft)
		.toList();

	private static final Pattern UUID_TEXT = Pattern
		.compile("(?=[^a-f]*$|[^A-F]*$)\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12} *");

	private static final int UUID_LENGTH = 36;

	private static final int UUID_VERSION = 14;

	private static final int UUID_VARIANT = 19;

	private final Secret secret;

	Scrambler(Secret secret) {
		this.secret = secret;
	}

	/**
	 * Texts that differ only in letter case or trailing spaces give results that differ
	 * in just that way, so a collation that ignores those sees no new clash.
	 */
	String text(String text) {
		if (isUuid(text)) {
			return uuid(text);
		}
		String result = scramble(text);
		// The form of a UUID is taken.
		while (isUuid(result)) {
			result = scramble(result);
		}
		return result;
	}

	private static boolean isUuid(String text) {
		return text.length() >= UUID_LENGTH && UUID_TEXT.matcher(text).matches();
	}

	private String scramble(String text) {
		int[] characters = text.codePoints().toArray();
		int[] digits = new int[characters.length];
		int[] radices = new int[characters.length];
		StringBuilder form = new StringBuilder();
		int count = 0;
		for (int character : characters) {
			int folded = Alphabet.fold(character);
			Alphabet alphabet = Alphabet.of(folded);
			form.appendCodePoint((alphabet != null) ? alphabet.members().get(0) : character);
			if (alphabet != null) {
				digits[count] = alphabet.indexOf(folded);
				radices[count++] = alphabet.members().size();
			}
		}
		int[] scrambled = digits("text " + form.toString().stripTrailing(), Arrays.copyOf(digits, count), radices);
		StringBuilder result = new StringBuilder(text.length());
		int next = 0;
		for (int character : characters) {
			int folded = Alphabet.fold(character);
			Alphabet alphabet = Alphabet.of(folded);
			int chosen = (alphabet != null) ? alphabet.members().get(scrambled[next++]) : character;
			result.appendCodePoint((alphabet == null || folded == character) ? chosen : Character.toUpperCase(chosen));
		}
		return result.toString();
	}

	/**
	 * The version and variant stay, as some databases check them. Whether there are
	 * letters stays too, as only they can carry the case.
	 */
	private String uuid(String text) {
		char[] result = text.toLowerCase(Locale.ROOT).toCharArray();
		boolean lower = text.equals(new String(result));
		// From version 8 on, MariaDB judges the variant's whole byte.
		String variant = new String(result, UUID_VARIANT, (result[UUID_VERSION] >= '8') ? 2 : 1);
		int[] places = IntStream.range(0, UUID_LENGTH)
			.filter((i) -> result[i] != '-' && i != UUID_VERSION
					&& (i < UUID_VARIANT || i >= UUID_VARIANT + variant.length()))
			.toArray();
		int[] digits = Arrays.stream(places).map((i) -> Character.digit(result[i], 16)).toArray();
		boolean letters = hasLetters(digits);
		int[] radices = Arrays.stream(places).map((i) -> letters ? 16 : 10).toArray();
		do {
			digits = digits("uuid " + result[UUID_VERSION] + variant, digits, radices);
		}
		while (hasLetters(digits) != letters);
		for (int i = 0; i < places.length; i++) {
			result[places[i]] = Character.forDigit(digits[i], 16);
		}
		return lower ? new String(result) : new String(result).toUpperCase(Locale.ROOT);
	}

	private static boolean hasLetters(int[] hexDigits) {
		return Arrays.stream(hexDigits).anyMatch((digit) -> digit > 9);
	}

	byte[] bytes(byte[] bytes) {
		int[] radices = new int[bytes.length];
		Arrays.fill(radices, 256);
		int[] digits = digits("bytes", IntStream.range(0, bytes.length).map((i) -> bytes[i] & 0xFF).toArray(), radices);
		byte[] result = new byte[bytes.length];
		for (int i = 0; i < result.length; i++) {
			result[i] = (byte) digits[i];
		}
		return result;
	}

	/** Keeps the sign, and the number of digits on either side of the point. */
	BigDecimal number(BigDecimal number) {
		BigDecimal exact = number.stripTrailingZeros();
		if (exact.scale() <= 0 && exact.toBigInteger().bitLength() < 2 * Long.SIZE) {
			return new BigDecimal(whole(exact.toBigInteger()));
		}
		BigDecimal spelled = exact.setScale(Math.max(0, exact.scale())).abs();
		String text = spelled.toPlainString().replaceFirst("^0?(\\d*)\\.?", "$1");
		int count = text.length();
		boolean hasWholePart = count > spelled.scale();
		// Neither the first digit before the point nor the last behind it can be zero.
		IntUnaryOperator least = (i) -> ((i == 0 && hasWholePart) || (i == count - 1 && spelled.scale() > 0)) ? 1 : 0;
		int[] digits = digits("decimal " + exact.signum() + " " + spelled.scale(),
				IntStream.range(0, count).map((i) -> text.charAt(i) - '0' - least.applyAsInt(i)).toArray(),
				IntStream.range(0, count).map((i) -> 10 - least.applyAsInt(i)).toArray());
		StringBuilder result = new StringBuilder((exact.signum() < 0) ? "-" : "");
		IntStream.range(0, count).forEach((i) -> result.append(digits[i] + least.applyAsInt(i)));
		return new BigDecimal(new BigInteger(result.toString()), spelled.scale());
	}

	/**
	 * A number stays among those of as many digits that the same integer types hold. Ids
	 * so leave their generators room.
	 */
	private BigInteger whole(BigInteger number) {
		if (number.signum() == 0) {
			return number;
		}
		BigInteger magnitude = number.abs();
		BigInteger from = BigInteger.TEN.pow(magnitude.toString().length() - 1);
		BigInteger to = from.multiply(BigInteger.TEN);
		for (BigInteger positive : LIMITS) {
			BigInteger limit = (number.signum() < 0) ? positive.add(BigInteger.ONE) : positive;
			if (magnitude.compareTo(limit) < 0) {
				to = to.min(limit);
			}
			else {
				from = from.max(limit);
			}
		}
		BigInteger result = new Permutation(this.secret, "whole " + number.signum() + " " + from, to.subtract(from))
			.apply(magnitude.subtract(from))
			.add(from);
		return (number.signum() < 0) ? result.negate() : result;
	}

	/**
	 * Permutes the head under a digest of the tail, and then shifts the tail by what
	 * follows from the head. Either step can be undone, and every digit depends on all.
	 */
	private int[] digits(String form, int[] digits, int[] radices) {
		int head = Math.min(HEAD, digits.length);
		BigInteger number = BigInteger.ZERO;
		BigInteger size = BigInteger.ONE;
		for (int i = 0; i < head; i++) {
			number = number.multiply(BigInteger.valueOf(radices[i])).add(BigInteger.valueOf(digits[i]));
			size = size.multiply(BigInteger.valueOf(radices[i]));
		}
		StringBuilder name = new StringBuilder(form).append('\0');
		Arrays.stream(digits, head, digits.length).forEach(name::appendCodePoint);
		number = new Permutation(this.secret, name.toString(), size).apply(number);
		int[] result = digits.clone();
		if (head < digits.length) {
			shiftTail(result, radices, this.secret.digest("tail", number + " " + form));
		}
		for (int i = head - 1; i >= 0; i--) {
			BigInteger[] parts = number.divideAndRemainder(BigInteger.valueOf(radices[i]));
			result[i] = parts[1].intValue();
			number = parts[0];
		}
		return result;
	}

	private void shiftTail(int[] digits, int[] radices, byte[] seed) {
		ByteBuffer noise = ByteBuffer.allocate(0);
		for (int i = HEAD; i < digits.length; i++) {
			if (!noise.hasRemaining()) {
				noise = ByteBuffer.wrap(this.secret.digest(seed, i, new byte[0]));
			}
			digits[i] = (digits[i] + Math.floorMod(noise.getInt(), radices[i])) % radices[i];
		}
	}

}
