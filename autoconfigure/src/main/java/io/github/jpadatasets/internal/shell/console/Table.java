package io.github.jpadatasets.internal.shell.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.internal.support.Texts;

/**
 * Lines up cells under headings. Numbers stand to the right, with thousands separated.
 */
public final class Table {

	private final List<List<?>> rows = new ArrayList<>();

	public Table(String... headings) {
		this.rows.add(List.of(headings));
	}

	public Table row(Object... cells) {
		this.rows.add(List.of(cells));
		return this;
	}

	@Override
	public String toString() {
		int[] widths = IntStream.range(0, this.rows.get(0).size()).map(this::width).toArray();
		return this.rows.stream().map((row) -> line(row, widths)).collect(Collectors.joining("\n"));
	}

	private int width(int column) {
		return this.rows.stream().mapToInt((row) -> text(row.get(column)).length()).max().orElse(0);
	}

	private String line(List<?> row, int[] widths) {
		List<?> last = this.rows.get(this.rows.size() - 1);
		StringJoiner line = new StringJoiner("  ");
		for (int column = 0; column < widths.length; column++) {
			String text = text(row.get(column));
			String padding = " ".repeat(widths[column] - text.length());
			line.add((last.get(column) instanceof Number) ? padding + text : text + padding);
		}
		return line.toString().stripTrailing();
	}

	private static String text(Object cell) {
		return (cell instanceof Number number) ? String.format(Locale.ROOT, "%,d", number.longValue())
				: Texts.printable(cell.toString());
	}

}
