package io.github.jpadatasets.internal.format.csv;

import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import org.jspecify.annotations.Nullable;

/**
 * Numbers with a decimal point or a decimal comma, whose thousands may be set apart by
 * the other mark, a space or an apostrophe.
 *
 * @param locale where the file was written, if that is known
 * @param whole whether the field holds integers
 */
record NumberSpelling(@Nullable Locale locale, boolean whole) implements Spelling {

	private static final Pattern WITH_POINT = pattern("\\.", ",");

	private static final Pattern WITH_COMMA = pattern(",", ".");

	private static final Pattern PADDING = Pattern.compile("^0+(?=\\d)");

	private static final Pattern NO_DIGIT = Pattern.compile("\\D");

	/** The second grouping is India's: 12,34,567. */
	private static Pattern pattern(String decimalMark, String otherMark) {
		return Pattern.compile("(?<sign>[-+\u2212]?)(?=" + decimalMark + "?\\d)(?<whole>\\d*+|[1-9]\\d{0,2}(?<gap>["
				+ otherMark + "\\h'\u2019])\\d{3}(?:\\k<gap>\\d{3})*+|[1-9]\\d?(?:[" + otherMark + "]\\d\\d(?!\\d))++["
				+ otherMark + "]\\d{3})(?:" + decimalMark + "(?<fraction>\\d*+))?(?<exponent>[eE][-+]?\\d++)?");
	}

	@Override
	public @Nullable Object read(String text, Way way) {
		Matcher number = ((way == Way.AMERICAN) ? WITH_POINT : WITH_COMMA).matcher(text);
		if (!number.matches() || (this.whole && number.group("exponent") != null)) {
			return null;
		}
		String digits = NO_DIGIT.matcher(number.group("whole")).replaceAll("");
		String sign = number.group("sign");
		String fraction = number.group("fraction");
		return new Scalar(
				((sign.isEmpty() || sign.equals("+")) ? "" : "-") + PADDING.matcher("0" + digits).replaceFirst("")
						+ ((fraction != null && !fraction.isEmpty()) ? "." + fraction : "")
						+ ((number.group("exponent") != null) ? number.group("exponent") : ""))
			.asJson();
	}

	@Override
	public @Nullable Way preferred() {
		return (this.locale == null) ? null
				: switch (DecimalFormatSymbols.getInstance(this.locale).getDecimalSeparator()) {
					case '.' -> Way.AMERICAN;
					case ',' -> Way.EUROPEAN;
					default -> null;
				};
	}

	@Override
	public String advice() {
		return "Say where the file was written with " + Advice.option("CsvOptions.locale")
				+ ", such as en-US for a decimal point or de-DE for a decimal comma.";
	}

	/** Excel saves the barcode 4006381333931 as 4.00638E+12. */
	@Override
	public Object otherwise(String text) {
		if (WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches()) {
			throw new BadValue(Json.show(text) + " has an exponent, so the spreadsheet may have dropped digits."
					+ " Format the column as a number or as text, and save it again");
		}
		return text;
	}

}
