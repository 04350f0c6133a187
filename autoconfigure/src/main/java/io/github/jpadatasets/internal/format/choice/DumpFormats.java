package io.github.jpadatasets.internal.format.choice;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpFormat;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.csv.Sheet;
import io.github.jpadatasets.internal.format.csv.SheetReader;
import io.github.jpadatasets.internal.format.json.JsonFormat;
import io.github.jpadatasets.internal.format.yaml.YamlFormat;
import io.github.jpadatasets.internal.session.UnitSession;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Chooses the format in which a dump is read or written.
 */
public final class DumpFormats {

	private static final DumpFormat JSON = new JsonFormat();

	/** For a text that is already open, and for dumps that ask for it. */
	public static final DumpFormat YAML = new YamlFormat();

	private DumpFormats() {
	}

	/** Returns what reads a dump, whatever its format. */
	public static DumpReader reader(Resource dump, Limits limits) {
		return new DumpReader(dump, (text) -> isYaml(dump, text) ? YAML : JSON, limits);
	}

	/** Judges by the start of a file's text, and by its name. */
	public static boolean isYaml(Resource dump, DumpText text) throws IOException {
		String name = Objects.requireNonNullElseGet(dump.getFilename(), dump::getDescription);
		return YamlFormat.recognizes(name.toLowerCase(Locale.ROOT).replaceFirst("(\\.gz)?]?$", ""), text);
	}

	/** The same for a load, which can read spreadsheets too: they need their model. */
	public static DumpReader reader(Resource dump, UnitSession session, LoadOptions options,
			Consumer<String> warnings) {
		Sheet sheet = Sheet.of(dump, options.getCsv());
		if (sheet == null) {
			Sheet.refuseOptionsForDump(options.getCsv());
			return reader(dump, session.limits());
		}
		return new DumpReader(dump, (text) -> new SheetReader(sheet, session, options, warnings), session.limits(),
				options.getCsv().getEncoding());
	}

	/** Returns the label of a spreadsheet's rows, or {@code null} for any other file. */
	public static @Nullable String labelOfSheet(Resource dump, CsvOptions options) {
		Sheet sheet = Sheet.of(dump, options);
		return (sheet != null) ? sheet.requireLabel() : null;
	}

	/** Starts a dump. The stream stays open. */
	public static DumpWriter writer(OutputStream out) {
		return JSON.writer(out);
	}

	/** Returns one object as a line of JSON, in UTF-8. */
	public static byte[] bytesOf(DumpObject object) {
		return JsonFormat.bytesOf(object);
	}

}
