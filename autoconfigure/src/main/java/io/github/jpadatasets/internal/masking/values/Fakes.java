package io.github.jpadatasets.internal.masking.values;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.support.Texts;
import net.datafaker.Faker;

import org.springframework.util.function.SingletonSupplier;

/**
 * Makes up realistic text. The original, under the secret, is the seed. Alone in touching
 * Datafaker, which may be absent.
 */
final class Fakes {

	private static final int DRAWS = 20;

	/** About 47 bits, beside those of the name. */
	private static final int TAG_LETTERS = 10;

	private static final String DOMAIN = "@example.com";

	private static final String SHORT_DOMAIN = "@x.test";

	private static final int MOST_PHONE_DIGITS = 15;

	private static final int POSTAL_DIGITS = 5;

	private final Secret secret;

	private final Random random = new Random();

	private final Faker faker;

	/** For addresses and logins, where the locale's names are in another script. */
	private final Supplier<Faker> english = SingletonSupplier.of(() -> new Faker(Locale.US, this.random));

	Fakes(Secret secret, Locale locale) {
		// Datafaker would fall back to English without a word.
		if (Stream.of(locale.getLanguage(), locale.getLanguage() + "-" + locale.getCountry())
			.allMatch((name) -> Faker.class.getResource("/" + name + ".yml") == null)) {
			throw new MaskFailure(
					"Datafaker has no values for datasets.masking.locale=" + Texts.printable(locale.toString())
							+ ". Name a language that it has, some with their country, as in de, pt-BR or zh-CN");
		}
		this.secret = secret;
		this.faker = new Faker(locale, this.random);
	}

	/**
	 * Returns a value that is not the original.
	 * @param width the most characters
	 * @param distinct whether the value must be one of so many that a clash is rare
	 */
	String make(MaskingRule.Kind kind, String original, int width, boolean distinct) {
		byte[] seed = this.secret.digest(kind.name(), original);
		for (int attempt = 0;; attempt++) {
			ByteBuffer noise = ByteBuffer.wrap(this.secret.digest(seed, attempt, new byte[0]));
			this.random.setSeed(noise.getLong());
			boolean cut = attempt >= DRAWS;
			String fake = switch (kind) {
				case EMAIL -> email(noise, width);
				case PHONE -> cut ? "+" + tag(noise, '1', 9, Math.min(MOST_PHONE_DIGITS, width - 1))
						: this.faker.phoneNumber().cellPhone();
				case POSTAL_CODE ->
					cut ? tag(noise, '0', 10, Math.min(POSTAL_DIGITS, width)) : this.faker.address().postcode();
				case USERNAME -> login(noise, width);
				case TEXT -> text(original, noise, width, distinct, cut);
				default -> distinct ? join(words(kind), " ", tag(noise, 'a', 26, Math.min(TAG_LETTERS, width)), width)
						: cut ? cut(words(kind), width) : words(kind);
			};
			// Prose is no longer than its original, and so fits where that does.
			if ((kind == MaskingRule.Kind.TEXT || fake.length() <= width) && !fake.isBlank()
					&& !fake.equalsIgnoreCase(original)) {
				return fake;
			}
		}
	}

	private String words(MaskingRule.Kind kind) {
		return switch (kind) {
			case FIRST_NAME -> this.faker.name().firstName();
			case LAST_NAME -> this.faker.name().lastName();
			case FULL_NAME -> this.faker.name().firstName() + " " + this.faker.name().lastName();
			case COMPANY -> this.faker.company().name();
			case CITY -> this.faker.address().city();
			default -> this.faker.address().streetAddress();
		};
	}

	private String email(ByteBuffer noise, int width) {
		String domain = (width >= TAG_LETTERS + DOMAIN.length()) ? DOMAIN : SHORT_DOMAIN;
		return login(noise, width - domain.length()) + domain;
	}

	private String login(ByteBuffer noise, int width) {
		String name = inAscii(words(MaskingRule.Kind.FULL_NAME));
		if (!name.matches("[a-z]+(\\.[a-z]+)+")) {
			name = inAscii(this.english.get().name().firstName() + " " + this.english.get().name().lastName());
		}
		return join(name, ".", tag(noise, 'a', 26, Math.min(TAG_LETTERS, width)), width);
	}

	private static String inAscii(String name) {
		return Normalizer.normalize(name, Normalizer.Form.NFD)
			.toLowerCase(Locale.ROOT)
			.replaceAll("[^a-z ]", "")
			.replace(' ', '.');
	}

	/**
	 * Makes up prose.
	 * @param letters whether any letters will do, as words have given only the original
	 */
	private String text(String original, ByteBuffer noise, int width, boolean distinct, boolean letters) {
		int length = original.codePointCount(0, original.length());
		StringBuilder prose = new StringBuilder();
		while (prose.length() < length) {
			prose.append(letters ? tag(noise, 'a', 26, TAG_LETTERS) : this.faker.lorem().sentence()).append(' ');
		}
		String tag = tag(noise, 'a', 26, Math.min(TAG_LETTERS, width));
		return distinct ? join(prose.toString().strip(), " ", tag, length) : cut(prose.toString(), length).strip();
	}

	private static String tag(ByteBuffer noise, char first, int radix, int length) {
		BigInteger rest = new BigInteger(1, noise.array(), noise.position(), noise.remaining());
		StringBuilder tag = new StringBuilder();
		while (tag.length() < length) {
			BigInteger[] parts = rest.divideAndRemainder(BigInteger.valueOf(radix));
			tag.append((char) (first + parts[1].intValue()));
			rest = parts[0];
		}
		return tag.toString();
	}

	/** Where there is no room for both, the words give way. */
	private static String join(String words, String separator, String tag, int width) {
		String start = cut(words, Math.max(0, width - separator.length() - tag.length()));
		return start.isEmpty() ? tag : start + separator + tag;
	}

	private static String cut(String words, int width) {
		return (words.length() <= width) ? words : words.substring(0, width).replaceFirst("[ .]+$", "");
	}

}
