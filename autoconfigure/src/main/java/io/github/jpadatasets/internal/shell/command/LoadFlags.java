package io.github.jpadatasets.internal.shell.command;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.support.Json;

/**
 * The options of every command that loads, and what they mean to the API.
 */
final class LoadFlags {

	static final Option DRY_RUN = Option.flag("dry-run", "Do the whole load and roll it back");

	static final Option DIFF = Option.flag("diff", "List the rows that change");

	static final Option EXIT_CODE = Option.flag("exit-code", "Exit with 3 if anything changes or would change");

	static final Option EXPECT = Option.text("expect", "FINGERPRINT",
			"Fail unless the changes are those of the dry run that printed this");

	static final Option UNDO_FILE = Option.file("undo-file",
			"Write a new file that undoes the changes when it is loaded");

	private static final Option MAX_DELETES = Option.count("max-deletes",
			"Fail if more than N rows would be deleted, cascades included");

	private static final Option NO_CASCADE = Option.flag("no-cascade",
			"Fail if a cascade would delete or change other rows");

	private static final Option STAY_IN_FILTER = Option.flag("stay-in-filter",
			"Fail if a stored row outside the filters would be updated");

	private static final Option NO_DELETE = Option.flag("no-delete", "Skip the deletions");

	private static final Option DISABLE_TRIGGERS = Option.flag("disable-triggers",
			"Turn the tables' triggers off for the load (PostgreSQL, as their owner)");

	private static final Option BULK = Option.flag("bulk",
			"Fill empty tables first, then make their foreign keys and indexes (PostgreSQL, as their owner)");

	private static final Option ALLOW_MASKED = Option.flag("allow-masked",
			"Accept masked data, which replaces the stored values");

	private static final Option IGNORE_NONEXISTENT = Option
		.flag("ignorenonexistent", "Skip unknown fields and models, with a warning")
		.withShortName('i');

	private static final Option RENAME = Option
		.text("rename", "OLD=NEW", "Read app.model as app.model, or app.model.field as field")
		.repeated();

	private static final Option RENAME_VALUE = Option
		.text("rename-value", "LABEL.FIELD.OLD=NEW", "Read an enum constant or other value of a field as another")
		.repeated();

	private static final Option DEFAULT = Option
		.text("default", "LABEL.FIELD=VALUE", "Give a field a value in rows that have none yet")
		.repeated();

	static final List<Option> ALL = List.of(DRY_RUN, DIFF, EXIT_CODE, EXPECT, UNDO_FILE, MAX_DELETES, NO_CASCADE,
			STAY_IN_FILTER, NO_DELETE, DISABLE_TRIGGERS, BULK, ALLOW_MASKED, IGNORE_NONEXISTENT, RENAME, RENAME_VALUE,
			DEFAULT, Invocation.UNIT, Invocation.VERBOSITY, Invocation.FORMAT);

	/** Those that are not about reading a file. */
	static final List<Option> FOR_DELETING = List.of(DRY_RUN, DIFF, EXIT_CODE, EXPECT, UNDO_FILE, MAX_DELETES,
			NO_CASCADE, DISABLE_TRIGGERS, Invocation.UNIT, Invocation.VERBOSITY, Invocation.FORMAT);

	private LoadFlags() {
	}

	static LoadOptions toOptions(Arguments arguments) {
		LoadOptions options = MergeFlags.addTo(LoadOptions.defaults(), arguments).renames(arguments.values(RENAME));
		for (Map.Entry<String, String> rename : pairs(arguments, RENAME_VALUE).entrySet()) {
			options = options.renameValue(rename.getKey(), rename.getValue());
		}
		for (Map.Entry<String, String> value : pairs(arguments, DEFAULT).entrySet()) {
			options = options.defaultValue(value.getKey(), value.getValue());
		}
		if (arguments.has(DRY_RUN)) {
			options = options.dryRun();
		}
		if (arguments.has(NO_CASCADE)) {
			options = options.noCascade();
		}
		if (arguments.has(STAY_IN_FILTER)) {
			options = options.stayInFilter();
		}
		if (arguments.has(NO_DELETE)) {
			options = options.noDelete();
		}
		if (arguments.has(DISABLE_TRIGGERS)) {
			options = options.disableTriggers();
		}
		if (arguments.has(BULK)) {
			options = options.bulk();
		}
		if (arguments.has(ALLOW_MASKED)) {
			options = options.allowMasked();
		}
		if (arguments.has(IGNORE_NONEXISTENT)) {
			options = options.ignoreNonexistent();
		}
		options = arguments.value(EXPECT).map(options::expect).orElse(options);
		options = arguments.value(UNDO_FILE).map(LoadFlags::undoFile).map(options::undoFile).orElse(options);
		options = arguments.value(Invocation.UNIT).map(options::unit).orElse(options);
		return arguments.count(MAX_DELETES).map(options::maxDeletes).orElse(options);
	}

	private static Path undoFile(String name) {
		if (name.equals(FileNames.STANDARD_STREAM)) {
			throw new DatasetUsageException(
					UNDO_FILE + " takes the name of a new file, which must be on disk before the commit.");
		}
		return FileNames.toPath(name);
	}

	/** Splits each value at its first equals sign. */
	static Map<String, String> pairs(Arguments arguments, Option option) {
		Map<String, String> pairs = new LinkedHashMap<>();
		for (String text : arguments.values(option)) {
			String[] pair = text.split("=", 2);
			if (pair.length != 2) {
				throw new DatasetUsageException(
						"--" + option.name() + " takes " + option.placeholder() + ", not " + Json.show(text) + ".");
			}
			String other = pairs.put(pair[0], pair[1]);
			if (other != null && !other.equals(pair[1])) {
				throw new DatasetUsageException("--" + option.name() + " gives " + Json.show(pair[0]) + " both "
						+ Json.show(other) + " and " + Json.show(pair[1]) + ".");
			}
		}
		return pairs;
	}

}
