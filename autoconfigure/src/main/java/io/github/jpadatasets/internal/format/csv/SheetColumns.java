package io.github.jpadatasets.internal.format.csv;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.PaddedReference;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a sheet that name fields. They check its rows, and make the fields of
 * objects from them.
 */
final class SheetColumns {

	private final Line header;

	private final HeaderNames names;

	private final @Nullable Consumer<String> skipping;

	private final List<Column> columns = new ArrayList<>();

	/** The columns without a header, of which none has held anything so far. */
	private final List<Integer> unnamed = new ArrayList<>();

	private final Problems problems = new Problems();

	/**
	 * Finds the field of each header.
	 * @param skipping is told of each unknown column, if such columns are skipped
	 */
	SheetColumns(Line header, HeaderNames names, CellReaders readers, @Nullable Consumer<String> skipping) {
		this.header = header;
		this.names = names;
		this.skipping = skipping;
		for (int index = 0; index < header.cells().size(); index++) {
			String name = Line.strip(header.cells().get(index));
			List<CellPath> paths = names.find(name);
			if (name.isEmpty()) {
				this.unnamed.add(index);
			}
			else if (paths.isEmpty()) {
				unknown(header.number(), "column " + Json.show(name),
						" names no field of " + names.model() + "." + Texts.suggest(name, names.known()), name);
			}
			else if (paths.size() > 1) {
				problem(header.number(), name,
						"The column " + Json.show(name) + " may be "
								+ String.join(" or ", paths.stream().map(CellPath::toString).toList())
								+ ". Spell it as one of them.");
			}
			else {
				add(new Column(index, name, paths.get(0), readers.of(paths.get(0))));
			}
		}
		this.problems.throwIfAny();
	}

	private void unknown(int line, String column, String problem, @Nullable String field) {
		if (this.skipping != null) {
			this.skipping.accept("Skipped the unknown " + column + " of " + this.names.model() + ".");
		}
		else {
			problem(line, field, "The " + column + problem + " To skip such columns, use "
					+ Advice.option("LoadOptions.ignoreNonexistent") + ".");
		}
	}

	private void add(Column column) {
		for (Column other : this.columns) {
			int length = Math.min(column.path().names().size(), other.path().names().size());
			if (column.path().names().subList(0, length).equals(other.path().names().subList(0, length))) {
				String field = String.join(".", column.path().names().subList(0, length));
				problem(this.header.number(), field, "The columns " + Json.show(other.header()) + " and "
						+ Json.show(column.header()) + " both give the field " + field + ". Remove one of them.");
				return;
			}
		}
		this.columns.add(column);
	}

	/** Checks a row's shape, and returns the cells of these columns. */
	List<String> see(Line line) {
		List<String> cells = line.cells();
		int width = this.header.cells().size();
		while (width > cells.size() && Line.isBlank(this.header.cells().get(width - 1))) {
			width--;
		}
		if (cells.size() != width) {
			throw line.failure("The row has " + Texts.count(cells.size(), "cell") + ", and the header has " + width
					+ ". " + ((cells.size() > width) ? "Put quotes around a value that holds the delimiter."
							: "The file is cut off, a line break lacks its quotes, or the line is no row."));
		}
		if (this.columns.stream().allMatch((column) -> Line.strip(cells.get(column.index())).equals(column.header()))
				&& this.columns.size() > 1) {
			throw line.failure("The row repeats the header. Remove it.");
		}
		this.unnamed.removeIf((index) -> isFilled(index, line));
		List<String> own = new ArrayList<>(this.columns.size());
		for (Column column : this.columns) {
			own.add(cells.get(column.index()));
			column.reader().see(cells.get(column.index()), line.number());
		}
		return own;
	}

	private boolean isFilled(int unnamedColumn, Line line) {
		if (unnamedColumn >= line.cells().size() || Line.isBlank(line.cells().get(unnamedColumn))) {
			return false;
		}
		unknown(line.number(), "column " + (unnamedColumn + 1),
				" has no header, and holds " + Json.show(line.cells().get(unnamedColumn)) + ".", null);
		return true;
	}

	int size() {
		return this.columns.size();
	}

	/** Settles how each column is read, once all rows have been seen. */
	void decide() {
		for (Column column : this.columns) {
			CellReader.Doubt doubt = column.reader().decide();
			if (doubt != null) {
				problem(doubt.line(), column, doubt.problem());
			}
		}
		this.problems.throwIfAny();
	}

	/**
	 * Returns the fields for what {@link #see} returned, or {@code null} if a cell cannot
	 * be read.
	 */
	@Nullable Map<String, @Nullable Object> read(int line, List<String> cells) {
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		boolean whole = true;
		for (int i = 0; i < cells.size(); i++) {
			Column column = this.columns.get(i);
			int absent = absentReference(column.path(), cells);
			try {
				if (absent > 0) {
					put(fields, column.path().names().subList(0, absent), null);
				}
				else {
					putCell(fields, column.path(), column.reader().read(cells.get(i)));
				}
			}
			catch (BadValue ex) {
				problem(line, column, ex.getMessage() + ".");
				whole = false;
			}
		}
		return whole ? fields : null;
	}

	/**
	 * Returns how many of a path's names lead to a reference or id whose cells are all
	 * empty, or 0.
	 */
	private int absentReference(CellPath path, List<String> cells) {
		for (int length : path.references()) {
			List<String> start = path.names().subList(0, length);
			if (IntStream.range(0, cells.size())
				.allMatch((i) -> !this.columns.get(i).path().startsWith(start) || Line.isBlank(cells.get(i)))) {
				return length;
			}
		}
		return 0;
	}

	private static void putCell(Map<String, @Nullable Object> fields, CellPath path, @Nullable Object value) {
		int association = path.association();
		List<String> names = path.names();
		if (association == 0 || !(value instanceof String text) || Line.strip(text).equals(text)) {
			put(fields, names, value);
			return;
		}
		boolean whole = association == names.size();
		if (whole && path.shape() instanceof Shape.ToOne reference && !reference.association().isToId()) {
			put(fields, names, value);
			return;
		}
		Map<String, @Nullable Object> reference = objectAt(fields, names.subList(0, association));
		List<String> inner = whole ? List.of(CellPath.ID) : names.subList(association, names.size());
		put(reference, inner, text);
		PaddedReference.note(reference, inner, Line.strip(text));
	}

	private static void put(Map<String, @Nullable Object> fields, List<String> path, @Nullable Object value) {
		objectAt(fields, path.subList(0, path.size() - 1)).put(path.get(path.size() - 1), value);
	}

	@SuppressWarnings("unchecked")
	private static Map<String, @Nullable Object> objectAt(Map<String, @Nullable Object> fields, List<String> path) {
		Map<String, @Nullable Object> owner = fields;
		for (String name : path) {
			owner = (Map<String, @Nullable Object>) Objects
				.requireNonNull(owner.computeIfAbsent(name, (key) -> new LinkedHashMap<>()));
		}
		return owner;
	}

	/** Fails if any cell could not be read. */
	void finish() {
		this.problems.throwIfAny();
	}

	private void problem(int line, Column column, String problem) {
		problem(line, column.path().toString(), this.names.model() + ", field " + column.path() + ": " + problem);
	}

	private void problem(int line, @Nullable String field, String problem) {
		this.problems.add(() -> new DatasetException(Reason.BAD_FILE, "line " + line + ": " + problem,
				this.names.model().label(), null, field, null));
	}

	private record Column(int index, String header, CellPath path, CellReader reader) {
	}

}
