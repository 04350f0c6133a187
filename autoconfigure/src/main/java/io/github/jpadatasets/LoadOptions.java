package io.github.jpadatasets;

import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;
import org.springframework.util.Assert;

/**
 * How to load. Immutable: each method returns a changed copy of {@link #defaults()}. What
 * is not set here comes from the properties under {@code datasets.load}.
 */
public final class LoadOptions {

	private static final LoadOptions DEFAULTS = new LoadOptions(Settings.NONE);

	private final Settings settings;

	private LoadOptions(Settings settings) {
		this.settings = settings;
	}

	/**
	 * Return the options of a plain load.
	 * @return the defaults
	 */
	public static LoadOptions defaults() {
		return DEFAULTS;
	}

	/**
	 * Skip unknown fields and models, with a warning for each. A filter entry is never
	 * skipped, nor, while any spec deletes, an object whose label no spec names.
	 * @return the changed copy
	 */
	public LoadOptions ignoreNonexistent() {
		return with("ignoreNonexistent", true);
	}

	/**
	 * Read a model or field under a new name, in objects, specs and filter paths. This
	 * adds to {@code datasets.load.renames}, and wins for the same old name.
	 * @param from the dump's label ({@code music.band}), or a label and the dump's field
	 * ({@code chinook.genre.title})
	 * @param to the application's label ({@code chinook.artist}) or field ({@code name})
	 * @return the changed copy
	 * @throws DatasetUsageException if the names have neither form
	 */
	public LoadOptions rename(String from, String to) {
		RenameSyntax.check(from, to);
		return new LoadOptions(this.settings.withEntry("renames", from, to));
	}

	/**
	 * Add {@linkplain #rename renames} as the command line spells them.
	 * @param renames each as {@code OLD=NEW}
	 * @return the changed copy
	 * @throws DatasetUsageException if one cannot be read, or contradicts another
	 */
	public LoadOptions renames(List<String> renames) {
		LoadOptions options = this;
		for (Map.Entry<String, String> rename : RenameSyntax.parse(renames).entrySet()) {
			options = options.rename(rename.getKey(), rename.getValue());
		}
		return options;
	}

	/**
	 * Read a value of a field as another, such as an enum constant that was renamed since
	 * the dump was written. It holds for objects and for the filters of the dump's specs.
	 * @param from the label, the field and the old value, as
	 * {@code shop.order.status.SENT}; label and field have today's names
	 * @param to the new value, as {@code SHIPPED}
	 * @return the changed options
	 */
	public LoadOptions renameValue(String from, String to) {
		RenameSyntax.checkValue(from, to);
		return new LoadOptions(this.settings.withEntry("renamedValues", from, to));
	}

	/**
	 * Give a field a value in the rows that have none yet, such as a required column that
	 * was added since the dump was written. It is used where the object leaves the field
	 * out, or has null for a required one, and no stored value is there to keep.
	 * @param field the label and the field under today's names, as
	 * {@code shop.order.currency}; further dots lead into embeddables
	 * @param value the value as a filter takes it, or as text; for an association, the id
	 * of its target in this database
	 * @return the changed options
	 */
	public LoadOptions defaultValue(String field, Object value) {
		Assert.notNull(value, "'value' must not be null");
		RenameSyntax.checkDefault(field);
		return new LoadOptions(this.settings.withEntry("defaultValues", field, value));
	}

	/**
	 * Say how CSV and TSV files are loaded.
	 * @param options their model, natural key, deletions and spellings
	 * @return the changed copy
	 */
	public LoadOptions csv(CsvOptions options) {
		return with("csv", options);
	}

	/**
	 * Load several dumps in one transaction.
	 * @return the changed copy
	 */
	public LoadOptions atomic() {
		return with("atomic", true);
	}

	/**
	 * Do the real load and roll it back. It takes the same locks and fires the same
	 * triggers, but moves no generator and publishes no event; new ids are provisional.
	 * @return the changed copy
	 */
	public LoadOptions dryRun() {
		return with("dryRun", true);
	}

