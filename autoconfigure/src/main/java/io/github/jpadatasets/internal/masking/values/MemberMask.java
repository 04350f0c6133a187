package io.github.jpadatasets.internal.masking.values;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.Codecs;
import org.jspecify.annotations.Nullable;

/**
 * Applies a rule to one member of a JSON value. Text, numbers and dates become what they
 * would in a column, and a number stays a number.
 */
final class MemberMask {

	private static final ColumnType JSON = ColumnType.of(ColumnType.Kind.JSON, "json", ColumnType.UNBOUNDED, 0);

	private static final Pattern DATE = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)([T ]\\d\\d:.*)?");

	private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?");

	/** A number of more digits, such as 1e999999999, would take too long to spell. */
	private static final int MOST_DIGITS = 1000;

	private MemberMask() {
	}

	static Function<Object, @Nullable Object> constant(MaskingRule rule, Codecs codecs) {
		Object stored = new ColumnValues(ValueType.STORED, JSON, codecs).storeConstant(rule.getArguments().get(0));
		Object constant = (stored != null) ? Json.parse((String) stored) : null;
		return (member) -> like(member, constant);
	}

	static Function<Object, @Nullable Object> function(MaskingRule rule, Codecs codecs) {
		FunctionMask function = new FunctionMask(rule, new ColumnValues(ValueType.STORED, JSON, codecs), true, false);
		return (member) -> {
			Object result = function.apply(Json.write(member));
			return (result != null) ? like(member, Json.parse((String) result)) : null;
		};
	}

	/** Properties give each constant as text, and a dump spells decimals so. */
	private static @Nullable Object like(Object member, @Nullable Object result) {
		boolean spelled = result instanceof String text && ((member instanceof Number && NUMBER.matcher(text).matches())
				|| (member instanceof Boolean && text.matches("true|false")));
		return spelled ? Json.parse(String.valueOf(result)) : result;
	}

	static Function<Object, @Nullable Object> dates(DateShift shift) {
		return (member) -> {
			Matcher date = DATE.matcher(member.toString());
			if (date.matches()) {
				return shift.apply(LocalDate.parse(date.group(1))) + Objects.toString(date.group(2), "");
			}
			if (member.toString().isBlank()) {
				return member;
			}
			throw new MaskFailure("the member is no date of the form 2001-12-31");
		};
	}

	/** There are no made-up numbers, so those are scrambled. */
	static Function<Object, @Nullable Object> text(UnaryOperator<Object> mask, Scrambler scrambler) {
		return (member) -> {
			if (member instanceof String) {
				return mask.apply(member);
			}
			if (!(member instanceof Number)) {
				throw new MaskFailure("the member is true or false, which takes keep, null, a constant or a function");
			}
			BigDecimal number = new BigDecimal(member.toString());
			if (Math.abs((long) number.scale()) > MOST_DIGITS) {
				throw new MaskFailure("the member is a number of more than " + MOST_DIGITS + " digits");
			}
			return Json.parse(scrambler.number(number).setScale(Math.max(0, number.scale())).toPlainString());
		};
	}

}
