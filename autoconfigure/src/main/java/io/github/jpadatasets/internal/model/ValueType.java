package io.github.jpadatasets.internal.model;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * What the mapping says about the values of one column. The column's own type, from the
 * catalogue, has the last word on how they travel.
 *
 * @param declared the attribute's Java type
 * @param asStored whether a converter, transformer or user type stands between attribute
 * and column, so that the Java type says nothing about the stored value
 * @param constants what is stored for each constant of an enum
 * @param element the type of an array's elements
 * @param lob whether the attribute is mapped as a large object
 * @param converter converts between the attribute's values and the column's
 * @param bound the Java type that Hibernate hands to the database; {@code Object} if
 * unknown
 * @param timestamps how the application reads a date with a time, if that is what it is
 * @param members the attributes of an embeddable that is stored in this one column
 */
public record ValueType(Class<?> declared, boolean asStored, Map<String, Object> constants, @Nullable ValueType element,
		Lob lob, @Nullable Conversion converter, Class<?> bound, @Nullable TimestampMapping timestamps,
		List<JsonMember> members) {

	/** The type of a column that no attribute describes. */
	public static final ValueType STORED = storedAs(Object.class);

	public ValueType(Class<?> declared, boolean asStored, Map<String, Object> constants, @Nullable ValueType element,
			Lob lob, @Nullable Conversion converter) {
		this(declared, asStored, constants, element, lob, converter, Object.class, null, List.of());
	}

	/**
	 * Returns the type of a column that no attribute describes, and that likely holds
	 * this.
	 */
	public static ValueType storedAs(Class<?> bound) {
		return new ValueType(Object.class, true, Map.of(), null, Lob.NONE, null, bound, null, List.of());
	}

	/**
	 * Returns the Java type of the stored values, or {@code Object} if only the column
	 * can tell.
	 */
	public Class<?> javaType() {
		return this.asStored ? Object.class : this.declared;
	}

	/** Returns the type of the values as the application sees them. */
	public ValueType asDeclared() {
		return new ValueType(this.declared, false, this.constants, this.element, Lob.NONE, null);
	}

	/**
	 * The kinds of large object.
	 */
	public enum Lob {

		NONE, TEXT, BINARY

	}

}
