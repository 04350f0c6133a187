package io.github.jpadatasets;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.util.StreamUtils;

/**
 * Writes rows as versioned JSON, and makes a database match such a dump. <pre>
 * service.dump("districts:42,43", Path.of("districts.json"));
 * LoadReport report = service.load(Path.of("districts.json"));
 * </pre>
 * <p>
 * A dump reads one point in time in a transaction of its own, or joins the caller's. A
 * load is all or nothing; inside a caller's transaction a failure rolls back to a
 * savepoint. Streams are never closed. Implementations are thread-safe and report every
 * failure as a {@link DatasetException}.
 */
public interface DatasetService {

	/**
	 * Dump a dataset.
	 * @param dataset a dataset, app or model label, with any arguments:
	 * {@code districts:42,43}
	 * @param out where the JSON goes
	 * @return what was written
	 */
	default DumpReport dump(String dataset, OutputStream out) {
		return dump(dataset, out, DumpOptions.defaults());
	}

	/**
	 * Dump a dataset.
	 * @param dataset a dataset, app or model label, with any arguments
	 * @param out where the JSON goes
	 * @param options how to dump
	 * @return what was written
	 */
	default DumpReport dump(String dataset, OutputStream out, DumpOptions options) {
		return dumpDatasets(List.of(dataset), out, options);
	}

	/**
	 * Dump a dataset to a file, which is replaced only once the dump is complete.
	 * @param dataset a dataset, app or model label, with any arguments
	 * @param file the file, compressed if its name ends in {@code .gz}
	 * @return what was written
	 */
	default DumpReport dump(String dataset, Path file) {
		return dump(dataset, file, DumpOptions.defaults());
	}

	/**
	 * Dump a dataset to a file, which is replaced only once the dump is complete.
	 * @param dataset a dataset, app or model label, with any arguments
	 * @param file the file, compressed if its name ends in {@code .gz}
	 * @param options how to dump
	 * @return what was written
	 */
	default DumpReport dump(String dataset, Path file, DumpOptions options) {
		return dumpDatasets(List.of(dataset), file, options);
	}

	/**
	 * Write several datasets as one dump.
	 * @param datasets datasets, apps or model labels, each with its arguments
	 * @param out where the JSON goes
	 * @param options how to dump
	 * @return what was written
	 */
	DumpReport dumpDatasets(List<String> datasets, OutputStream out, DumpOptions options);

	/**
	 * Write several datasets as one dump to a file, which is replaced only once the dump
	 * is complete.
	 * @param datasets datasets, apps or model labels, each with its arguments
	 * @param file the file, compressed if its name ends in {@code .gz}
	 * @param options how to dump
	 * @return what was written
	 */
	DumpReport dumpDatasets(List<String> datasets, Path file, DumpOptions options);

	/**
	 * Dump the rows that specs select.
	 * @param specs the specs, in the order of the dump
	 * @param out where the JSON goes
	 * @return what was written
	 */
	default DumpReport dump(List<DatasetSpec> specs, OutputStream out) {
		return dump(specs, out, DumpOptions.defaults());
	}

	/**
	 * Dump the rows that specs select.
	 * @param specs the specs, in the order of the dump
	 * @param out where the JSON goes
	 * @param options how to dump
	 * @return what was written
	 */
	DumpReport dump(List<DatasetSpec> specs, OutputStream out, DumpOptions options);

	/**
	 * Dump the rows that specs select to a file, which is replaced only once the dump is
	 * complete.
	 * @param specs the specs, in the order of the dump
	 * @param file the file, compressed if its name ends in {@code .gz}
	 * @return what was written
	 */
	default DumpReport dump(List<DatasetSpec> specs, Path file) {
		return dump(specs, file, DumpOptions.defaults());
	}

	/**
	 * Dump the rows that specs select to a file, which is replaced only once the dump is
	 * complete.
	 * @param specs the specs, in the order of the dump
	 * @param file the file, compressed if its name ends in {@code .gz}
	 * @param options how to dump
	 * @return what was written
	 */
	DumpReport dump(List<DatasetSpec> specs, Path file, DumpOptions options);

	/**
	 * Load a dump.
	 * @param file the dump, plain or compressed with gzip
	 * @return what changed
	 */
	default LoadReport load(Path file) {
		return load(file, LoadOptions.defaults());
	}

	/**
	 * Load a dump.
	 * @param file the dump, plain or compressed with gzip
	 * @param options how to load
	 * @return what changed
	 */
	default LoadReport load(Path file, LoadOptions options) {
		return load(new FileSystemResource(file), options);
	}

	/**
	 * Load a dump.
	 * @param in the dump, plain or compressed with gzip
	 * @return what changed
	 */
	default LoadReport load(InputStream in) {
		return load(in, LoadOptions.defaults());
	}

