package io.github.jpadatasets.internal.load.touched;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * A row at one moment.
 *
 * @param json the row as an object of a dump, in UTF-8
 * @param flaws why a field has its raw column values, which no load takes, by the field's
 * name; under {@link #WHOLE_ROW}, why the row has no fields
 */
public record RowImage(byte[] json, Map<String, String> flaws) {

	public static final String WHOLE_ROW = "model";

	public static RowImage of(DumpObject object) {
		return new RowImage(DumpFormats.bytesOf(object), Map.of());
	}

	public DumpObject toObject() {
		Map<String, @Nullable Object> object = entries(parse(this.json));
		return new DumpObject(String.valueOf(object.get("model")), Objects.requireNonNull(object.get("pk")),
				object.containsKey("exact"), entries(object.get("fields")));
	}

	public boolean isSameAs(@Nullable RowImage other) {
		return other != null && Arrays.equals(this.json, other.json);
	}

	static void write(@Nullable RowImage image, Spool spool) {
		spool.write((image != null) ? image.json : null);
		if (image != null) {
			spool.write(image.flaws.isEmpty() ? null : Json.write(image.flaws).getBytes(StandardCharsets.UTF_8));
		}
	}

	static @Nullable RowImage read(Spool spool) {
		byte[] json = spool.read();
		if (json == null) {
			return null;
		}
		byte[] flawed = spool.read();
		Map<String, String> flaws = new LinkedHashMap<>();
		if (flawed != null) {
			entries(parse(flawed)).forEach((field, why) -> flaws.put(field, String.valueOf(why)));
		}
		return new RowImage(json, flaws);
	}

	private static @Nullable Object parse(byte[] json) {
		return Json.parse(new String(json, StandardCharsets.UTF_8));
	}

	private static Map<String, @Nullable Object> entries(@Nullable Object map) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>();
		((Map<?, ?>) Objects.requireNonNull(map)).forEach((name, value) -> entries.put(name.toString(), value));
		return entries;
	}

}
