package io.github.jpadatasets.internal.format;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The top-level keys of one file, which mean the same in JSON and YAML. A dump has its
 * rows under {@code objects}, and a fixture under the labels of their models.
 */
public final class TopLevel {

	private static final List<String> DUMP_KEYS = List.of("version", "specs", "objects");

	private final Set<String> seen = new HashSet<>();

	private final DumpHandler handler;

	private final Function<String, DatasetException> invalid;

	private boolean fixture;

	/**
	 * Starts a file.
	 * @param invalid makes the error for a problem at the reader's place
	 */
	public TopLevel(DumpHandler handler, Function<String, DatasetException> invalid) {
		this.handler = handler;
		this.invalid = invalid;
	}

	public Key next(String name) {
		if (!this.seen.add(name)) {
			throw this.invalid.apply("Duplicate key " + Json.show(name) + "."
					+ (name.contains(".") ? " Put all of a model's rows under one." : ""));
		}
		Key key = switch (name) {
			case "version" -> Key.VERSION;
			case "specs" -> Key.SPECS;
			case "objects" -> Key.OBJECTS;
			case "$schema" -> Key.IGNORED;
			default -> (name.indexOf('.') > 0) ? Key.MODEL : name.matches("(_|\\.|x-).*") ? Key.ANCHORS : Key.EXTRA;
		};
		this.fixture |= key == Key.MODEL;
		if (this.fixture && this.seen.contains("objects")) {
			throw this.invalid
				.apply("The file has both \"objects\" and rows under a model's label. Use one of the two.");
		}
		if (key == Key.EXTRA && !this.handler.accepts(name)) {
			throw unknown(name);
		}
		return key;
	}

	public DatasetException unknown(String name) {
		return this.invalid.apply("The dump has the unknown key " + Json.show(name) + "."
				+ Texts.suggest(name, DUMP_KEYS)
				+ (this.seen.contains("objects") ? "" : " A fixture has its rows under labels such as shop.customer."));
	}

	public void checkVersion(@Nullable Object version) {
		if (!String.valueOf(version).matches("1(\\.0+)?")) {
			throw this.invalid
				.apply("The dump has the unknown version " + Json.show(version) + ". This release reads version 1.");
		}
	}

	/** Fails before a spec is added to as many as the limits allow. */
	public void requireRoom(List<?> specs, Limits limits) {
		if (specs.size() == limits.specs()) {
			throw this.invalid
				.apply("The dump has more than " + Texts.count(limits.specs(), "spec") + "." + Limits.raise("specs"));
		}
	}

	public void requireWhole() {
		for (String name : this.fixture ? List.<String>of() : DUMP_KEYS) {
			if (!this.seen.contains(name)) {
				throw new DatasetException(Reason.BAD_FILE, "The dump has no \"" + name
						+ "\". A dump has \"version\", \"specs\" and \"objects\", and a fixture at least one model.");
			}
		}
	}

	/** Returns the error for a model's value that holds no rows. */
	public DatasetException notRows(String label) {
		return this.invalid
			.apply(Texts.shorten(label) + " must hold named rows, or a list of rows. For no rows, write [].");
	}

	public DatasetException notARow(String label, @Nullable String name) {
		return this.invalid.apply(((name != null) ? "The row " + Json.show(name) : "A row") + " of "
				+ Texts.shorten(label) + " is not an object of fields."
				+ ((name != null) ? " A model holds names, each with its fields, or {} for none." : ""));
	}

	/**
	 * Returns a fixture's row as an object. Its id is {@code pk}, or {@code $pk} where
	 * the model has a field of the first name.
	 */
	public DumpObject row(String label, Map<String, @Nullable Object> entries, Origin origin) {
		Map<String, @Nullable Object> fields = new LinkedHashMap<>(entries);
		Object id = fields.remove(fields.containsKey("$pk") ? "$pk" : "pk");
		return new DumpObject(label, Objects.requireNonNullElse(id, DumpObject.NO_ID), isExact(fields.remove("$exact")),
				fields, origin);
	}

	public boolean isExact(@Nullable Object flag) {
		try {
			return DumpFlags.isSet("exact", Scalar.replaceAll(flag, Scalar::asJson));
		}
		catch (DatasetException ex) {
			throw this.invalid.apply(String.valueOf(ex.getMessage()));
		}
	}

	/**
	 * What a key holds.
	 */
	public enum Key {

		VERSION, SPECS, OBJECTS, MODEL, EXTRA, IGNORED,

		/** Values that only YAML's aliases refer to. */
		ANCHORS

	}

}