	/**
	 * Fail, and change nothing, unless the load does just what a dry run showed. Several
	 * dumps are then loaded in {@linkplain #atomic() one transaction}.
	 * @param fingerprint the dry run's {@link LoadReport#fingerprint()}
	 * @return the changed copy
	 */
	public LoadOptions expect(String fingerprint) {
		Assert.notNull(fingerprint, "'fingerprint' must not be null");
		return atomic().with("expect", fingerprint);
	}

	/**
	 * Write the rows that the load touches, before and after, to a new file that only its
	 * owner can read. Loading that file undoes the load. It is on disk before the commit,
	 * and the load fails if the file exists or cannot hold a row. Several dumps must be
	 * {@linkplain #atomic() atomic}. A dry run only checks all that.
	 * @param file the file; gzip if its name ends in {@code .gz}
	 * @return the changed copy
	 */
	public LoadOptions undoFile(Path file) {
		return with("undoFile", file);
	}

	/**
	 * Keep an {@linkplain #undoFile undo file} in a folder for each transaction that
	 * changes something. The property {@code datasets.load.undo-directory} does the same
	 * for every load.
	 * @param directory the folder, which is created if need be
	 * @return the changed copy
	 */
	public LoadOptions undoDirectory(Path directory) {
		return with("undoDirectory", directory);
	}

	/**
	 * Fail if a dump would remove more rows than this, cascades included.
	 * @param rows the limit, zero or more
	 * @return the changed copy
	 */
	public LoadOptions maxDeletes(long rows) {
		Assert.isTrue(rows >= 0, "'rows' must not be negative");
		return with("maxDeletes", rows);
	}

	/**
	 * Fail where a deletion would cascade to or change a row that no spec's own deletion
	 * covers. {@code datasets.load.no-cascade} does the same for every load. Without
	 * either, the report has a warning.
	 * @return the changed copy
	 */
	public LoadOptions noCascade() {
		return with("noCascade", true);
	}

	/**
	 * Fail where the load would update a stored row that no filter of its model's specs
	 * selects, such as another tenant's row with a dumped id.
	 * {@code datasets.load.stay-in-filter} does the same for every load. Without either,
	 * the report has a warning.
	 * @return the changed copy
	 */
	public LoadOptions stayInFilter() {
		return with("stayInFilter", true);
	}

	/**
	 * Merge the dump with what this database has changed since the last merge under a
	 * name. The database remembers, in the load's transaction, what each dumped row said
	 * and which id it has here. A {@code base} only fills in the rows that it does not
	 * remember.
	 * @param name stands for the source of the dumps, as {@code staging}; up to 100
	 * letters, digits, dots, hyphens and underscores
	 * @return the changed copy
	 * @throws DatasetUsageException if the name has another form
	 */
	public LoadOptions merge(String name) {
		if (!name.matches("\\w[\\w.-]{0,99}")) {
			throw new DatasetUsageException("The name of a merge has up to 100 letters, digits, dots, hyphens and"
					+ " underscores, as staging. " + Json.show(name) + " is no such name.");
		}
		return with("merge", name);
	}

	/**
	 * Clear what is remembered under the name of the {@linkplain #merge merge} first, as
	 * after the source was refreshed from this database.
	 * @return the changed copy
	 */
	public LoadOptions forget() {
		return with("forget", true);
	}

	/**
	 * Let the new rows of a {@linkplain #merge merge} keep their ids, also where a
	 * running instance may hold those in a pooled block. That is how seeds merge.
	 * @return the changed copy
	 */
	public LoadOptions keepIds() {
		return with("keepIds", true);
	}

	/**
	 * Merge the dump with what the database has changed since an earlier dump was loaded,
	 * field by field, instead of overwriting that. The load then takes one dump.
	 * @param base the earlier dump, which has the same specs
	 * @return the changed copy
	 * @see MergeConflictException
	 */
	public LoadOptions base(Resource base) {
		return with("base", base);
	}

