package io.github.jpadatasets.internal.format.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * A file's delimiter and header: those with which a row near the start names the most
 * fields.
 *
 * @param delimiter what separates the cells
 * @param header the row that names the columns
 * @param above the rows above it
 * @param fields how many of its cells name a field
 */
record SheetLayout(char delimiter, Line header, List<Line> above, long fields) {

	private static final int START_LENGTH = 1 << 16;

	private static final int START_ROWS = 50;

	private static final Pattern NAMED_DELIMITER = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])\"?[,;\\t]*[\\r\\n]");

	private static final Comparator<SheetLayout> BY_FIT = Comparator.comparingLong(SheetLayout::fields)
		.thenComparingInt((layout) -> layout.header().filled().size());

	/**
	 * Looks at the start of the text, without using it up.
	 * @param delimiters those to try; the first is taken for a single column
	 */
	static SheetLayout find(DumpText text, String delimiters, HeaderNames names) throws IOException {
		String start = startOf(text);
		Matcher named = NAMED_DELIMITER.matcher(start);
		SheetLayout best = null;
		for (char delimiter : (named.lookingAt() ? named.group(1) : delimiters).toCharArray()) {
			List<Line> above = new ArrayList<>();
			for (Line line : Lines.first(START_ROWS, start, delimiter)) {
				SheetLayout layout = new SheetLayout(delimiter, line, List.copyOf(above),
						line.cells().stream().filter((cell) -> !names.find(cell).isEmpty()).count());
				if (layout.fields() > 0 && (best == null || BY_FIT.compare(layout, best) > 0)) {
					best = layout;
				}
				above.add(line);
			}
		}
		if (best == null) {
			// Bytes that cannot be read end the start early, and are then the cause.
			text.skip(start.length() + 1L);
			throw new DatasetException(Reason.BAD_FILE, start.isBlank() ? "The file is empty."
					: "The file has no header: none of its first rows names a field of " + names.model()
							+ ". It starts with " + Json.show(start.strip().lines().findFirst().orElse(""))
							+ ". Put the names of fields above the rows, with commas, semicolons or tabs between them: "
							+ Texts.list(names.known()) + ".");
		}
		return best;
	}

	private static String startOf(DumpText text) throws IOException {
		StringBuilder start = new StringBuilder();
		for (int next = text.peek(0); next >= 0 && start.length() < START_LENGTH; next = text.peek(start.length())) {
			start.append((char) next);
		}
		return start.toString();
	}

	/**
	 * Returns whether a space follows each delimiter of the header, so that those in the
	 * rows are no part of the values either.
	 */
	boolean isPadded() {
		List<String> names = this.header.filled();
		return names.size() > 1 && names.stream().skip(1).allMatch((name) -> name.startsWith(" "));
	}

	/**
	 * Makes sure that no data is skipped as a title, as after sorting a sheet with its
	 * header.
	 */
	void checkTitles(Consumer<String> warnings) {
		for (Line line : this.above) {
			List<String> filled = line.filled();
			if (filled.size() > Math.max(1, this.header.filled().size() / 2)
					&& (filled.size() > 2 || this.header.filled().size() <= 2)) {
				throw line.failure("The row stands above the header on line " + this.header.number()
						+ ", and has too many cells for a title. Move it below the header, or remove it.");
			}
			if (filled.size() > 1) {
				warnings.accept("Skipped line " + line.number() + " as a title: " + Json.show(filled) + ".");
			}
		}
	}

}