	/**
	 * Load a dump.
	 * @param in the dump, plain or compressed with gzip
	 * @param options how to load
	 * @return what changed
	 */
	default LoadReport load(InputStream in, LoadOptions options) {
		return load(new InputStreamResource(StreamUtils.nonClosing(in), "input"), options);
	}

	/**
	 * Load a dump.
	 * @param dump the dump, plain or compressed with gzip
	 * @return what changed
	 */
	default LoadReport load(Resource dump) {
		return load(dump, LoadOptions.defaults());
	}

	/**
	 * Load a dump.
	 * @param dump the dump, plain or compressed with gzip
	 * @param options how to load
	 * @return what changed
	 */
	default LoadReport load(Resource dump, LoadOptions options) {
		return load(List.of(dump), options).get(0);
	}

	/**
	 * Load dumps in order, each in a transaction of its own unless the load is
	 * {@linkplain LoadOptions#atomic() atomic} or a dry run.
	 * @param dumps the dumps, plain or compressed with gzip
	 * @param options how to load
	 * @return a report for each dump, or one for those that are {@linkplain #joinByNames
	 * joined}
	 * @throws IncompleteLoadException if a dump fails after others were committed
	 */
	List<LoadReport> load(List<? extends Resource> dumps, LoadOptions options);

	/**
	 * Return dumps as a load takes them: fixtures that share the names of rows are one,
	 * together with the dumps between them. A load does this by itself.
	 * @param dumps the dumps, in order
	 * @param options how they will be loaded
	 * @return the dumps; one that stands for several can only be loaded, and not opened
	 */
	default List<Resource> joinByNames(List<? extends Resource> dumps, LoadOptions options) {
		return List.copyOf(dumps);
	}

	/**
	 * Copy rows within the database, as {@link #copy(List, LoadOptions)} does.
	 * @param specs what to copy
	 * @return what was inserted, with the {@linkplain LoadReport#newKeys() new ids}
	 */
	default LoadReport copy(List<DatasetSpec> specs) {
		return copy(specs, LoadOptions.defaults());
	}

	/**
	 * Copy the rows that specs select and {@linkplain DatasetSpec#owned() own}, under new
	 * ids. They are read at one point in time into a temporary file, never masked, and
	 * inserted all or nothing. Inside a caller's transaction, both join it. Selecting no
	 * row is an error.
	 * @param specs what to copy; {@link DatasetSpec#saveAsNew()} is implied
	 * @param options how to load, such as the {@linkplain LoadOptions#mapper mappers}
	 * that change unique values
	 * @return what was inserted, with the {@linkplain LoadReport#newKeys() new ids}
	 */
	default LoadReport copy(List<DatasetSpec> specs, LoadOptions options) {
		throw new DatasetException(DatasetException.Reason.UNSUPPORTED, getClass().getName() + " cannot copy.");
	}

	/**
	 * Delete the rows of a dataset, as {@link #deleteDatasets} does.
	 * @param dataset a dataset, app or model label, with any arguments
	 * @param options how to delete
	 * @return what was deleted
	 */
	default LoadReport delete(String dataset, DeleteOptions options) {
		return deleteDatasets(List.of(dataset), options);
	}

	/**
	 * Delete the rows of several datasets, as {@link #delete(List, DeleteOptions)} does.
	 * Of a declared dataset, only the specs count that
	 * {@linkplain DatasetSpec#deleteMissing() delete} and do not copy.
	 * @param datasets datasets, apps or model labels, each with its arguments
	 * @param options how to delete
	 * @return what was deleted
	 */
	default LoadReport deleteDatasets(List<String> datasets, DeleteOptions options) {
		throw new DatasetException(DatasetException.Reason.UNSUPPORTED, getClass().getName() + " cannot delete.");
	}

	/**
	 * Delete the rows that specs select and {@linkplain DatasetSpec#owned() own}, all or
	 * nothing, under the guards of a load. Followed rows are never deleted. Selecting no
	 * row is an error.
	 * @param specs what to delete
	 * @param options how to delete
	 * @return what was deleted
	 */
	default LoadReport delete(List<DatasetSpec> specs, DeleteOptions options) {
		throw new DatasetException(DatasetException.Reason.UNSUPPORTED, getClass().getName() + " cannot delete.");
	}

	/**
	 * Suggest a masking rule for each field that has none, in all persistence units. This
	 * only reads, and no more than a bounded sample of each table.
	 * @return the suggestions
	 */
	default MaskingSuggestions suggestMasking() {
		throw new DatasetException(DatasetException.Reason.UNSUPPORTED,
				getClass().getName() + " cannot suggest rules.");
	}

	/**
	 * Suggest masking rules as {@link #suggestMasking()} does, for one persistence unit.
	 * @param unit the unit's name
	 * @return the suggestions
	 */
	default MaskingSuggestions suggestMasking(String unit) {
		throw new DatasetException(DatasetException.Reason.UNSUPPORTED,
				getClass().getName() + " cannot suggest rules.");
	}

}