	/**
	 * Settle the conflicts of a merge that no selector names.
	 * {@link MergeConflict.Answer#DUMP} and {@link MergeConflict.Answer#STORED} do not
	 * settle the kind {@code added} in this way.
	 * @param answer the answer
	 * @return the changed copy
	 */
	public LoadOptions onConflict(MergeConflict.Answer answer) {
		return withAnswer("", answer);
	}

	/**
	 * Settle some conflicts of a merge. The most specific selector wins: a row, then a
	 * model, then a kind. For the kind {@code added}, {@link MergeConflict.Answer#DUMP}
	 * and {@link MergeConflict.Answer#STORED} declare two rows to be one, and count only
	 * under that kind or a row.
	 * @param selector a kind in lower case, as {@code changed}; a label, as
	 * {@code cms.page}; or a label and a dumped id, as {@code cms.page:13}
	 * @param answer the answer
	 * @return the changed copy
	 */
	public LoadOptions onConflict(String selector, MergeConflict.Answer answer) {
		if (selector.isBlank()) {
			throw new DatasetUsageException("The selector of a conflict is empty. Give a kind, a label or label:id.");
		}
		return withAnswer(selector, answer);
	}

	private LoadOptions withAnswer(String selector, MergeConflict.Answer answer) {
		return with("conflictAnswers",
				Stream.concat(getConflictAnswers().stream(), Stream.of(Map.entry(selector, answer))).toList());
	}

	/**
	 * Skip the deletions that the specs ask for.
	 * @return the changed copy
	 */
	public LoadOptions noDelete() {
		return with("noDelete", true);
	}

	/**
	 * Turn off the triggers of the dump's tables, and of those that its deletions reach,
	 * for the length of the load. Constraint triggers stay on. This takes PostgreSQL and
	 * the tables' owner, and other writers of those tables wait until the transaction
	 * ends.
	 * @return the changed copy
	 */
	public LoadOptions disableTriggers() {
		return with("disableTriggers", true);
	}

	/**
	 * Fill empty tables without their plain indexes and the foreign keys between them,
	 * and make and validate those afterwards, in the same transaction. This takes
	 * PostgreSQL and the tables' owner, and nobody else can read or write those tables
	 * until the transaction ends. Where it does not apply, the load warns and runs as
	 * usual.
	 * @return the changed copy
	 */
	public LoadOptions bulk() {
		return with("bulk", true);
	}

	/**
	 * Accept a masked dump, whose made-up values replace the stored ones. The property
	 * {@code datasets.load.allow-masked} does the same for every load.
	 * @return the changed copy
	 */
	public LoadOptions allowMasked() {
		return with("allowMasked", true);
	}

	/**
	 * Bound every write, deletion and cascade. This narrows
	 * {@code datasets.load.allowed-models}, and never widens it.
	 * @param patterns labels, {@code app.*}, or names of tables that no entity maps
	 * @return the changed copy
	 */
	public LoadOptions allowedModels(String... patterns) {
		return with("allowedModels", List.of(patterns));
	}

	/**
	 * Fail rather than wait longer than this for a lock.
	 * @param timeout a positive duration
	 * @return the changed copy
	 */
	public LoadOptions lockTimeout(Duration timeout) {
		Assert.isTrue(timeout.toMillis() > 0, "'timeout' must be at least a millisecond");
		return with("lockTimeout", timeout);
	}

	/**
	 * Read instants that have no offset as times in a zone, rather than refusing them.
	 * @param zone the zone
	 * @return the changed copy
	 */
	public LoadOptions timeZone(ZoneId zone) {
		return with("timeZone", zone);
	}

	/**
	 * Say whether id generators are moved past the loaded ids.
	 * @param move {@code false} to leave them alone
	 * @return the changed copy
	 */
	public LoadOptions moveGenerators(boolean move) {
		return with("moveGenerators", move);
	}

	/**
	 * Pass a model's objects through a function as they are read.
	 * @param model the entity class; its subclasses are covered too
	 * @param mapper returns the object to load, never {@code null}
	 * @return the changed copy
	 */
	public LoadOptions mapper(Class<?> model, UnaryOperator<DumpedObject> mapper) {
		return with("mappers", Mappers.add(getMappers(), model, mapper));
	}

