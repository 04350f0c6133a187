package io.github.jpadatasets.internal.shell.command;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.support.Json;

/**
 * The options of {@code loaddata} for CSV files, and what they mean to the API.
 */
final class CsvFlags {

	private static final Option MODEL = Option.text("model", "LABEL", "Read CSV or TSV, as rows of this model");

	private static final Option MATCH_BY = Option
		.text("match-by", "FIELD", "CSV: find the stored rows by this field, not by id")
		.repeated();

	private static final Option DELETE_MISSING = Option.flag("delete-missing",
			"CSV: delete the stored rows that the file lacks");

	private static final Option FILTER = Option.text("filter", "KEY=VALUE", "CSV: delete only matching rows")
		.repeated();

	private static final Option ALL_ROWS = Option.flag("all-rows", "CSV: allow deleting any row of the model");

	private static final Option ENCODING = Option.text("encoding", "NAME",
			"CSV: the encoding, if it is not UTF-8 or UTF-16");

	private static final Option LOCALE = Option.text("locale", "TAG",
			"CSV: where numbers and dates were written, such as de-DE");

	private static final Option DATE_FORMAT = Option.text("date-format", "PATTERN",
			"CSV: the pattern of dates, such as dd/MM/yyyy");

	static final List<Option> ALL = List.of(MODEL, MATCH_BY, DELETE_MISSING, FILTER, ALL_ROWS, ENCODING, LOCALE,
			DATE_FORMAT);

	private CsvFlags() {
	}

	static CsvOptions toOptions(Arguments arguments) {
		CsvOptions options = CsvOptions.defaults();
		for (String fields : arguments.values(MATCH_BY)) {
			options = options.matchBy(fields.split(",", -1));
		}
		for (Map.Entry<String, String> entry : LoadFlags.pairs(arguments, FILTER).entrySet()) {
			options = options.filter(entry.getKey(), entry.getValue());
		}
		options = arguments.has(DELETE_MISSING) ? options.deleteMissing() : options;
		options = arguments.has(ALL_ROWS) ? options.allRows() : options;
		options = arguments.value(MODEL).map(options::model).orElse(options);
		options = arguments.value(ENCODING).map(CsvFlags::encoding).map(options::encoding).orElse(options);
		options = arguments.value(LOCALE).map(CsvFlags::locale).map(options::locale).orElse(options);
		return arguments.value(DATE_FORMAT).map(options::dateFormat).orElse(options);
	}

	private static Charset encoding(String name) {
		try {
			return Charset.forName(name);
		}
		catch (IllegalArgumentException ex) {
			throw new DatasetUsageException(
					"--encoding takes a name such as windows-1252 or ISO-8859-15, not " + Json.show(name) + ".", ex);
		}
	}

	/** Takes the spelling of LANG too: de_DE.UTF-8. */
	private static Locale locale(String tag) {
		return Locale.forLanguageTag(tag.replaceFirst("\\..*", "").replace('_', '-'));
	}

}
