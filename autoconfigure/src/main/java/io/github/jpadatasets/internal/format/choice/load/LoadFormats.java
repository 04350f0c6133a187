package io.github.jpadatasets.internal.format.choice.load;

import java.util.function.Consumer;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.format.csv.Sheet;
import io.github.jpadatasets.internal.format.csv.SheetReader;
import io.github.jpadatasets.internal.session.UnitSession;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Chooses between a spreadsheet and the formats of {@link DumpFormats}.
 */
public final class LoadFormats {

	private LoadFormats() {
	}

	/** Returns what reads a file, whatever its format. */
	public static DumpReader reader(Resource dump, UnitSession session, LoadOptions options,
			Consumer<String> warnings) {
		Sheet sheet = Sheet.of(dump, options.getCsv());
		if (sheet == null) {
			Sheet.refuseOptionsForDump(options.getCsv());
			return DumpFormats.reader(dump, session.limits());
		}
		return new DumpReader(dump, (text) -> new SheetReader(sheet, session, options, warnings), session.limits(),
				options.getCsv().getEncoding());
	}

	/** Returns the label of a spreadsheet's rows, or {@code null} for any other file. */
	public static @Nullable String labelOfSheet(Resource dump, CsvOptions options) {
		Sheet sheet = Sheet.of(dump, options);
		return (sheet != null) ? sheet.requireLabel() : null;
	}

}
