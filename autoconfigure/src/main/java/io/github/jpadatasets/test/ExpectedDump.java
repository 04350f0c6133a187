package io.github.jpadatasets.test;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.expected.RowComparison;
import io.github.jpadatasets.internal.fixture.NamedDump;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.fixture.PlainObject;
import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.print.TextDiff;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.support.Texts;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;
import org.springframework.test.util.AopTestUtils;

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

	private final LoadOptions options;

	ExpectedDump(Resource file, String name, DatasetService service, IgnoredFields ignored) {
		if (!file.exists()) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"There is no such file. Create it with the specs to compare, as in "
							+ "{\"version\": 1, \"specs\": [{\"model\": \"app.model\", \"delete_missing\": true}], "
							+ "\"objects\": []}, and let -D" + UPDATE_PROPERTY + "=true fill it.");
		}
		this.file = file;
		Resource named = new NamedDump(name, file);
		// A sheet has no specs, and its rows cannot be read without their model.
		this.dump = FixtureText.isSheet(named) ? PlainDump.read(named, service, (sheet, handler) -> {
		}) : PlainDump.read(named, service);
		this.service = service;
		this.ignored = ignored;
		this.options = DRY_RUN.mapper(Object.class, ignored::removeFrom);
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

	/** Returns how the database differs. */
	Optional<Mismatch> mismatch() {
		Optional<Mismatch> mismatch = differences();
		if (mismatch.isEmpty() && canCompareRows()) {
			refuseGeneratedFields();
		}
		return mismatch;
	}

	/** A load skips them, so any value would match. */
	private void refuseGeneratedFields() {
		List<String> fields = AopTestUtils.<DefaultDatasetService>getUltimateTargetObject(this.service)
			.formsOf(this.dump.file())
			.generated()
			.stream()
			.filter((field) -> !this.ignored.covers(field.label(), field.path()))
			.map((field) -> field.label() + "." + field.path())
			.toList();
		if (!fields.isEmpty()) {
			throw new DatasetException(Reason.BAD_REQUEST, "The database computes " + Texts.list(fields)
					+ ", which is never compared. Leave it out of the file, or name it in ignoring(...).");
		}
	}

	/**
	 * A dry run judges a file that has ids. It cannot find rows by their values, and may
	 * fail where one is missing, so then the rows are compared one by one.
	 */
	private Optional<Mismatch> differences() {
		TextDiff diff = new TextDiff("");
		AtomicBoolean lacksRows = new AtomicBoolean();
		DatasetException failure = null;
		boolean tried = this.dump.objects().stream().allMatch((object) -> object.source().hasId()) || !canCompareRows();
		try {
			if (tried) {
				this.service.load(this.dump.file(), this.options.changeListener((change) -> {
					lacksRows.compareAndSet(false, change.kind() == RowChange.Kind.INSERTED);
					diff.add(change);
				}));
				if (diff.isEmpty() || !canCompareRows()) {
					return diff.isEmpty() ? Optional.empty()
							: Optional.of(new Mismatch(diff.toString(), List.of(), null));
				}
			}
		}
		catch (DatasetException ex) {
			if (!canCompareRows()) {
				throw ex;
			}
			failure = ex;
		}
		DatasetException cause = failure;
		return compare((rows) -> {
			String differences = rows.differences();
			if (tried && !rows.hasRowsWithoutId()) {
				if (cause != null && differences.isEmpty()) {
					throw cause;
				}
				differences = (cause == null && (differences.isEmpty() || !lacksRows.get())) ? diff.toString()
						: differences;
			}
			return differences.isEmpty() ? Optional.empty()
					: Optional.of(new Mismatch(differences, this.ignored.unknownTo(rows.models()), cause));
		});
	}

	private boolean canCompareRows() {
		return AopTestUtils.getUltimateTargetObject(this.service) instanceof DefaultDatasetService;
	}

	private <T> T compare(Function<RowComparison, T> result) {
		return AopTestUtils.<DefaultDatasetService>getUltimateTargetObject(this.service)
			.compare(this.dump.file(), this.options, this.ignored::containsIdOf, result);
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
		FixtureText.Format format = FixtureText.formatOf(this.dump.file());
		boolean byRows = format == FixtureText.Format.SHEET || this.dump.objects()
			.stream()
			.map(PlainObject::source)
			.anyMatch((object) -> !object.hasId() || (object.origin() != null && object.origin().standalone()));
		if (canCompareRows() && (byRows || this.ignored.mayContainIds())) {
			byte[] text = compare((rows) -> new FixtureText(this.dump, this.ignored, rows, format).write());
			places.forEach((place) -> FixtureText.save(text, place));
		}
		else {
			rewriteAsDump(places, format == FixtureText.Format.YAML);
		}
		places.forEach((place) -> LOGGER.warn("Rewrote " + place + " from the database"));
	}

	private void rewriteAsDump(List<Path> places, boolean asYaml) {
		Map<List<String>, Map<?, ?>> older = new HashMap<>();
		this.dump.objects().forEach((object) -> older.put(List.of(object.label(), object.key()), object.fields()));
		DumpOptions dumping = (asYaml ? DumpOptions.defaults().asYaml() : DumpOptions.defaults()).unmasked()
			.fromPrimary()
			.mapper(Object.class, (object) -> {
				Map<?, ?> fields = older.get(rowOf(object.model(), object.key()));
				return (fields != null) ? this.ignored.keep(object, fields) : object;
			});
		for (Path place : places) {
			this.service.dump(this.dump.specs(), place,
					this.dump.extras().containsKey("signature") ? dumping.signature() : dumping);
		}
	}

	/**
	 * How the database differs from the file.
	 *
	 * @param differences the rows that differ, as text
	 * @param unknownFields the ignored names that are no field
	 * @param cause why a dry run of the file failed, if it did
	 */
	record Mismatch(String differences, List<String> unknownFields, @Nullable DatasetException cause) {

	}

}
