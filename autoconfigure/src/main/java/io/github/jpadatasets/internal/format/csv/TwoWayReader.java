package io.github.jpadatasets.internal.format.csv;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.internal.format.csv.Spelling.Way;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Reads all numbers or dates of a column in one way. {@code 1,234} alone has two
 * readings, but only one beside {@code 0,5}.
 */
final class TwoWayReader implements CellReader {

	private final Spelling spelling;

	/** For each way, the first cell that fits no other. */
	private final Map<Way, Cell> proofs = new EnumMap<>(Way.class);

	private @Nullable Cell ambiguous;

	private Way way = Way.AMERICAN;

	TwoWayReader(Spelling spelling) {
		this.spelling = spelling;
	}

	@Override
	public void see(String cell, int line) {
		String text = Line.strip(cell);
		Object american = this.spelling.read(text, Way.AMERICAN);
		Object european = this.spelling.read(text, Way.EUROPEAN);
		if ((american == null) != (european == null)) {
			this.proofs.putIfAbsent((american != null) ? Way.AMERICAN : Way.EUROPEAN, new Cell(text, line));
		}
		else if (this.ambiguous == null && american != null && !american.equals(european)) {
			this.ambiguous = new Cell(text, line);
		}
	}

	@Override
	public @Nullable Doubt decide() {
		List<Cell> found = this.proofs.values().stream().sorted(Comparator.comparingInt(Cell::line)).toList();
		if (found.size() > 1) {
			return found.get(1)
				.doubt("is spelled in another way than " + found.get(0) + ". Spell the whole column in one way.");
		}
		Way proven = this.proofs.keySet().stream().findFirst().orElse(null);
		Way preferred = this.spelling.preferred();
		this.way = (proven != null) ? proven : Objects.requireNonNullElse(preferred, Way.AMERICAN);
		if (this.ambiguous == null || (proven == null) != (preferred == null)
				|| (proven != null && proven == preferred)) {
			return null;
		}
		return this.ambiguous.doubt("may be " + this.spelling.read(this.ambiguous.text(), Way.AMERICAN) + " or "
				+ this.spelling.read(this.ambiguous.text(), Way.EUROPEAN) + ", and "
				+ ((proven == null) ? "no other cell of the column tells. " + this.spelling.advice() : found.get(0)
						+ " contradicts " + Advice.option("CsvOptions.locale") + ". Correct one of them."));
	}

	@Override
	public @Nullable Object read(String cell) {
		String text = Line.strip(cell);
		if (text.isEmpty()) {
			return null;
		}
		Object value = this.spelling.read(text, this.way);
		return (value != null) ? value : this.spelling.otherwise(text);
	}

	private record Cell(String text, int line) {

		Doubt doubt(String problem) {
			return new Doubt(this.line, Json.show(this.text) + " " + problem);
		}

		@Override
		public String toString() {
			return Json.show(this.text) + " on line " + this.line;
		}

	}

}
