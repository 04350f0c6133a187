package io.github.jpadatasets.autoconfigure;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.load.memory.MemorySchema;
import io.github.jpadatasets.internal.service.LoadPolicy;
import io.github.jpadatasets.internal.value.DateTimes;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Properties of dumps and loads.
 *
 * @param labels Labels (app.model) by entity class name or entity name, in place of the
 * derived ones.
 * @param tables Tables without an entity that are models too, by name or pattern
 * (consent, audit.*, *).
 * @param naturalKeys The fields of each model's natural key, by label, for dumps with
 * --match-natural.
 * @param validate Whether mistakes in declared datasets stop the start.
 * @param liftSessionTimeouts Whether dumps and loads turn off the database session's
 * time-outs for statements and idle transactions while they run.
 * @param datetimes What dumps have for times in columns without a zone: the stored ones,
 * or those that Hibernate reads. Unset is stored, with a warning where the two differ.
 * @param dump What holds for every dump.
 * @param load What holds for every load.
 * @param merge How merges keep their memory.
 * @param test What tests may do.
 */
@ConfigurationProperties("datasets")
record DatasetsProperties(@DefaultValue Map<String, String> labels, @DefaultValue List<String> tables,
		@DefaultValue Map<String, List<String>> naturalKeys, @DefaultValue("true") boolean validate,
		boolean liftSessionTimeouts, DateTimes.@Nullable Reading datetimes, @DefaultValue Dump dump,
		@DefaultValue Load load, @DefaultValue Merge merge, @DefaultValue Test test) {

	/**
	 * Properties of dumps.
	 *
	 * @param dataSource Name of the DataSource bean that dumps and snapshots read from,
	 * such as that of a standby.
	 */
	record Dump(@Nullable String dataSource) {

	}

	/**
	 * Properties of the test support.
	 *
	 * @param allowReset Whether a test may empty a database that is not in memory.
	 */
	record Test(boolean allowReset) {

	}

	/**
	 * Properties of loads.
	 *
	 * @param enabled Whether the application may load at all. False makes it dump-only.
	 * @param maxDeletes Most rows that one dump may remove, cascades included, unless the
	 * load sets its own limit.
	 * @param noCascade Whether a load fails where it would delete or change by cascade a
	 * row that no spec deletes itself.
	 * @param stayInFilter Whether a load fails where it would update a stored row that no
	 * filter of the dump selects.
	 * @param allowedModels Labels, app.* patterns or names of tables without an entity
	 * that loads may change. Unset allows all.
	 * @param lockTimeout Longest time that a load waits for a lock. Unset leaves it to
	 * the database.
	 * @param timeZone Zone of instants that a dump gives without an offset. Unset refuses
	 * them.
	 * @param moveGenerators Whether identities, sequences and table generators are moved
	 * past the loaded ids.
	 * @param renames New names of models and fields, as app.model=app.model or
	 * app.model.field=field.
	 * @param allowMasked Whether masked dumps may be loaded without --allow-masked.
	 * @param undoDirectory Folder that gets an undo file for every load that changes
	 * something. Unset or empty keeps none.
	 * @param csv How CSV and TSV files are read.
	 * @param limits What a dump may ask of the reader.
	 */
	record Load(@DefaultValue("true") boolean enabled, @Nullable Long maxDeletes, boolean noCascade,
			boolean stayInFilter, @Nullable List<String> allowedModels, @Nullable Duration lockTimeout,
			@Nullable ZoneId timeZone, @DefaultValue("true") boolean moveGenerators, @DefaultValue List<String> renames,
			boolean allowMasked, @DefaultValue("") String undoDirectory, @DefaultValue Csv csv,
			@DefaultValue ReaderLimits limits) {

		LoadPolicy toPolicy() {
			LoadOptions options = LoadOptions.defaults()
				.moveGenerators(this.moveGenerators)
				.renames(this.renames)
				.csv(this.csv.toOptions());
			options = this.noCascade ? options.noCascade() : options;
			options = this.stayInFilter ? options.stayInFilter() : options;
			options = this.allowMasked ? options.allowMasked() : options;
			options = (this.maxDeletes != null) ? options.maxDeletes(this.maxDeletes) : options;
			options = (this.allowedModels != null) ? options.allowedModels(this.allowedModels.toArray(String[]::new))
					: options;
			options = (this.lockTimeout != null) ? options.lockTimeout(this.lockTimeout) : options;
			options = this.undoDirectory.isBlank() ? options : options.undoDirectory(Path.of(this.undoDirectory));
			return new LoadPolicy(this.enabled, (this.timeZone != null) ? options.timeZone(this.timeZone) : options);
		}

	}

	/**
	 * Properties of merges.
	 *
	 * @param initializeSchema In which databases the table datasets_merge is created when
	 * a merge first needs it.
	 */
	record Merge(@DefaultValue("embedded") MemorySchema initializeSchema) {
	}

	/**
	 * Properties of CSV and TSV files, for loads that do not set their own.
	 *
	 * @param encoding Encoding of files without a byte-order mark. Unset is UTF-8.
	 * @param locale Where the files were written, for numbers and dates that have two
	 * readings. Unset refuses those.
	 * @param dateFormat Pattern of dates, such as dd/MM/yyyy.
	 */
	record Csv(@Nullable Charset encoding, @Nullable Locale locale, @Nullable String dateFormat) {

		CsvOptions toOptions() {
			CsvOptions options = CsvOptions.defaults();
			options = (this.encoding != null) ? options.encoding(this.encoding) : options;
			options = (this.locale != null) ? options.locale(this.locale) : options;
			return (this.dateFormat != null) ? options.dateFormat(this.dateFormat) : options;
		}

	}

	/**
	 * Limits of the reader.
	 *
	 * @param nestingDepth How deep arrays and objects may nest, up to 1000.
	 * @param valueSize Largest value of one field, as JSON text.
	 * @param numberLength Most digits in a number.
	 * @param specs Most specs in a dump.
	 * @param filterDepth Most parts in a filter's key.
	 * @param unpackedSize Largest size that gzip may unpack to.
	 */
	record ReaderLimits(@DefaultValue("500") int nestingDepth, @DefaultValue("64MB") DataSize valueSize,
			@DefaultValue("1000") int numberLength, @DefaultValue("10000") int specs,
			@DefaultValue("20") int filterDepth, @DefaultValue("50GB") DataSize unpackedSize) {

		Limits toLimits() {
			return new Limits(Math.min(1000, this.nestingDepth), this.valueSize.toBytes(), this.numberLength,
					this.specs, this.filterDepth, this.unpackedSize.toBytes());
		}

	}

}
