package io.github.jpadatasets.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import io.github.jpadatasets.DumpOptions;
import org.jspecify.annotations.Nullable;

/**
 * How to create a snapshot. Immutable: each method returns a changed copy of
 * {@link #defaults()}.
 */
public final class SnapshotOptions {

	private @Nullable String name;

	private SnapshotFormat format = SnapshotFormat.DIRECTORY;

	private List<String> datasets = List.of();

	private Map<String, @Nullable Object> metadata = Map.of();

	private DumpOptions dumpOptions = DumpOptions.defaults();

	private @Nullable Consumer<String> warningListener;

	private SnapshotOptions() {
	}

	/**
	 * Return the options for a snapshot of everything, as a folder named after the time.
	 * @return the defaults
	 */
	public static SnapshotOptions defaults() {
		return new SnapshotOptions();
	}

	/**
	 * Name the snapshot.
	 * @param name letters, digits, spaces and {@code . _ - + @}, beginning with a letter
	 * or digit; not {@code latest}
	 * @return the changed copy
	 */
	public SnapshotOptions name(String name) {
		return with((copy) -> copy.name = name);
	}

	/**
	 * Choose the layout.
	 * @param format a folder or an archive
	 * @return the changed copy
	 */
	public SnapshotOptions format(SnapshotFormat format) {
		return with((copy) -> copy.format = format);
	}

	/**
	 * Keep only these datasets of the database.
	 * @param datasets datasets, apps or model labels, each with its arguments
	 * @return the changed copy
	 */
	public SnapshotOptions datasets(String... datasets) {
		return with((copy) -> copy.datasets = List.of(datasets));
	}

	/**
	 * Add an entry to the manifest's metadata, which is never encrypted.
	 * @param key its key
	 * @param value a JSON value
	 * @return the changed copy
	 */
	public SnapshotOptions metadata(String key, Object value) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>(this.metadata);
		entries.put(key, value);
		return with((copy) -> copy.metadata = ManifestFields.copyOf(entries));
	}

	/**
	 * Say how the database is dumped. Progress and cancellation cover the other artifacts
	 * too.
	 * @param options the dump's options
	 * @return the changed copy
	 */
	public SnapshotOptions dumpOptions(DumpOptions options) {
		return with((copy) -> copy.dumpOptions = options);
	}

	/**
	 * Receive the warnings, which are otherwise logged.
	 * @param listener the listener
	 * @return the changed copy
	 */
	public SnapshotOptions warningListener(Consumer<String> listener) {
		return with((copy) -> copy.warningListener = listener);
	}

	private SnapshotOptions with(Consumer<SnapshotOptions> change) {
		SnapshotOptions copy = new SnapshotOptions();
		copy.name = this.name;
		copy.format = this.format;
		copy.datasets = this.datasets;
		copy.metadata = this.metadata;
		copy.dumpOptions = this.dumpOptions;
		copy.warningListener = this.warningListener;
		change.accept(copy);
		return copy;
	}

	/**
	 * Return the snapshot's name.
	 * @return the name, or {@code null} for one made of the time
	 */
	public @Nullable String getName() {
		return this.name;
	}

	/**
	 * Return the layout.
	 * @return the format
	 */
	public SnapshotFormat getFormat() {
		return this.format;
	}

	/**
	 * Return the datasets to keep.
	 * @return the datasets, or none for all models
	 */
	public List<String> getDatasets() {
		return this.datasets;
	}

	/**
	 * Return the manifest's metadata.
	 * @return the entries
	 */
	public Map<String, @Nullable Object> getMetadata() {
		return this.metadata;
	}

	/**
	 * Return how the database is dumped.
	 * @return the dump's options
	 */
	public DumpOptions getDumpOptions() {
		return this.dumpOptions;
	}

	/**
	 * Return the listener for warnings.
	 * @return the listener, or {@code null}
	 */
	public @Nullable Consumer<String> getWarningListener() {
		return this.warningListener;
	}

}
