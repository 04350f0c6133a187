package io.github.jpadatasets.internal.format.json;

import java.io.OutputStream;

import io.github.jpadatasets.internal.format.DumpFormat;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;

/**
 * Dumps as JSON.
 */
public final class JsonFormat implements DumpFormat {

	@Override
	public void read(DumpText text, Limits limits, DumpHandler handler) {
		new JsonDumpReader(text, limits, handler).read();
	}

	@Override
	public DumpWriter writer(OutputStream out) {
		return new JsonDumpWriter(out);
	}

	/** Returns one object as a dump has it, in UTF-8. */
	public static byte[] bytesOf(DumpObject object) {
		JsonBytes json = new JsonBytes(256);
		json.object(object);
		return json.take();
	}

}
