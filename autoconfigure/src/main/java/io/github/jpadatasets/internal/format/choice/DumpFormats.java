package io.github.jpadatasets.internal.format.choice;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Objects;

import io.github.jpadatasets.internal.format.DumpFormat;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.json.JsonFormat;
import io.github.jpadatasets.internal.format.yaml.YamlFormat;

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

	/** Starts a dump. The stream stays open. */
	public static DumpWriter writer(OutputStream out) {
		return JSON.writer(out);
	}

	/** Returns one object as a line of JSON, in UTF-8. */
	public static byte[] bytesOf(DumpObject object) {
		return JsonFormat.bytesOf(object);
	}

}
