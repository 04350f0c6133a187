package io.github.jpadatasets.internal.load.report;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * A row as messages and listeners name it.
 *
 * @param model its model's label, or its table's name
 * @param key its id, as a dump writes it
 * @param origin where it stands, if a person wrote it
 * @param idIsGiven whether the file has that id, so that it tells a reader anything
 */
public record RowName(String model, Object key, @Nullable Origin origin, boolean idIsGiven) {

	public RowName(String model, Object key) {
		this(model, key, null, true);
	}

	public DatasetException failure(@Nullable String field, String problem) {
		return failure(Reason.CONSTRAINT, field, problem);
	}

	public DatasetException failure(Reason reason, @Nullable String field, String problem) {
		return new DatasetException(reason,
				place(field) + title() + ((field != null) ? ", field " + field : "") + ": " + problem, this.model,
				knownAs(), field, null);
	}

	/** Returns what a message about the row starts with, such as its line. */
	public String place(@Nullable String field) {
		return (this.origin != null) ? this.origin.place(field) : "";
	}

	/** Returns the place as it stands inside a sentence, with a leading space. */
	public String where() {
		return place(null).replaceFirst("^(.+): $", " in $1");
	}

	/** Returns what the file calls the row: its name, else its id. */
	public @Nullable Object knownAs() {
		if (this.origin != null && this.origin.name() != null) {
			return this.origin.name();
		}
		return !this.idIsGiven ? null : (this.key instanceof Scalar scalar) ? scalar.asJson() : this.key;
	}

	/** Returns the model, with the name or id if the file has one. */
	public String title() {
		return (knownAs() != null) ? this.model + " " + Json.show(knownAs()) : this.model;
	}

	@Override
	public String toString() {
		return (knownAs() != null) ? title() : this.model + where();
	}

}
