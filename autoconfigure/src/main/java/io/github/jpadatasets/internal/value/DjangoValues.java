package io.github.jpadatasets.internal.value;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Django writes the values of its PostgreSQL fields as JSON inside a string.
 */
final class DjangoValues {

	private static final Pattern RANGE = Pattern.compile(".*(?<!multi)range\"?");

	private static final Pattern HSTORE = Pattern.compile("(.*[.\"])?hstore\"?");

	private DjangoValues() {
	}

	/** Returns the elements of an array, which may be inside a string. */
	static List<?> elementsOf(Object plain) {
		if (((plain instanceof String text) ? parse(text, "[") : plain) instanceof List<?> elements) {
			return elements;
		}
		throw BadValue.of(plain, "is not an array");
	}

	/**
	 * Refuses a range or an hstore in Django's spelling, which the database would refuse
	 * without naming the row.
	 */
	static void refuseAsText(String text, ColumnType column) {
		if (!text.startsWith("{")) {
			return;
		}
		boolean range = RANGE.matcher(column.sql()).matches();
		if ((range || HSTORE.matcher(column.sql()).matches()) && parse(text, "{") instanceof Map<?, ?>) {
			throw BadValue.of(text, "is Django's spelling of " + (range ? "a range" : "an hstore")
					+ ", which is not read. Write it as PostgreSQL does, such as " + (range ? "[1,5)" : "key=>value"));
		}
	}

	private static @Nullable Object parse(String text, String start) {
		try {
			return text.startsWith(start) ? Json.parse(text) : null;
		}
		catch (JacksonException ex) {
			return null;
		}
	}

}
