package io.github.jpadatasets.internal.format.csv;

import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Splits a text into rows and cells, one row at a time. Empty rows are passed over.
 */
final class Lines extends CsvCallbackHandler<Line> {

	/** As many as Excel has. */
	private static final int MOST_CELLS = 16_384;

	private final @Nullable DumpText text;

	private final long valueSize;

	private final boolean padded;

	private final CsvReader<Line> reader;

	private final Iterator<Line> rows;

	private List<String> cells = new ArrayList<>();

	private int number = 1;

	private Lines(CsvReader.CsvReaderBuilder syntax, Reader source, long valueSize, boolean padded) {
		this.text = (source instanceof DumpText dump) ? dump : null;
		this.valueSize = valueSize;
		this.padded = padded;
		this.reader = syntax.extraFieldStrategy(FieldMismatchStrategy.IGNORE)
			.missingFieldStrategy(FieldMismatchStrategy.IGNORE)
			.maxBufferSize(1 << 30)
			.build(this, source);
		this.rows = this.reader.iterator();
	}

	/**
	 * Returns the first rows of a file whose delimiter may well be another, as far as
	 * they can be read.
	 */
	static List<Line> first(int count, String start, char delimiter) {
		Lines lines = new Lines(CsvReader.builder().fieldSeparator(delimiter).allowUnclosedQuote(true),
				new StringReader(start), Long.MAX_VALUE, false);
		List<Line> rows = new ArrayList<>();
		try {
			Stream.generate(lines::next).takeWhile(Objects::nonNull).limit(count).forEach(rows::add);
			return rows;
		}
		catch (DatasetException ex) {
			return rows;
		}
	}

	/** Reads a file from its header on. */
	static Lines of(DumpText text, SheetLayout layout, Limits limits) {
		Lines lines = new Lines(CsvReader.builder()
			.fieldSeparator(layout.delimiter())
			.allowUnclosedQuote(false)
			.trimWhitespacesAroundQuotes(layout.isPadded()), text, limits.valueSize(), layout.isPadded());
		lines.reader.skipLines(layout.header().number() - 1);
		return lines;
	}

	/** Returns the next row that holds anything, or {@code null} at the end. */
	@Nullable Line next() {
		try {
			while (this.rows.hasNext()) {
				Line line = this.rows.next();
				if (!line.cells().stream().allMatch(Line::isBlank)) {
					return line;
				}
			}
			return null;
		}
		catch (UncheckedIOException ex) {
			throw DumpSource.failure("line " + this.number + ": ", Objects.requireNonNull(ex.getCause()));
		}
		catch (CsvParseException ex) {
			throw (ex.getCause() instanceof DatasetException cause) ? cause : Line.failure(this.number, explain(ex));
		}
	}

	private static String explain(CsvParseException failure) {
		String message = String.valueOf(failure.getMessage());
		if (message.startsWith("Unclosed")) {
			return "A quote opens a cell and is never closed. The file is cut off, or the quote is stray.";
		}
		return message.startsWith("Unexpected character")
				? "Text follows the closing quote of a cell. Put the whole cell in quotes, and double each quote inside it."
				: "The CSV cannot be read: " + Texts.printable(message);
	}

	@Override
	protected void beginRecord(long line) {
		this.number = (int) Math.min(line, Integer.MAX_VALUE);
		this.cells = new ArrayList<>(this.cells.size());
	}

	@Override
	protected void addField(char[] buffer, int offset, int length, boolean quoted) {
		if (length > this.valueSize) {
			throw Line.failure(this.number, "A cell is longer than " + Texts.count(this.valueSize, "character") + "."
					+ Limits.raise("value-size"));
		}
		if (this.text != null) {
			if (this.cells.size() == MOST_CELLS) {
				throw Line.failure(this.number, "The row has more than " + Texts.count(MOST_CELLS, "cell") + ".");
			}
			this.text.startValue();
		}
		String cell = new String(buffer, offset, length);
		this.cells.add((this.padded && !quoted) ? Line.strip(cell) : cell);
	}

	@Override
	protected void setEmpty() {
		addField(new char[0], 0, 0, false);
	}

	@Override
	protected void setComment(char[] buffer, int offset, int length) {
		throw new IllegalStateException("Comments are turned off");
	}

	@Override
	protected Line buildRecord() {
		return new Line(this.number, this.cells);
	}

	@Override
	protected RecordType getRecordType() {
		return RecordType.DATA;
	}

	@Override
	protected int getFieldCount() {
		return this.cells.size();
	}

}