	/**
	 * Follow the load.
	 * @param listener the listener
	 * @return the changed copy
	 */
	public LoadOptions progressListener(ProgressListener listener) {
		return with("progressListener", listener);
	}

	/**
	 * Receive every new id, however many there are.
	 * @param listener the listener
	 * @return the changed copy
	 */
	public LoadOptions keyListener(KeyListener listener) {
		return with("keyListener", listener);
	}

	/**
	 * Receive every row that the load changes. Changes arrive before the commit, so they
	 * count only if the load then succeeds.
	 * @param listener the listener
	 * @return the changed copy
	 */
	public LoadOptions changeListener(Consumer<RowChange> listener) {
		return with("changeListener", listener);
	}

	/**
	 * End the running statement and roll the load back once a condition holds.
	 * @param cancelled asked several times a second, also from another thread
	 * @return the changed copy
	 */
	public LoadOptions cancelWhen(BooleanSupplier cancelled) {
		return with("cancelled", cancelled);
	}

	/**
	 * Load into this persistence unit, and not into the one that maps the dump's models.
	 * A restore with it brings back only that unit's rows.
	 * @param name the name of the unit, or of its factory's bean
	 * @return the changed copy
	 */
	public LoadOptions unit(String name) {
		return with("unit", name);
	}

	private LoadOptions with(String name, Object value) {
		return new LoadOptions(this.settings.with(name, value));
	}

	/**
	 * Return whether unknown fields and models are skipped.
	 * @return {@code true} after {@link #ignoreNonexistent()}
	 */
	public boolean isIgnoreNonexistent() {
		return this.settings.has("ignoreNonexistent");
	}

	/**
	 * Return the renames.
	 * @return the new names by the old ones, in the order given
	 */
	public Map<String, String> getRenames() {
		return this.settings.entries("renames");
	}

	/**
	 * Return the values that are read as others.
	 * @return the new value for each label, field and old value
	 */
	public Map<String, String> getRenamedValues() {
		return this.settings.entries("renamedValues");
	}

	/**
	 * Return the values for rows that have none yet.
	 * @return the value for each label and field
	 */
	public Map<String, Object> getDefaultValues() {
		return this.settings.entries("defaultValues");
	}

	/**
	 * Return how CSV and TSV files are loaded.
	 * @return the options, or their defaults if not set
	 */
	public CsvOptions getCsv() {
		return this.settings.get("csv", CsvOptions.defaults());
	}

	/**
	 * Return whether several dumps share a transaction.
	 * @return {@code true} after {@link #atomic()}
	 */
	public boolean isAtomic() {
		return this.settings.has("atomic");
	}

	/**
	 * Return whether the load is rolled back.
	 * @return {@code true} after {@link #dryRun()}
	 */
	public boolean isDryRun() {
		return this.settings.has("dryRun");
	}

	/**
	 * Return the fingerprint that the changes must have.
	 * @return the fingerprint, or {@code null} if not set
	 */
	public @Nullable String getExpect() {
		return this.settings.get("expect");
	}

	/**
	 * Return the undo file to write.
	 * @return the file, or {@code null} if not set
	 */
	public @Nullable Path getUndoFile() {
		return this.settings.get("undoFile");
	}

	/**
	 * Return the folder for undo files.
	 * @return the folder, or {@code null} if not set
	 */
	public @Nullable Path getUndoDirectory() {
		return this.settings.get("undoDirectory");
	}

	/**
	 * Return whether cascades are refused.
	 * @return {@code true} after {@link #noCascade()}
	 */
	public boolean isNoCascade() {
		return this.settings.has("noCascade");
	}

	/**
	 * Return whether updates outside the filters are refused.
	 * @return {@code true} after {@link #stayInFilter()}
	 */
	public boolean isStayInFilter() {
		return this.settings.has("stayInFilter");
	}

	/**
	 * Return the name under which the database remembers the merge.
	 * @return the name, or {@code null} if not set
	 */
	public @Nullable String getMerge() {
		return this.settings.get("merge");
	}

