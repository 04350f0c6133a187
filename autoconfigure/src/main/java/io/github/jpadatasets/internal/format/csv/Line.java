package io.github.jpadatasets.internal.format.csv;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;

/**
 * One row of a sheet, as text.
 *
 * @param number the line of the file on which it starts
 * @param cells its cells
 */
record Line(int number, List<String> cells) {

	/** Returns a cell without the spaces around it, non-breaking ones included. */
	static String strip(String cell) {
		int start = 0;
		int end = cell.length();
		while (start < end && isSpace(cell.charAt(start))) {
			start++;
		}
		while (start < end && isSpace(cell.charAt(end - 1))) {
			end--;
		}
		return cell.substring(start, end);
	}

	private static boolean isSpace(char character) {
		return Character.isWhitespace(character) || Character.isSpaceChar(character);
	}

	static boolean isBlank(String cell) {
		return strip(cell).isEmpty();
	}

	static DatasetException failure(int number, String problem) {
		return new DatasetException(Reason.BAD_FILE, "line " + number + ": " + problem);
	}

	DatasetException failure(String problem) {
		return failure(this.number, problem);
	}

	/** Returns the cells that are not blank. */
	List<String> filled() {
		return this.cells.stream().filter((cell) -> !isBlank(cell)).toList();
	}

}
