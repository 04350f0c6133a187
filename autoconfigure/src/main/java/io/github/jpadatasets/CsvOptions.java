package io.github.jpadatasets;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * How to load CSV and TSV files, which have no specs of their own. Immutable: each method
 * returns a changed copy of {@link #defaults()}.
 *
 * <pre>
 * service.load(file, LoadOptions.defaults().csv(CsvOptions.defaults().model("catalog.product").matchBy("sku")));
 * </pre>
 *
 * @see LoadOptions#csv(CsvOptions)
 */
public final class CsvOptions {

	private static final CsvOptions DEFAULTS = new CsvOptions(Settings.NONE);

	private final Settings settings;

	private CsvOptions(Settings settings) {
		this.settings = settings;
	}

	/**
	 * Return the options that insert and update the rows of the model that the file's
	 * name gives, as in {@code catalog.product.csv}.
	 * @return the defaults
	 */
	public static CsvOptions defaults() {
		return DEFAULTS;
	}

	/**
	 * Name the model of the rows. A stream is then read as CSV, and so is any file whose
	 * name does not say that it is JSON or YAML.
	 * @param label the model's label
	 * @return the changed copy
	 */
	public CsvOptions model(String label) {
		return with("model", label);
	}

	/**
	 * Find the stored rows by a {@linkplain DatasetSpec#matchBy natural key}.
	 * @param fields its fields
	 * @return the changed copy
	 */
	public CsvOptions matchBy(String... fields) {
		return new CsvOptions(this.settings.withElements("matchBy", List.of(fields)));
	}

	/**
	 * Delete the stored rows that the file lacks. A file that is cut at a line end looks
	 * whole, so this needs ids or a natural key, a {@link #filter} or {@link #allRows()},
	 * and, except in a dry run, {@link LoadOptions#maxDeletes} or an expected preview.
	 * @return the changed copy
	 */
	public CsvOptions deleteMissing() {
		return with("deleteMissing", true);
	}

	/**
	 * Let {@link #deleteMissing()} delete only rows that match.
	 * @param key a key as {@link DatasetSpec#filter} takes it
	 * @param value the value as text, with commas between those of a list
	 * @return the changed copy
	 */
	public CsvOptions filter(String key, String value) {
		return new CsvOptions(this.settings.withEntry("filter", key, value));
	}

	/**
	 * Let {@link #deleteMissing()} delete any row of the model.
	 * @return the changed copy
	 */
	public CsvOptions allRows() {
		return with("allRows", true);
	}

	/**
	 * Read files without a byte-order mark in this encoding, and not as UTF-8.
	 * @param encoding the encoding
	 * @return the changed copy
	 */
	public CsvOptions encoding(Charset encoding) {
		return with("encoding", encoding);
	}

	/**
	 * Decide the numbers and dates that have two readings, such as {@code 1,234} and
	 * {@code 03/04/2024}, and read the names of months in this language too.
	 * @param locale where the file was written
	 * @return the changed copy
	 * @throws DatasetUsageException if Java does not know its language
	 */
	public CsvOptions locale(Locale locale) {
		if (locale.getLanguage().isEmpty() || Stream.of(Locale.getAvailableLocales())
			.noneMatch((known) -> known.getLanguage().equals(locale.getLanguage()))) {
			throw new DatasetUsageException("The locale " + Json.show(locale.toLanguageTag())
					+ " is unknown. Name one such as de-DE or en-US.");
		}
		return with("locale", locale);
	}

	/**
	 * Read dates by a pattern. A time may follow it, and ISO 8601 is still read.
	 * @param pattern a pattern of {@link java.time.format.DateTimeFormatter}, such as
	 * {@code dd/MM/yyyy}
	 * @return the changed copy
	 */
	public CsvOptions dateFormat(String pattern) {
		return with("dateFormat", pattern);
	}

	private CsvOptions with(String name, Object value) {
		return new CsvOptions(this.settings.with(name, value));
	}

	/**
	 * Return the model.
	 * @return its label, or {@code null} where the file's name gives it
	 */
	public @Nullable String getModel() {
		return this.settings.get("model");
	}

	/**
	 * Return the natural key.
	 * @return its fields, or none
	 */
	public List<String> getMatchBy() {
		return this.settings.elements("matchBy");
	}

	/**
	 * Return whether missing rows are deleted.
	 * @return {@code true} after {@link #deleteMissing()}
	 */
	public boolean isDeleteMissing() {
		return this.settings.has("deleteMissing");
	}

	/**
	 * Return the filter.
	 * @return the values by key
	 */
	public Map<String, String> getFilter() {
		return this.settings.entries("filter");
	}

	/**
	 * Return whether any row may be deleted.
	 * @return {@code true} after {@link #allRows()}
	 */
	public boolean isAllRows() {
		return this.settings.has("allRows");
	}

	/**
	 * Return the encoding.
	 * @return the encoding, or {@code null} if not set
	 */
	public @Nullable Charset getEncoding() {
		return this.settings.get("encoding");
	}

	/**
	 * Return the locale.
	 * @return the locale, or {@code null} if not set
	 */
	public @Nullable Locale getLocale() {
		return this.settings.get("locale");
	}

	/**
	 * Return the pattern of dates.
	 * @return the pattern, or {@code null} if not set
	 */
	public @Nullable String getDateFormat() {
		return this.settings.get("dateFormat");
	}

}
