package io.github.jpadatasets.internal.format.yaml;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * The parser's events, with its failures in plain words.
 */
final class YamlEvents {

	/** The parser's time grows with the square of a line's length. */
	private static final int LONGEST_LINE = 2_000_000;

	private final Lines lines;

	private final Parser parser;

	private @Nullable Mark mark;

	YamlEvents(DumpText text) {
		LoaderOptions options = new LoaderOptions();
		options.setCodePointLimit(Integer.MAX_VALUE);
		this.lines = new Lines(text);
		this.parser = new ParserImpl(new StreamReader(this.lines), options);
	}

	Event peek() {
		try {
			Event event = this.parser.peekEvent();
			this.mark = event.getStartMark();
			return event;
		}
		catch (MarkedYAMLException ex) {
			throw new DatasetException(Reason.BAD_FILE,
					place(ex.getProblemMark()) + explain(ex) + this.lines.suspicion(), ex);
		}
		catch (ReaderException ex) {
			throw new DatasetException(Reason.BAD_FILE,
					"line " + this.lines.lineOf(ex.getCodePoint()) + ": YAML does not allow the character " + String
						.format(Locale.ROOT, "U+%04X. In double quotes, write it as \\u%1$04X.", ex.getCodePoint()),
					ex);
		}
		catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException ex) {
			String place = "line " + this.lines.line + ": ";
			throw (ex.getCause() instanceof IOException cause) ? DumpSource.failure(place, cause)
					: new DatasetException(Reason.BAD_FILE,
							place(this.mark) + "The YAML after this is not valid: " + ex.getMessage() + ".", ex);
		}
	}

	Event next() {
		peek();
		return this.parser.getEvent();
	}

	boolean isAt(Event.ID id) {
		return peek().is(id);
	}

	/** Passes over the next event if it is of a kind. */
	boolean take(Event.ID id) {
		return isAt(id) && next() != null;
	}

	/** Returns the line of the next event. */
	int line() {
		return peek().getStartMark().getLine() + 1;
	}

	long charactersRead() {
		return this.lines.characters;
	}

	/** Returns an error at the event that was last looked at. */
	DatasetException invalid(String problem) {
		return new DatasetException(Reason.BAD_FILE, place(this.mark) + problem + this.lines.suspicion());
	}

	private static String place(@Nullable Mark mark) {
		return (mark != null) ? "line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1) + ": " : "";
	}

	private static String explain(MarkedYAMLException failure) {
		String problem = Texts.printable(String.valueOf(failure.getProblem())).replaceFirst("\\.$", "");
		Mark context = failure.getContextMark();
		String where = (context != null && failure.getContext() != null)
				? " (" + failure.getContext() + " from line " + (context.getLine() + 1) + ")" : "";
		if (problem.contains("end of stream") || problem.contains("<stream end>")) {
			return "The YAML ends too early" + where + ": a quote or bracket is not closed, or the file is cut off.";
		}
		if (problem.contains("'`'")) {
			return "The YAML is not valid: no value can start with `. Remove a Markdown fence, and put other such text in quotes.";
		}
		if (problem.contains("(TAB)")) {
			return "The YAML is not valid: it has a tab where it needs spaces.";
		}
		return "The YAML is not valid: " + problem + where
				+ ". Check the indentation, and put text that has : # , or brackets in quotes.";
	}

	/** Counts lines and characters, for the errors to which the parser gives no place. */
	private static final class Lines extends FilterReader {

		private final Map<Integer, Integer> firstLineOfControl = new HashMap<>();

		private int line = 1;

		private int column;

		private long characters;

		private char previous = '\n';

		private int lineOfNoBreakSpace;

		Lines(Reader text) {
			super(text);
		}

		@Override
		public int read(char[] target, int offset, int length) throws IOException {
			int count = this.in.read(target, offset, length);
			for (int i = offset; i < offset + count; i++) {
				if (target[i] == '\u00a0' && this.lineOfNoBreakSpace == 0 && ":-\n".indexOf(this.previous) >= 0) {
					this.lineOfNoBreakSpace = this.line;
				}
				this.previous = target[i];
				this.column = (target[i] == '\n' || target[i] == '\r') ? 0 : this.column + 1;
				if (target[i] == '\n') {
					this.line++;
				}
				else if (Character.isISOControl(target[i])) {
					this.firstLineOfControl.putIfAbsent((int) target[i], this.line);
				}
			}
			this.characters += Math.max(0, count);
			if (this.column > LONGEST_LINE) {
				throw new DatasetException(Reason.BAD_FILE,
						"line " + this.line + ": The line is longer than " + Texts.count(LONGEST_LINE, "character")
								+ ". Continue a text in double quotes on the next line after a \\, or use JSON.");
			}
			return count;
		}

		/** Returns a sentence about a cause that nobody can see in the file. */
		String suspicion() {
			return (this.lineOfNoBreakSpace == 0) ? "" : " Line " + this.lineOfNoBreakSpace
					+ " has a no-break space (U+00A0) where YAML needs a plain one.";
		}

		int lineOf(int character) {
			return this.firstLineOfControl.getOrDefault(character, this.line);
		}

	}

}
