package io.github.jpadatasets;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * What a masked dump holds in place of a field's values. Under every rule null stays
 * null, and under one secret equal values mask equally. An immutable value.
 *
 * @see Masking
 */
public final class MaskingRule {

	private final Kind kind;

	private final List<Object> arguments;

	private final Map<String, @Nullable Object> unless;

	private MaskingRule(Kind kind, Object... arguments) {
		this(kind, List.of(arguments), Map.of());
	}

	private MaskingRule(Kind kind, List<Object> arguments, Map<String, @Nullable Object> unless) {
		this.kind = kind;
		this.arguments = arguments;
		this.unless = unless;
	}

	/**
	 * Dump the value as it is. A reference still follows the masked id that it refers to.
	 * @return the rule
	 */
	public static MaskingRule keep() {
		return new MaskingRule(Kind.KEEP);
	}

	/**
	 * Dump null; for a collection, an empty one.
	 * @return the rule
	 */
	public static MaskingRule setNull() {
		return new MaskingRule(Kind.NULL);
	}

	/**
	 * Dump one value for all rows.
	 * @param value a value of the field's type, or its spelling in a dump
	 * @return the rule
	 */
	public static MaskingRule constant(Object value) {
		return new MaskingRule(Kind.CONSTANT, Objects.requireNonNull(value, "'value' must not be null"));
	}

	/**
	 * Scramble text, a whole or decimal number, a UUID or bytes under the secret. The
	 * rule is one-to-one, and so the one for ids. The result has the form of the
	 * original: its length, its letter case and its punctuation.
	 * @return the rule
	 */
	public static MaskingRule hash() {
		return new MaskingRule(Kind.HASH);
	}

	/**
	 * Move all dates and timestamps by the same number of days, which the secret decides.
	 * The rule is one-to-one, and keeps order and intervals.
	 * @param maxDays the most days in either direction, from 1 to 36,500
	 * @return the rule
	 */
	public static MaskingRule shiftDates(int maxDays) {
		Assert.isTrue(maxDays >= 1 && maxDays <= 36_500, "'maxDays' must be from 1 to 36500");
		return new MaskingRule(Kind.SHIFT_DATES, maxDays);
	}

	/**
	 * Dump a made-up first name. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule firstName() {
		return new MaskingRule(Kind.FIRST_NAME);
	}

	/**
	 * Dump a made-up last name. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule lastName() {
		return new MaskingRule(Kind.LAST_NAME);
	}

	/**
	 * Dump a made-up first and last name. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule fullName() {
		return new MaskingRule(Kind.FULL_NAME);
	}

	/**
	 * Dump a made-up e-mail address in a domain that receives no mail. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule email() {
		return new MaskingRule(Kind.EMAIL);
	}

	/**
	 * Dump a made-up phone number. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule phone() {
		return new MaskingRule(Kind.PHONE);
	}

	/**
	 * Dump a made-up house number and street. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule streetAddress() {
		return new MaskingRule(Kind.STREET_ADDRESS);
	}

	/**
	 * Dump made-up prose of about the same length. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule text() {
		return new MaskingRule(Kind.TEXT);
	}

	/**
	 * Dump a made-up name to log in with, of ASCII letters and dots. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule username() {
		return new MaskingRule(Kind.USERNAME);
	}

	/**
	 * Dump a made-up company's name. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule company() {
		return new MaskingRule(Kind.COMPANY);
	}

	/**
	 * Dump a made-up city. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule city() {
		return new MaskingRule(Kind.CITY);
	}

	/**
	 * Dump a made-up postal code. Needs Datafaker.
	 * @return the rule
	 */
	public static MaskingRule postalCode() {
		return new MaskingRule(Kind.POSTAL_CODE);
	}

	/**
	 * Dump a made-up IP address of the same version.
	 * @return the rule
	 */
	public static MaskingRule ipAddress() {
		return new MaskingRule(Kind.IP_ADDRESS);
	}

	/**
	 * Dump another IBAN of the same country and form, with valid check digits.
	 * @return the rule
	 */
	public static MaskingRule iban() {
		return new MaskingRule(Kind.IBAN);
	}

	/**
	 * Note that somebody has yet to decide on the field. This counts as no rule: the
	 * value is dumped as it is, and strict mode refuses that.
	 * @return the rule
	 */
	public static MaskingRule review() {
		return new MaskingRule(Kind.REVIEW);
	}

