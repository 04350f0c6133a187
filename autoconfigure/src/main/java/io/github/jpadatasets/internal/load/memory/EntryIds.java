package io.github.jpadatasets.internal.load.memory;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Converts between the ids of a hierarchy and their text in entries.
 *
 * @param hierarchy the hierarchy
 * @param layout the database, with times read as they are stored
 */
record EntryIds(Hierarchy hierarchy, BoundSchema layout) {

	private static final int LONGEST = 400;

	static EntryIds of(Hierarchy hierarchy, UnitSession session) {
		return new EntryIds(hierarchy, EntryContent.layoutFor(session));
	}

	/** Returns what stands for the source id of an object that has none. */
	static String ofNaturalKey(long digest) {
		return "#" + Long.toHexString(digest);
	}

	/** Returns the condition that a source id is a real one. */
	static String isId(String column) {
		return column + " not like '#%'";
	}

	/** Returns the text of an id whose columns come first among the values. */
	String write(@Nullable Object[] values) {
		Object plain = this.layout.plainId(this.hierarchy, values);
		String text = (plain instanceof Long number) ? number.toString() : Json.write(plain);
		if (text.length() > LONGEST) {
			throw new RowName(this.hierarchy.root().label(), plain).failure(Reason.UNSUPPORTED, "pk",
					"a merge remembers ids of up to " + LONGEST + " characters. Use "
							+ Advice.option("LoadOptions.base", "FILE") + " without a name.");
		}
		return text;
	}

	Row read(String text) {
		Row row = new Row(this.hierarchy.idSlots().size());
		try {
			this.layout.key(this.hierarchy).read(Json.parse(text), row);
			return row;
		}
		catch (BadValue ex) {
			throw new DatasetException(Reason.DRIFT,
					"The merge remembers an id of " + this.hierarchy + " that no longer fits: " + ex.getMessage()
							+ ". Start over with " + Advice.option("LoadOptions.forget") + ".",
					this.hierarchy.root().label(), null, "pk", null);
		}
	}

	/** Returns whether the text is the column's number, so that SQL can convert it. */
	boolean areNumbers() {
		Slot first = this.hierarchy.idSlots().get(0);
		return this.hierarchy.key() instanceof Shape.Value && this.layout.type(first).kind() == ColumnType.Kind.INTEGER
				&& (first.type().javaType() == Long.class || first.type().javaType() == Integer.class)
				&& first.type().constants().isEmpty();
	}

}
