package io.github.jpadatasets.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/**
 * Writes a dump: UTF-8, one spec or object a line. The bytes are the format, so they are
 * written here and do not depend on a library's settings or version.
 */
public final class DumpWriter {

	private static final int BUFFER_SIZE = 1 << 16;

	/** Room for the longest escape. */
	private static final int RESERVE = 8;

	private final OutputStream out;

	private final byte[] buffer = new byte[BUFFER_SIZE];

	private int length;

	private boolean first = true;

	private int longestText;

	public DumpWriter(OutputStream out) {
		this.out = out;
	}

	/**
	 * Writes all that comes before the objects.
	 * @param extras further top-level entries
	 */
	public void start(List<Map<String, Object>> specs, Map<String, Object> extras) {
		raw("{\"version\": 1,\n");
		extras.forEach((name, value) -> {
			entry(name, value);
			raw(",\n");
		});
		raw("\"specs\": [");
		specs.forEach((spec) -> {
			nextLine();
			value(spec);
		});
		raw("\n],\n\"objects\": [");
		this.first = true;
	}

	public void write(DumpObject object) {
		nextLine();
		raw("{\"model\": ");
		text(object.model());
		raw(", \"pk\": ");
		value(object.key());
		raw(object.exact() ? ", \"exact\": true, \"fields\": " : ", \"fields\": ");
		value(object.fields());
		raw("}");
	}

	public void finish() {
		raw("\n]}\n");
		drain(true);
	}

	/** Returns the length of the longest text written. */
	public int longestText() {
		return this.longestText;
	}

	private void nextLine() {
		raw(this.first ? "\n" : ",\n");
		this.first = false;
	}

	private void entry(String name, @Nullable Object value) {
		text(name);
		raw(": ");
		value(value);
	}

	private void value(@Nullable Object value) {
		if (value instanceof String text) {
			text(text);
		}
		else if (value instanceof Map<?, ?> entries) {
			String separator = "";
			raw("{");
			for (Map.Entry<?, ?> entry : entries.entrySet()) {
				raw(separator);
				entry(entry.getKey().toString(), entry.getValue());
				separator = ", ";
			}
			raw("}");
		}
		else if (value instanceof List<?> elements) {
			String separator = "";
			raw("[");
			for (Object element : elements) {
				raw(separator);
				value(element);
				separator = ", ";
			}
			raw("]");
		}
		else if (value instanceof Double number) {
			raw(NumberOutput.toString(number, true));
		}
		else if (value instanceof Float number) {
			raw(NumberOutput.toString(number, true));
		}
		else {
			raw(String.valueOf(value));
		}
	}

	private void text(String text) {
		this.longestText = Math.max(this.longestText, text.length());
		raw("\"");
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (this.length > BUFFER_SIZE - RESERVE) {
				drain(false);
			}
			if (c >= ' ' && c < 0x7f && c != '"' && c != '\\') {
				this.buffer[this.length++] = (byte) c;
			}
			else if (Character.isHighSurrogate(c) && i + 1 < text.length()
					&& Character.isLowSurrogate(text.charAt(i + 1))) {
				encode(Character.toCodePoint(c, text.charAt(++i)), 4);
			}
			else if (c >= 0xa0 && !Character.isSurrogate(c)) {
				encode(c, (c < 0x800) ? 2 : 3);
			}
			else {
				int known = "\"\\\b\f\n\r\t".indexOf(c);
				raw((known >= 0) ? "\\" + "\"\\bfnrt".charAt(known) : "\\u" + HexFormat.of().toHexDigits(c));
			}
		}
		raw("\"");
	}

	private void encode(int codePoint, int bytes) {
		this.buffer[this.length++] = (byte) ((0xff00 >> bytes) | (codePoint >> (6 * (bytes - 1))));
		for (int shift = 6 * (bytes - 2); shift >= 0; shift -= 6) {
			this.buffer[this.length++] = (byte) (0x80 | ((codePoint >> shift) & 0x3f));
		}
	}

	private void raw(String ascii) {
		for (int i = 0; i < ascii.length(); i++) {
			if (this.length == BUFFER_SIZE) {
				drain(false);
			}
			this.buffer[this.length++] = (byte) ascii.charAt(i);
		}
	}

	private void drain(boolean flush) {
		try {
			this.out.write(this.buffer, 0, this.length);
			this.length = 0;
			if (flush) {
				this.out.flush();
			}
			// A PrintStream keeps its failures to itself.
			if (this.out instanceof PrintStream print && print.checkError()) {
				throw new IOException("the stream reported an error");
			}
		}
		catch (IOException ex) {
			throw new DatasetException("The dump could not be written: " + ex.getMessage(), ex);
		}
	}

}