	/**
	 * Return whether the merge's memory is cleared first.
	 * @return {@code true} after {@link #forget()}
	 */
	public boolean isForget() {
		return this.settings.has("forget");
	}

	/**
	 * Return whether the new rows of a merge keep ids in pooled blocks.
	 * @return {@code true} after {@link #keepIds()}
	 */
	public boolean isKeepIds() {
		return this.settings.has("keepIds");
	}

	/**
	 * Return the dump that a merge takes as its base.
	 * @return the dump, or {@code null} if not set
	 */
	public @Nullable Resource getBase() {
		return this.settings.get("base");
	}

	/**
	 * Return the answers to the conflicts of a merge.
	 * @return each selector with its answer, in the order given; the selector is empty
	 * where there is none
	 */
	public List<Map.Entry<String, MergeConflict.Answer>> getConflictAnswers() {
		return this.settings.elements("conflictAnswers");
	}

	/**
	 * Return whether deletions are skipped.
	 * @return {@code true} after {@link #noDelete()}
	 */
	public boolean isNoDelete() {
		return this.settings.has("noDelete");
	}

	/**
	 * Return whether triggers are turned off.
	 * @return {@code true} after {@link #disableTriggers()}
	 */
	public boolean isDisableTriggers() {
		return this.settings.has("disableTriggers");
	}

	/**
	 * Return whether empty tables are filled without their foreign keys and plain
	 * indexes.
	 * @return {@code true} after {@link #bulk()}
	 */
	public boolean isBulk() {
		return this.settings.has("bulk");
	}

	/**
	 * Return whether a masked dump is accepted.
	 * @return {@code true} after {@link #allowMasked()}
	 */
	public boolean isAllowMasked() {
		return this.settings.has("allowMasked");
	}

	/**
	 * Return the most rows that a dump may remove.
	 * @return the limit, or {@code null} if not set
	 */
	public @Nullable Long getMaxDeletes() {
		return this.settings.get("maxDeletes");
	}

	/**
	 * Return the models that may change.
	 * @return the patterns, or {@code null} if not set
	 */
	public @Nullable List<String> getAllowedModels() {
		return this.settings.get("allowedModels");
	}

	/**
	 * Return the longest wait for a lock.
	 * @return the timeout, or {@code null} if not set
	 */
	public @Nullable Duration getLockTimeout() {
		return this.settings.get("lockTimeout");
	}

	/**
	 * Return the zone of instants without an offset.
	 * @return the zone, or {@code null} if not set
	 */
	public @Nullable ZoneId getTimeZone() {
		return this.settings.get("timeZone");
	}

	/**
	 * Return whether generators are moved.
	 * @return the choice, or {@code null} if not set
	 */
	public @Nullable Boolean getMoveGenerators() {
		return this.settings.get("moveGenerators");
	}

	/**
	 * Return the progress listener.
	 * @return the listener, or {@code null} if not set
	 */
	public @Nullable ProgressListener getProgressListener() {
		return this.settings.get("progressListener");
	}

	/**
	 * Return the listener for new ids.
	 * @return the listener, or {@code null} if not set
	 */
	public @Nullable KeyListener getKeyListener() {
		return this.settings.get("keyListener");
	}

	/**
	 * Return the listener for changed rows.
	 * @return the listener, or {@code null} if not set
	 */
	public @Nullable Consumer<RowChange> getChangeListener() {
		return this.settings.get("changeListener");
	}

	/**
	 * Return the condition that ends the load.
	 * @return the condition, or {@code null} if not set
	 */
	public @Nullable BooleanSupplier getCancelWhen() {
		return this.settings.get("cancelled");
	}

	/**
	 * Return the mappers.
	 * @return the functions by entity class
	 */
	public Map<Class<?>, UnaryOperator<DumpedObject>> getMappers() {
		return this.settings.entries("mappers");
	}

	/**
	 * Return the persistence unit.
	 * @return its name, or {@code null} where the models decide
	 */
	public @Nullable String getUnit() {
		return this.settings.get("unit");
	}

}
