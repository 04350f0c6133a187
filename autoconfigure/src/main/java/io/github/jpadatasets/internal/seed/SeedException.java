package io.github.jpadatasets.internal.seed;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Seeding failed, and the application must not start.
 */
final class SeedException extends DatasetException {

	private static final long serialVersionUID = 1L;

	private final String files;

	private final String reason;

	private final String action;

	private String outcome = "Nothing was changed.";

	SeedException(String files, String reason, String action, @Nullable DatasetException cause) {
		super("Seeding from " + files + " failed: " + reason, (cause != null) ? cause.getModel() : null,
				(cause != null) ? cause.getKey() : null, (cause != null) ? cause.getField() : null, cause);
		this.files = files;
		this.reason = reason;
		this.action = action;
	}

	/** Takes note of the persistence units whose files were committed before. */
	SeedException after(List<String> units) {
		if (!units.isEmpty()) {
			this.outcome = "Only the files of these persistence units were committed: " + Texts.list(units) + ".";
		}
		return this;
	}

	String outcome() {
		return this.outcome;
	}

	String files() {
		return this.files;
	}

	String reason() {
		return this.reason;
	}

	String action() {
		return this.action;
	}

}
