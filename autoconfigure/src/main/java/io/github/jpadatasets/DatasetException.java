package io.github.jpadatasets;

import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A dump or load failed. The message says what went wrong, where, and what to do; the
 * place is also available as data, as far as it is known.
 */
public class DatasetException extends RuntimeException {

	private static final long serialVersionUID = 1L;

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
	 * @param key the row's key as a dump writes it, if known
	 * @param field the field's name, if known
	 * @param cause the underlying failure, if any
	 */
	public DatasetException(String message, @Nullable String model, @Nullable Object key, @Nullable String field,
			@Nullable Throwable cause) {
		super(Texts.printableLines(message), cause);
		this.model = model;
		this.key = key;
		this.field = field;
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
	 * @return its key as a dump writes it, or {@code null}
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

}