	/**
	 * Dump what a function returns. It must give equal results for equal values, and may
	 * be called by several dumps at once. What it throws is reported without the message,
	 * which may hold the value.
	 * @param <T> the type in which the function wants the values
	 * @param type that type; {@code Object} gives them as a dump spells them
	 * @param function is never given null; returns null, a value of the field's type, or
	 * its spelling in a dump
	 * @return the rule
	 */
	public static <T> MaskingRule function(Class<T> type, Function<? super T, ? extends @Nullable Object> function) {
		return new MaskingRule(Kind.FUNCTION, Objects.requireNonNull(type, "'type' must not be null"),
				Objects.requireNonNull(function, "'function' must not be null"));
	}

	/**
	 * Spare the rows that match a filter: they keep their values. Further calls add
	 * entries, which must all hold. Ids and other columns that rows refer to take no such
	 * rule. <pre class="code">
	 * MaskingRule.email().unless("staff", true)
	 * </pre>
	 * @param key a path and lookup on the rule's model, as in
	 * {@link DatasetSpec#filter(String, Object)}
	 * @param value what the stored, unmasked value is compared with. Text is read as in
	 * {@link DumpOptions#filter(String, Object)}
	 * @return the changed copy
	 */
	public MaskingRule unless(String key, @Nullable Object value) {
		Assert.isTrue(this.kind != Kind.KEEP && this.kind != Kind.REVIEW,
				"A rule that changes nothing can spare no rows");
		Map<String, @Nullable Object> filter = new LinkedHashMap<>(this.unless);
		filter.put(key, DatasetSpec.ofAll().filter(key, value).getFilter().get(key));
		return new MaskingRule(this.kind, this.arguments, Collections.unmodifiableMap(filter));
	}

	/**
	 * Return the filter of the rows that are spared.
	 * @return its entries; empty if the rule holds for all rows
	 */
	public Map<String, @Nullable Object> getUnless() {
		return this.unless;
	}

	/**
	 * Return which rule this is.
	 * @return the kind
	 */
	public Kind getKind() {
		return this.kind;
	}

	/**
	 * Return what the rule was made with.
	 * @return the arguments of its factory method
	 */
	public List<Object> getArguments() {
		return this.arguments;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof MaskingRule that && this.kind == that.kind && this.arguments.equals(that.arguments)
				&& this.unless.equals(that.unless);
	}

	@Override
	public int hashCode() {
		return Objects.hash(this.kind, this.arguments, this.unless);
	}

	/**
	 * Return the rule's name, as properties spell it.
	 * @return a name such as {@code first-name} or {@code shift-dates:30}
	 */
	@Override
	public String toString() {
		String name = this.kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
		StringJoiner filter = new StringJoiner(" and ", " unless ", "").setEmptyValue("");
		this.unless.forEach((key, value) -> filter.add(key + "=" + value));
		return ((this.arguments.size() == 1) ? name + ":" + this.arguments.get(0) : name) + filter;
	}

	/**
	 * The kinds of rule. Later releases may add more.
	 */
	public enum Kind {

		/** See {@link MaskingRule#keep()}. */
		KEEP,

		/** See {@link MaskingRule#setNull()}. */
		NULL,

		/** See {@link MaskingRule#constant(Object)}. */
		CONSTANT,

		/** See {@link MaskingRule#hash()}. */
		HASH,

		/** See {@link MaskingRule#shiftDates(int)}. */
		SHIFT_DATES,

		/** See {@link MaskingRule#firstName()}. */
		FIRST_NAME,

		/** See {@link MaskingRule#lastName()}. */
		LAST_NAME,

		/** See {@link MaskingRule#fullName()}. */
		FULL_NAME,

		/** See {@link MaskingRule#email()}. */
		EMAIL,

		/** See {@link MaskingRule#phone()}. */
		PHONE,

		/** See {@link MaskingRule#streetAddress()}. */
		STREET_ADDRESS,

		/** See {@link MaskingRule#function(Class, Function)}. */
		FUNCTION,

		/** See {@link MaskingRule#text()}. */
		TEXT,

		/** See {@link MaskingRule#username()}. */
		USERNAME,

		/** See {@link MaskingRule#company()}. */
		COMPANY,

		/** See {@link MaskingRule#city()}. */
		CITY,

		/** See {@link MaskingRule#postalCode()}. */
		POSTAL_CODE,

		/** See {@link MaskingRule#ipAddress()}. */
		IP_ADDRESS,

		/** See {@link MaskingRule#iban()}. */
		IBAN,

		/** See {@link MaskingRule#review()}. */
		REVIEW

	}

}
