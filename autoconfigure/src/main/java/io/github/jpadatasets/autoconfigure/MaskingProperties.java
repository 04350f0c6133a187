package io.github.jpadatasets.autoconfigure;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.StringUtils;

/**
 * Properties of masked dumps. An unknown one is an error, as a mistyped name would let
 * data out unmasked.
 *
 * @param always Whether every dump and snapshot is masked, without being asked.
 * @param strict Whether a masked dump fails if one of its fields has no rule.
 * @param secret Secret under which equal values mask equally in all dumps. Unset takes a
 * random one for each dump.
 * @param locale Language and country of made-up values.
 * @param personalWords Further words that make a field look personal if its name has one.
 * @param rules Rules by app.model.field: keep, null, constant:VALUE, hash,
 * shift-dates:DAYS, first-name, last-name, full-name, email, phone, street-address, text,
 * username, company, city, postal-code, ip-address, iban or review, perhaps followed by
 * unless FIELD=VALUE.
 */
@ConfigurationProperties(prefix = "datasets.masking", ignoreUnknownFields = false)
record MaskingProperties(boolean always, boolean strict, @Nullable String secret, @DefaultValue("en-US") Locale locale,
		@DefaultValue List<String> personalWords, @DefaultValue Map<String, String> rules) {

	private static final Map<String, MaskingRule> BY_NAME = Stream
		.of(MaskingRule.keep(), MaskingRule.setNull(), MaskingRule.hash(), MaskingRule.firstName(),
				MaskingRule.lastName(), MaskingRule.fullName(), MaskingRule.email(), MaskingRule.phone(),
				MaskingRule.streetAddress(), MaskingRule.text(), MaskingRule.username(), MaskingRule.company(),
				MaskingRule.city(), MaskingRule.postalCode(), MaskingRule.ipAddress(), MaskingRule.iban(),
				MaskingRule.review())
		.collect(Collectors.toMap(MaskingRule::toString, (rule) -> rule));

	private static final Pattern UNLESS = Pattern.compile("(?s)(.*?)\\s+unless\\s+(\\w+\\s*=.*)");

	Masking toMasking(ConfigurableEnvironment environment) {
		Masking masking = Masking.rules();
		for (Map.Entry<String, String> rule : RuleNames.restore(this.rules, environment).entrySet()) {
			String[] names = rule.getKey().split("\\.", 3);
			if (names.length < 3) {
				throw invalid(rule, "A rule's name is app.model.field.");
			}
			masking = masking.mask(names[0] + "." + names[1], names[2].replace(".", "__"), parse(rule));
		}
		return masking;
	}

	private static MaskingRule parse(Map.Entry<String, String> rule) {
		Matcher unless = UNLESS.matcher(rule.getValue());
		if (!unless.matches()) {
			// YAML's null arrives as empty text.
			return parse(StringUtils.hasText(rule.getValue()) ? rule.getValue() : "null", rule);
		}
		MaskingRule result = parse(unless.group(1), rule);
		for (String entry : unless.group(2).split("\\s+and\\s+(?=\\w+\\s*=)")) {
			String[] sides = entry.split("=", 2);
			try {
				result = result.unless(sides[0].strip(), sides[1].strip());
			}
			catch (IllegalArgumentException ex) {
				throw invalid(rule, ex.getMessage() + ".");
			}
		}
		return result;
	}

	private static MaskingRule parse(String text, Map.Entry<String, String> rule) {
		String[] parts = text.split(":", 2);
		String name = parts[0].strip().toLowerCase(Locale.ROOT).replace('_', '-');
		MaskingRule plain = BY_NAME.get(name);
		if (plain != null && parts.length == 1) {
			return plain;
		}
		if ("constant".equals(name) && parts.length == 2) {
			return MaskingRule.constant(parts[1]);
		}
		if ("shift-dates".equals(name) && parts.length == 2) {
			try {
				return MaskingRule.shiftDates(Integer.parseInt(parts[1].strip()));
			}
			catch (IllegalArgumentException ex) {
				throw invalid(rule, "shift-dates takes a number of days from 1 to 36500.");
			}
		}
		throw invalid(rule, "The rules are constant:VALUE, shift-dates:DAYS, "
				+ String.join(", ", new TreeSet<>(BY_NAME.keySet())) + ". To spare rows, add: unless FIELD=VALUE.");
	}

	private static RuntimeException invalid(Map.Entry<String, String> rule, String reason) {
		return new InvalidConfigurationPropertyValueException("datasets.masking.rules." + rule.getKey(),
				rule.getValue(), reason);
	}

	/** Leaves out the secret. */
	@Override
	public String toString() {
		return "MaskingProperties[always=" + this.always + ", strict=" + this.strict + ", rules=" + this.rules + "]";
	}

}
