package io.github.jpadatasets.internal.format.choice;

import java.io.OutputStream;

import io.github.jpadatasets.internal.format.DumpFormat;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.json.JsonFormat;

import org.springframework.core.io.Resource;

/**
 * Chooses the format in which a dump is read or written.
 */
public final class DumpFormats {

	private static final DumpFormat JSON = new JsonFormat();

	private DumpFormats() {
	}

	/** Returns what reads a dump, whatever its format. */
	public static DumpReader reader(Resource dump, Limits limits) {
		return new DumpReader(dump, (text) -> JSON, limits);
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
