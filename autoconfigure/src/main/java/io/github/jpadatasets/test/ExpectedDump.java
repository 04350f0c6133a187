package io.github.jpadatasets.test;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpedObject;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.fixture.NamedDump;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.fixture.PlainObject;
import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.print.TextDiff;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.io.Resource;

/**
 * A file that says what the database should hold.
 */
final class ExpectedDump {

	static final String UPDATE_PROPERTY = "datasets.test.update";

	private static final Log LOGGER = LogFactory.getLog(ExpectedDump.class);

	/** The application's guards are there for real loads. */
	private static final LoadOptions DRY_RUN = LoadOptions.defaults().dryRun().maxDeletes(Long.MAX_VALUE).allowMasked();

	private final Resource file;

	private final PlainDump dump;

	private final DatasetService service;

	private final IgnoredFields ignored;

	ExpectedDump(Resource file, String name, DatasetService service, IgnoredFields ignored) {
		if (!file.exists()) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"There is no such file. Create it with the specs to compare, as in "
							+ "{\"version\": 1, \"specs\": [{\"model\": \"app.model\", \"delete_missing\": true}], "
							+ "\"objects\": []}, and let -D" + UPDATE_PROPERTY + "=true fill it.");
		}
		this.file = file;
		this.dump = PlainDump.read(new NamedDump(name, file), service);
		this.service = service;
		this.ignored = ignored;
		if (this.dump.specs().stream().anyMatch(DatasetSpec::isSaveAsNew)) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"It says save_as_new, so its rows are new to every database. Remove that flag.");
		}
		if (this.dump.specs()
			.stream()
			.anyMatch((spec) -> spec.isInsertOnly() || !spec.getInsertOnlyFields().isEmpty())) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"It says insert_only, so a stored row would match whatever its values. Remove that flag.");
		}
	}

	/** Returns the diff, which is empty if the database matches. */
	String differences() {
		try {
			return differences((object) -> false);
		}
		catch (DatasetException failure) {
			if (this.ignored.names().isEmpty()) {
				throw failure;
			}
			// A row that the database lacks may need an ignored field to be inserted.
			try {
				Set<List<String>> missing = missingRows();
				return differences((object) -> missing.contains(rowOf(object.model(), object.key())));
			}
			catch (DatasetException ex) {
				failure.addSuppressed(ex);
				throw failure;
			}
		}
	}

	private String differences(Predicate<DumpedObject> leftWhole) {
		TextDiff diff = new TextDiff("");
		this.service.load(this.dump.file(),
				DRY_RUN
					.mapper(Object.class, (object) -> leftWhole.test(object) ? object : this.ignored.removeFrom(object))
					.changeListener(diff::add));
		return diff.toString();
	}

	/** Returns the objects that have no row, by their ids in the file. */
	private Set<List<String>> missingRows() {
		Set<List<String>> inserted = new HashSet<>();
		Map<List<String>, List<String>> dumpedKeys = new HashMap<>();
		this.service.load(this.dump.file(), DRY_RUN.changeListener((change) -> {
			if (change.kind() == RowChange.Kind.INSERTED) {
				inserted.add(rowOf(change.model(), change.key()));
			}
		}).keyListener((model, dumped, stored) -> dumpedKeys.put(rowOf(model, stored), rowOf(model, dumped))));
		return inserted.stream().map((row) -> dumpedKeys.getOrDefault(row, row)).collect(Collectors.toSet());
	}

	private static List<String> rowOf(String model, Object key) {
		return List.of(model.toLowerCase(Locale.ROOT), PlainObject.spell(key));
	}

	/** Ignored fields stay as the file has them, so that it does not change each time. */
	void rewrite() {
		if (DumpFlags.isSet(DumpFlags.MASKED, this.dump.extras().get(DumpFlags.MASKED))) {
			throw new IllegalStateException("Cannot rewrite " + this.dump.name()
					+ ": it is masked, and would get the database's values. Remove \"masked\" from it to allow that.");
		}
		List<Path> places = SourceFiles.of(this.file);
		Map<List<String>, Map<?, ?>> older = new HashMap<>();
		this.dump.objects().forEach((object) -> older.put(List.of(object.label(), object.key()), object.fields()));
		DumpOptions options = DumpOptions.defaults().unmasked().fromPrimary().mapper(Object.class, (object) -> {
			Map<?, ?> fields = older.get(rowOf(object.model(), object.key()));
			return (fields != null) ? this.ignored.keep(object, fields) : object;
		});
		for (Path place : places) {
			this.service.dump(this.dump.specs(), place,
					this.dump.extras().containsKey("signature") ? options.signature() : options);
			LOGGER.warn("Rewrote " + place + " from the database");
		}
	}

}
