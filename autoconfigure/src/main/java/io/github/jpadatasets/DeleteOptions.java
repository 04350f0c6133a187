package io.github.jpadatasets;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * How to delete. Immutable: each method returns a changed copy of {@link #defaults()}.
 */
public final class DeleteOptions {

	private static final DeleteOptions DEFAULTS = new DeleteOptions(Settings.NONE);

	private final Settings settings;

	private DeleteOptions(Settings settings) {
		this.settings = settings;
	}

	/**
	 * Return the options that delete the selected rows as the application would.
	 * @return the defaults
	 */
	public static DeleteOptions defaults() {
		return DEFAULTS;
	}

	/**
	 * Select only the rows that match this entry too, which is read as by
	 * {@link DumpOptions#filter(String, Object)}. Declared datasets are refused with it.
	 * @param key a path and lookup that fits each named model
	 * @param value a value as in a spec, or text as on the command line
	 * @return the changed copy
	 */
	public DeleteOptions filter(String key, @Nullable Object value) {
		Object copy = DatasetSpec.ofAll().filter(key, value).getFilter().get(key);
		return new DeleteOptions(this.settings.withEntry("filter", key, copy));
	}

	/**
	 * Also delete the rows that the selected ones {@linkplain DatasetSpec#owned() own}.
	 * @return the changed copy
	 */
	public DeleteOptions owned() {
		return new DeleteOptions(this.settings.with("owned", true));
	}

	/**
	 * Delete {@linkplain #owned() owned} rows, and count these optional associations as
	 * ownership too.
	 * @param associations each a label and a field, such as {@code shop.note.customer}
	 * @return the changed copy
	 */
	public DeleteOptions ownedVia(String... associations) {
		return new DeleteOptions(this.settings.withElements("ownedVia", List.of(associations)));
	}

	/**
	 * Look for no owned rows in these models, or through these associations.
	 * @param names each a label, or a label and a field
	 * @return the changed copy
	 */
	public DeleteOptions stopAt(String... names) {
		return new DeleteOptions(this.settings.withElements("stopAt", List.of(names)));
	}

	/**
	 * Remove rows that the application would soft-delete, and those that it has.
	 * @return the changed copy
	 */
	public DeleteOptions purge() {
		return new DeleteOptions(this.settings.with("purge", true));
	}

	/**
	 * Accept a selection without a filter, which deletes every row of a model.
	 * @return the changed copy
	 */
	public DeleteOptions allRows() {
		return new DeleteOptions(this.settings.with("allRows", true));
	}

	/**
	 * Set the guards, the dry run, the listeners and the persistence unit, as for a load.
	 * @param options the options of the load that deletes
	 * @return the changed copy
	 */
	public DeleteOptions loadOptions(LoadOptions options) {
		return new DeleteOptions(this.settings.with("loadOptions", options));
	}

	/**
	 * Return the filter entries that are added.
	 * @return the entries, in the order given
	 */
	public Map<String, @Nullable Object> getFilter() {
		return this.settings.entries("filter");
	}

	/**
	 * Return whether owned rows are deleted.
	 * @return {@code true} after {@link #owned()} or {@link #ownedVia(String...)}
	 */
	public boolean isOwned() {
		return this.settings.has("owned") || this.settings.has("ownedVia");
	}

	/**
	 * Return the optional associations that count as ownership.
	 * @return each as label and field
	 */
	public List<String> getOwnedVia() {
		return this.settings.elements("ownedVia");
	}

	/**
	 * Return where no owned rows are looked for.
	 * @return labels and associations
	 */
	public List<String> getStopAt() {
		return this.settings.elements("stopAt");
	}

	/**
	 * Return whether rows are removed rather than soft-deleted.
	 * @return {@code true} after {@link #purge()}
	 */
	public boolean isPurge() {
		return this.settings.has("purge");
	}

	/**
	 * Return whether a whole model may be deleted.
	 * @return {@code true} after {@link #allRows()}
	 */
	public boolean isAllRows() {
		return this.settings.has("allRows");
	}

	/**
	 * Return the options of the load that deletes.
	 * @return the options
	 */
	public LoadOptions getLoadOptions() {
		return this.settings.get("loadOptions", LoadOptions.defaults());
	}

}
