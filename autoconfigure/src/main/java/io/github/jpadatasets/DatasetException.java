package io.github.jpadatasets;

import java.util.List;
import java.util.Objects;

import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A dump or load failed. The message says what went wrong, where, and what to do. The
 * same is available as data, so that no caller has to parse it: {@link #getReason()}
 * gives the kind of failure, and {@link #getProblems()} each thing that is wrong, with
 * its place.
 */
public class DatasetException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final Reason reason;

	private final transient @Nullable List<Problem> problems;

	private final @Nullable String model;

	private final transient @Nullable Object key;

	private final @Nullable String field;

	/**
	 * Create a failure that concerns no particular row.
	 * @param message what went wrong and what to do
	 */
	public DatasetException(String message) {
		this(message, null);
	}

	/**
	 * Create a failure that concerns no particular row.
	 * @param message what went wrong and what to do
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(String message, @Nullable Throwable cause) {
		this(message, null, null, null, cause);
	}

	/**
	 * Create a failure at a known place.
	 * @param message what went wrong and what to do; control characters other than line
	 * feeds are escaped
	 * @param model the model's label, if known
	 * @param key the row's id as a dump writes it, if known
	 * @param field the field's name, if known
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(String message, @Nullable String model, @Nullable Object key, @Nullable String field,
			@Nullable Throwable cause) {
		this(Reason.OTHER, message, model, key, field, cause);
	}

	/**
	 * Create a failure of a known kind that concerns no particular row.
	 * @param reason the kind of failure
	 * @param message what went wrong and what to do
	 */
	public DatasetException(Reason reason, String message) {
		this(reason, message, null);
	}

	/**
	 * Create a failure of a known kind that concerns no particular row.
	 * @param reason the kind of failure
	 * @param message what went wrong and what to do
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(Reason reason, String message, @Nullable Throwable cause) {
		this(reason, message, null, null, null, cause);
	}

	/**
	 * Create a failure of a known kind at a known place.
	 * @param reason the kind of failure
	 * @param message what went wrong and what to do
	 * @param model the model's label, if known
	 * @param key the row's id as a dump writes it, if known
	 * @param field the field's name, if known
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(Reason reason, String message, @Nullable String model, @Nullable Object key,
			@Nullable String field, @Nullable Throwable cause) {
		this(reason, message, List.of(new Problem(Texts.printableLines(message), model, key, field)), cause);
	}

	/**
	 * Create a failure that lists its problems. Its place is that of the first one.
	 * @param reason the kind of failure
	 * @param message the whole text, which names the problems too
	 * @param problems the things that are wrong
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(Reason reason, String message, List<Problem> problems, @Nullable Throwable cause) {
		super(Texts.printableLines(message), cause);
		this.reason = reason;
		this.problems = problems.isEmpty() ? null : List.copyOf(problems);
		this.model = problems.isEmpty() ? null : problems.get(0).model();
		this.key = problems.isEmpty() ? null : problems.get(0).key();
		this.field = problems.isEmpty() ? null : problems.get(0).field();
	}

	/**
	 * Return the kind of failure.
	 * @return the reason; later releases may add constants
	 */
	public Reason getReason() {
		// One that an earlier release serialized has none.
		return Objects.requireNonNullElse(this.reason, Reason.OTHER);
	}

	/**
	 * Return each thing that is wrong. Where the message cuts a long list short, this has
	 * the problems that the message names.
	 * @return at least one problem
	 */
	public List<Problem> getProblems() {
		return (this.problems != null) ? this.problems
				: List.of(new Problem(String.valueOf(getMessage()), this.model, this.key, this.field));
	}

	/**
	 * Return the conflicts of a merge that failed for them, also where this failure only
	 * passes a {@link MergeConflictException} on.
	 * @return the unsettled conflicts, up to 100,000 or as many as fit into a few
	 * megabytes; empty for any other failure
	 */
	public List<MergeConflict> getConflicts() {
		return (getCause() instanceof DatasetException cause) ? cause.getConflicts() : List.of();
	}

	/**
	 * Return the model that the failure concerns.
	 * @return its label, or {@code null}
	 */
	public @Nullable String getModel() {
		return this.model;
	}

	/**
	 * Return the row that the failure concerns.
	 * @return its id as a dump writes it, or {@code null}
	 */
	public @Nullable Object getKey() {
		return this.key;
	}

	/**
	 * Return the field that the failure concerns.
	 * @return its name as a dump writes it, or {@code null}
	 */
	public @Nullable String getField() {
		return this.field;
	}

	/**
	 * The kinds of failure.
	 */
	public enum Reason {

		/**
		 * A dump, signature or snapshot is malformed, damaged, or does not fit the
		 * models.
		 */
		BAD_FILE,

		/**
		 * The call is wrong: an unknown dataset, model or snapshot, or a bad spec or
		 * option.
		 */
		BAD_REQUEST,

		/** The application's declarations, properties or dependencies are wrong. */
		BAD_CONFIGURATION,

		/**
		 * The mapping, the database or its version is one that the library cannot serve.
		 */
		UNSUPPORTED,

		/** The schema differs from the one that the dump or the mapping was made for. */
		DRIFT,

		/** A limit or safeguard refused the work, such as the most rows to delete. */
		GUARD,

		/**
		 * The rows would break a foreign key, a unique constraint or another rule on
		 * data.
		 */
		CONSTRAINT,

		/**
		 * A lock was not granted in time, or the work lost a deadlock. Trying again may
		 * help.
		 */
		LOCK_TIMEOUT,

		/** The work was interrupted. */
		CANCELLED,

		/**
		 * The database failed or refused for another cause, such as a missing privilege.
		 */
		DATABASE,

		/**
		 * The connection was lost during the commit, so the load may have been committed
		 * or not. The message says how to find out.
		 */
		OUTCOME_UNKNOWN,

		/** A file, a stream or the storage of snapshots could not be read or written. */
		IO,

		/** Anything else, such as a failure in the application's own callback. */
		OTHER,

		/** A merge has {@linkplain DatasetException#getConflicts() conflicts}. */
		CONFLICT

	}

	/**
	 * One thing that is wrong, with its place as far as it is known.
	 *
	 * @param message what is wrong and what to do
	 * @param model the model's label
	 * @param key the row's id as a dump writes it
	 * @param field the field's name as a dump writes it
	 */
	public record Problem(String message, @Nullable String model, @Nullable Object key, @Nullable String field) {
	}

}
