package io.github.jpadatasets.internal.format.yaml;

import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Spells plain values as YAML, so that any reader of it, old or new, takes text for text.
 */
final class YamlText {

	private static final Pattern PLAIN = Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}_.@/ -]*(?<! )");

	private static final Pattern GUESSED = Pattern.compile("(?i)null|true|false|yes|no|on|off|y|n");

	/** YAML allows 1024 characters for a key without a question mark. */
	private static final int LONGEST_SIMPLE_KEY = 150;

	private static final int FOLD_AT = 4000;

	private int longestText;

	int longestText() {
		return this.longestText;
	}

	/** Appends entries one below the other, the first after a start of its own. */
	void block(StringBuilder out, Map<?, ?> entries, String start, String indent) {
		if (entries.isEmpty()) {
			out.append(start).append("{}\n");
		}
		String before = start;
		for (Map.Entry<?, ?> entry : entries.entrySet()) {
			key(out.append(before), String.valueOf(entry.getKey()), "\n" + indent);
			value(out.append(' '), entry.getValue());
			out.append('\n');
			before = indent;
		}
	}

	/** Appends a key with its colon. */
	void key(StringBuilder out, String key, String beforeLateColon) {
		boolean simple = key.length() <= LONGEST_SIMPLE_KEY;
		text(out.append(simple ? "" : "? "), key);
		out.append(simple ? "" : beforeLateColon).append(':');
	}

	void value(StringBuilder out, @Nullable Object value) {
		if (value instanceof Map<?, ?> entries) {
			flow(out, "{", entries.entrySet(), "}", (entry) -> {
				key(out, String.valueOf(entry.getKey()), " ");
				value(out.append(' '), entry.getValue());
			});
		}
		else if (value instanceof Collection<?> elements) {
			flow(out, "[", elements, "]", (element) -> value(out, element));
		}
		else if (value == null || value instanceof Boolean || value instanceof Number) {
			out.append(Json.write(value));
		}
		else if (value instanceof Scalar scalar && !(scalar.asJson() instanceof String)) {
			out.append(scalar.text());
		}
		else {
			text(out, value.toString());
		}
	}

	private static <T extends @Nullable Object> void flow(StringBuilder out, String open, Collection<T> members,
			String close, Consumer<T> writer) {
		int lineStart = out.append(open).length();
		String separator = "";
		for (T member : members) {
			out.append(separator);
			if (out.length() - lineStart > FOLD_AT) {
				lineStart = out.append("\n      ").length();
			}
			writer.accept(member);
			separator = ", ";
		}
		out.append(close);
	}

	private void text(StringBuilder out, String text) {
		this.longestText = Math.max(this.longestText, text.length());
		if (text.length() <= FOLD_AT && PLAIN.matcher(text).matches() && !GUESSED.matcher(text).matches()) {
			out.append(text);
			return;
		}
		int lineStart = out.append('"').length();
		for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
			int point = text.codePointAt(i);
			if (out.length() - lineStart > FOLD_AT) {
				// Spaces at the start of a line are dropped unless they are escaped.
				lineStart = out.append("\\\n      ").append((point == ' ') ? "\\" : "").length();
			}
			switch (point) {
				case '"', '\\' -> out.append('\\').append((char) point);
				case '\n' -> out.append("\\n");
				case '\t' -> out.append("\\t");
				default -> {
					if (isPrintable(point)) {
						out.appendCodePoint(point);
					}
					else {
						out.append("\\u").append(HexFormat.of().toHexDigits((char) point));
					}
				}
			}
		}
		out.append('"');
	}

	private static boolean isPrintable(int point) {
		return !Character.isISOControl(point) && point != 0x2028 && point != 0x2029 && point != 0xfeff
				&& point != 0xfffe && point != 0xffff && Character.getType(point) != Character.SURROGATE;
	}

}
