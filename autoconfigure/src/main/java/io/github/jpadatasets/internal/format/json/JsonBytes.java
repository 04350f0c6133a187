package io.github.jpadatasets.internal.format.json;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.UnwritableDump;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/**
 * Plain values as the bytes of a dump. The bytes are the format, so they are written here
 * and do not depend on a library's settings or version.
 */
final class JsonBytes {

	/** The most bytes that one character becomes. */
	private static final int LONGEST_ESCAPE = 6;

	private static final int STRIDE = 4096;

	private final char[] chars;

	private byte[] bytes;

	private int length;

	private int longestText;

	private @Nullable OutputStream overflow;

	JsonBytes() {
		this(STRIDE);
	}

	/** Starts with room for about so many characters. */
	JsonBytes(int stride) {
		this.chars = new char[stride + 1];
		this.bytes = new byte[2 * stride];
	}

	void writeTo(OutputStream out) throws IOException {
		out.write(this.bytes, 0, this.length);
		this.length = 0;
	}

	/** Returns the bytes so far, and starts anew. */
	byte[] take() {
		byte[] taken = Arrays.copyOf(this.bytes, this.length);
		this.length = 0;
		return taken;
	}

	/** Returns the length of the longest text so far. */
	int longestText() {
		return this.longestText;
	}

	void object(DumpObject object) {
		raw("{\"model\": ");
		value(object.model());
		raw(", \"pk\": ");
		value(object.key());
		raw(object.exact() ? ", \"exact\": true, \"fields\": " : ", \"fields\": ");
		value(object.fields());
		raw("}");
	}

	/**
	 * Passes the bytes on as they come, which keeps the buffer small, until this is
	 * called with {@code null}.
	 */
	void overflowTo(@Nullable OutputStream out) {
		this.overflow = out;
	}

	/** Writes binary content as a text in base64. */
	void base64(byte[] content) {
		this.longestText = Math.max(this.longestText, (content.length + 2) / 3 * 4);
		raw("\"");
		int step = 3 * STRIDE;
		for (int start = 0; start < content.length; start += step) {
			raw(Base64.getEncoder().encode(Arrays.copyOfRange(content, start, Math.min(content.length, start + step))));
		}
		raw("\"");
	}

	void entry(String name, @Nullable Object value) {
		text(name);
		raw(": ");
		value(value);
	}

	void value(@Nullable Object value) {
		if (value instanceof String text) {
			text(text);
		}
		else if (value instanceof Long number) {
			reserve(20);
			this.length = NumberOutput.outputLong(number, this.bytes, this.length);
		}
		else if (value instanceof Boolean || value == null) {
			raw(String.valueOf(value));
		}
		else if (value instanceof Double number) {
			raw(NumberOutput.toString(number, true));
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
		else {
			raw((value instanceof Float number) ? NumberOutput.toString(number, true) : value.toString());
		}
	}

	private void text(String text) {
		this.longestText = Math.max(this.longestText, text.length());
		raw("\"");
		int start = 0;
		while (start < text.length()) {
			int end = Math.min(text.length(), start + this.chars.length - 1);
			end += (end < text.length() && Character.isSurrogatePair(text.charAt(end - 1), text.charAt(end))) ? 1 : 0;
			text.getChars(start, end, this.chars, 0);
			escape(end - start);
			start = end;
		}
		raw("\"");
	}

	private void escape(int count) {
		reserve(count * LONGEST_ESCAPE);
		char[] source = this.chars;
		byte[] target = this.bytes;
		int at = this.length;
		for (int i = 0; i < count; i++) {
			char c = source[i];
			if (c >= ' ' && c < 0x7f && c != '"' && c != '\\') {
				target[at++] = (byte) c;
				continue;
			}
			this.length = at;
			if (i + 1 < count && Character.isSurrogatePair(c, source[i + 1])) {
				encode(Character.toCodePoint(c, source[++i]), 4);
			}
			else if (c >= 0xa0 && !Character.isSurrogate(c)) {
				encode(c, (c < 0x800) ? 2 : 3);
			}
			else {
				int known = "\"\\\b\f\n\r\t".indexOf(c);
				target[this.length++] = '\\';
				target[this.length++] = (byte) "u\"\\bfnrt".charAt(known + 1);
				if (known < 0) {
					raw(HexFormat.of().toHexDigits(c));
				}
			}
			at = this.length;
		}
		this.length = at;
	}

	private void encode(int codePoint, int size) {
		this.bytes[this.length++] = (byte) ((0xff00 >> size) | (codePoint >> (6 * (size - 1))));
		for (int shift = 6 * (size - 2); shift >= 0; shift -= 6) {
			this.bytes[this.length++] = (byte) (0x80 | ((codePoint >> shift) & 0x3f));
		}
	}

	void raw(byte[] piece) {
		reserve(piece.length);
		System.arraycopy(piece, 0, this.bytes, this.length, piece.length);
		this.length += piece.length;
	}

	void raw(String ascii) {
		reserve(ascii.length());
		for (int i = 0; i < ascii.length(); i++) {
			this.bytes[this.length++] = (byte) ascii.charAt(i);
		}
	}

	private void reserve(int more) {
		if (this.overflow != null && this.bytes.length - this.length < more) {
			try {
				writeTo(this.overflow);
			}
			catch (IOException ex) {
				throw new UnwritableDump(ex);
			}
		}
		if (this.bytes.length - this.length < more) {
			this.bytes = Arrays.copyOf(this.bytes,
					Math.max(this.length + more, this.bytes.length + this.bytes.length / 2));
		}
	}

}
