package io.github.jpadatasets.internal.service;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.load.memory.MemorySchema;
import org.jspecify.annotations.Nullable;

/**
 * What the application's properties say about every load.
 *
 * @param enabled whether it may load at all
 * @param defaults the values of options that a load does not set; its allowed models
 * always hold
 * @param memorySchema when the table of merges is created
 * @param unknown the properties that mean nothing
 */
public record LoadPolicy(boolean enabled, LoadOptions defaults, MemorySchema memorySchema, UnknownProperties unknown) {

	public LoadPolicy(boolean enabled, LoadOptions defaults) {
		this(enabled, defaults, MemorySchema.EMBEDDED, new UnknownProperties(List.of(), List.of()));
	}

	public LoadPolicy with(MemorySchema schema, UnknownProperties found) {
		return new LoadPolicy(this.enabled, this.defaults, schema, found);
	}

	LoadOptions complete(LoadOptions options) {
		CsvOptions csv = fill(options.getCsv(), this.defaults.getCsv(), CsvOptions::getEncoding, CsvOptions::encoding);
		csv = fill(csv, this.defaults.getCsv(), CsvOptions::getLocale, CsvOptions::locale);
		csv = fill(csv, this.defaults.getCsv(), CsvOptions::getDateFormat, CsvOptions::dateFormat);
		return withRenames(withoutRenames(options.csv(csv)));
	}

	/** Completes the options for a dump that has today's names. */
	LoadOptions withoutRenames(LoadOptions options) {
		if (!this.enabled) {
			throw new DatasetException(Reason.GUARD,
					"Loading is turned off in this application: datasets.load.enabled is false.");
		}
		if (!this.unknown.misspeltGuards().isEmpty()) {
			throw new DatasetException(Reason.BAD_CONFIGURATION, String.join(" ", this.unknown.misspeltGuards())
					+ " Nothing is loaded while a guard's name seems misspelt: correct or remove the property.");
		}
		LoadOptions result = fill(options, LoadOptions::getMaxDeletes, LoadOptions::maxDeletes);
		result = this.defaults.isNoCascade() ? result.noCascade() : result;
		result = this.defaults.isStayInFilter() ? result.stayInFilter() : result;
		result = this.defaults.isAllowMasked() ? result.allowMasked() : result;
		result = fill(result, LoadOptions::getLockTimeout, LoadOptions::lockTimeout);
		result = fill(result, LoadOptions::getTimeZone, LoadOptions::timeZone);
		result = fill(result, LoadOptions::getUndoDirectory, LoadOptions::undoDirectory);
		return fill(result, LoadOptions::getMoveGenerators, LoadOptions::moveGenerators);
	}

	/**
	 * Adds the application's renames for the old names that the load does not rename
	 * itself.
	 */
	LoadOptions withRenames(LoadOptions options) {
		LoadOptions result = options;
		for (Map.Entry<String, String> rename : this.defaults.getRenames().entrySet()) {
			if (options.getRenames().keySet().stream().noneMatch(rename.getKey()::equalsIgnoreCase)) {
				result = result.rename(rename.getKey(), rename.getValue());
			}
		}
		return result;
	}

	private <T> LoadOptions fill(LoadOptions options, Function<LoadOptions, @Nullable T> getter,
			BiFunction<LoadOptions, T, LoadOptions> setter) {
		return fill(options, this.defaults, getter, setter);
	}

	private static <O, T> O fill(O options, O defaults, Function<O, @Nullable T> getter, BiFunction<O, T, O> setter) {
		T fallback = getter.apply(defaults);
		return (getter.apply(options) == null && fallback != null) ? setter.apply(options, fallback) : options;
	}

	List<List<String>> allowedModels(LoadOptions options) {
		return Stream.of(this.defaults, options).flatMap((each) -> Stream.ofNullable(each.getAllowedModels())).toList();
	}

	/**
	 * A message for each name under {@code datasets.load} that binds to nothing.
	 *
	 * @param misspeltGuards those that come close to a guard's name, which fail each load
	 * @param others the rest, which each load warns of
	 */
	public record UnknownProperties(List<String> misspeltGuards, List<String> others) {
	}

}
