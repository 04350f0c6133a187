package io.github.jpadatasets.internal.format.csv;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.support.Advice;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * A file that is read as a spreadsheet.
 *
 * @param label the model of its rows, unless neither the options nor its name give one
 * @param tabs whether its name says that tabs separate the cells
 */
public record Sheet(@Nullable String label, boolean tabs) {

	private static final Pattern SHEET = Pattern.compile("(?s)(?:.*[/\\\\:])?(.*)\\.(csv|tsv)(\\.gz)?");

	private static final Pattern DUMP = Pattern.compile("(?s).*\\.(jsonl?|ndjson|ya?ml)(\\.gz)?");

	/** A number in front orders seed files. */
	private static final Pattern LABEL = Pattern.compile("(?:\\d+[-_. ]+)?([^.\\s]+\\.[^.\\s]+)");

	/** Returns the sheet that a file is, or {@code null} if it is in another format. */
	public static @Nullable Sheet of(Resource file, CsvOptions options) {
		String name = Objects.requireNonNullElse(file.getFilename(), file.getDescription()).toLowerCase(Locale.ROOT);
		Matcher sheet = SHEET.matcher(name);
		if (!sheet.matches()) {
			return (options.getModel() == null || DUMP.matcher(name).matches()) ? null
					: new Sheet(options.getModel(), false);
		}
		Matcher label = LABEL.matcher(sheet.group(1));
		return new Sheet((options.getModel() == null && label.matches()) ? label.group(1) : options.getModel(),
				sheet.group(2).equals("tsv"));
	}

	/** Refuses the options that would be without effect, as a dump has its own specs. */
	public static void refuseOptionsForDump(CsvOptions options) {
		String option = !options.getMatchBy().isEmpty() ? Advice.option("CsvOptions.matchBy")
				: options.isDeleteMissing() ? Advice.option("CsvOptions.deleteMissing")
						: !options.getFilter().isEmpty() ? Advice.option("CsvOptions.filter")
								: options.isAllRows() ? Advice.option("CsvOptions.allRows") : null;
		if (option != null) {
			throw new DatasetUsageException(option
					+ " is for CSV files, and other files say such things in their specs. If this is CSV, name its model with "
					+ Advice.option("CsvOptions.model") + ".");
		}
	}

	public String requireLabel() {
		if (this.label == null) {
			throw noLabel("");
		}
		return this.label;
	}

	static DatasetUsageException noLabel(String why) {
		return new DatasetUsageException(why + "A CSV file needs its model. Name it with "
				+ Advice.option("CsvOptions.model") + ", or name the file after the label, as in shop.product.csv.");
	}

}
