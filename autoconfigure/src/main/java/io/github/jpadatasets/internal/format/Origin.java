package io.github.jpadatasets.internal.format;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Where an object stands in a file that a person wrote.
 *
 * @param file the file's name, where several load as one dump
 * @param line its first line, from 1; 0 if that is not known
 * @param name the name by which other rows refer to it
 * @param standalone whether it is a row of a fixture or a spreadsheet, which needs no
 * spec and must be its file's only one with its id
 * @param fieldLines the line of each field that stands on another than the first
 */
public record Origin(@Nullable String file, int line, @Nullable String name, boolean standalone,
		Map<String, Integer> fieldLines) {

	/** An object of a dump that says nothing of its place. */
	public static final Origin UNKNOWN = ofObject(0);

	/** Returns the origin of an object in a dump's own shape, or in Django's. */
	public static Origin ofObject(int line) {
		return new Origin(null, line, null, false, Map.of());
	}

	/** Returns the origin of a standalone row without a name. */
	public static Origin ofRow(int line) {
		return new Origin(null, line, null, true, Map.of());
	}

	public Origin inFile(String fileName) {
		return new Origin(fileName, this.line, this.name, this.standalone, this.fieldLines);
	}

	/** Returns what a message about the object or one of its fields starts with. */
	public String place(@Nullable String field) {
		int number = this.fieldLines.entrySet()
			.stream()
			.filter((entry) -> Texts.snakeCase(entry.getKey()).equals(field) || entry.getKey().equals(field))
			.map(Map.Entry::getValue)
			.findFirst()
			.orElse(this.line);
		String place = Stream.of(this.file, (number > 0) ? "line " + number : null)
			.filter(Objects::nonNull)
			.collect(Collectors.joining(", "));
		return place.isEmpty() ? "" : place + ": ";
	}

}
