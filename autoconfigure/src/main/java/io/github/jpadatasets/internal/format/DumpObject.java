package io.github.jpadatasets.internal.format;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * One object of a dump, in plain values. One that has an origin may hold {@link Scalar}s
 * too.
 *
 * @param model its label, as written
 * @param key its id, or {@link #NO_ID}
 * @param exact whether the row is of this very class and not of a subclass
 * @param fields its fields
 * @param origin where it stands, if a person wrote it
 */
public record DumpObject(String model, Object key, boolean exact, Map<String, @Nullable Object> fields,
		@Nullable Origin origin) {

	/** What an object has as its id if the file gives it none. */
	public static final Object NO_ID = NoId.INSTANCE;

	public DumpObject(String model, Object key, boolean exact, Map<String, @Nullable Object> fields) {
		this(model, key, exact, fields, null);
	}

	public boolean hasId() {
		return !NO_ID.equals(this.key);
	}

	/** Returns whether it has an id, and can hold neither names nor scalars. */
	public boolean mayBePlain() {
		return hasId() && (this.origin == null || (!this.origin.standalone() && this.origin.file() == null
				&& !Scalar.isIn(this.key) && !Scalar.isIn(this.fields)));
	}

	/** Returns the name by which other rows refer to it. */
	public @Nullable String name() {
		return (this.origin != null) ? this.origin.name() : null;
	}

	public DumpObject withFields(Map<String, @Nullable Object> others) {
		return new DumpObject(this.model, this.key, this.exact, others, this.origin);
	}

	private enum NoId {

		INSTANCE;

		@Override
		public String toString() {
			return "without an id";
		}

	}

}
