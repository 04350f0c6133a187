package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.DumpInput;
import io.github.jpadatasets.internal.load.stage.ObjectSource;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.FieldDefaults;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.ObjectMappers;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Step 1: reads the dump, checks every spec and value, and fills the staging tables.
 * <p>
 * Takes a file or stream, and gives a {@link StagedDump}. It changes no stored row.
 */
public final class ReadStep {

	private static final int MOST_UNKNOWN_NAMES = 1000;

	private final UnitSession session;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final ObjectMappers mappers;

	private final FieldDefaults defaults;

	private final RowSecurityCheck rowSecurity;

	private final Problems problems = new Problems();

	private final Map<String, Optional<ModelStaging>> byLabel = new HashMap<>();

	private final Map<Hierarchy, StageWriter> writers = new LinkedHashMap<>();

	private final Map<StoredTable, Stage> byTable = new HashMap<>();

	private final Set<String> unknownLabels = new LinkedHashSet<>();

	private final Set<String> unknownFields = new HashSet<>();

	private final Set<String> skippedSpecs = new HashSet<>();

	/** The models that have objects which a spec must cover. */
	private final Set<ModelPlan> needingSpecs = new LinkedHashSet<>();

	private @Nullable CombinedSpecs specs;

	private @Nullable WrittenObjects written;

	public ReadStep(UnitSession session, LoadOptions options, LoadRecorder recorder) {
		this.session = session;
		this.options = options;
		this.recorder = recorder;
		this.defaults = new FieldDefaults(options.getDefaultValues(), session.layout(), session.models());
		this.rowSecurity = new RowSecurityCheck(session.database(), options, recorder);
		this.mappers = new ObjectMappers(List.of(options.getMappers()), session.models());
	}

	public StagedDump run(Resource dump) {
		return run((specs, objects) -> new DumpInput(this.session, this.options, this.recorder).read(dump, specs,
				objects));
	}

	public StagedDump run(ObjectSource source) {
		try {
			return read(source);
		}
		finally {
			if (this.written != null) {
				this.written.close();
			}
		}
	}

	private StagedDump read(ObjectSource source) {
		long objects = source.read(this::setSpecs, this::add);
		if (this.written != null) {
			this.written.resolve((object) -> stage(object, false));
			this.session.layout().codecs().dateTimes().warnings().forEach(this.recorder::warn);
		}
		CombinedSpecs combined = Objects.requireNonNullElseGet(this.specs, () -> new CombinedSpecs(List.of()));
		checkLabels(combined);
		this.problems.throwIfAny();
		Set<Hierarchy> listed = stageListedChildren();
		RowIdentities identities = new RowIdentities(this.session, combined, this.writers.values());
		this.writers.values().forEach((writer) -> writer.stage().hasRowsWithoutId(identities.of(writer)));
		StagedDump staged = new StagedDump(this.session, identities.specs(),
				this.writers.values().stream().map(StageWriter::stage).toList());
		this.writers.forEach((hierarchy, writer) -> writer.finish(!staged.replacesIds(), listed.contains(hierarchy)));
		if (this.written != null) {
			this.written.finish(staged);
		}
		if (this.options.getBase() != null || this.options.getMerge() != null) {
			staged.stages().forEach((stage) -> stage.origins().makeRelativeDatesInsertOnly());
		}
		if (!this.options.isNoDelete()) {
			combined.deleting()
				.forEach(
						(spec) -> staged.requireIdentities("A load with delete_missing", spec.model()::sharesRowsWith));
		}
		this.recorder.progress("Reading", objects, 1);
		return staged;
	}

	/**
	 * A collection with a join column changes its children, so they need a stage even if
	 * the dump has none of them.
	 */
	private Set<Hierarchy> stageListedChildren() {
		List<ModelPlan> children = this.writers.values()
			.stream()
			.flatMap((writer) -> writer.stage().collections().stream())
			.map((collection) -> collection.plan().child())
			.filter(Objects::nonNull)
			.toList();
		for (ModelPlan child : children) {
			child.requireSupported();
			writerFor(child.hierarchy());
		}
		return children.stream().map(ModelPlan::hierarchy).collect(Collectors.toSet());
	}

	private StageWriter writerFor(Hierarchy hierarchy) {
		StageWriter writer = this.writers.get(hierarchy);
		if (writer == null) {
			Stage stage = new Stage(hierarchy, this.session.layout());
			refuseSharedTable(stage);
			writer = new StageWriter(stage);
			this.writers.put(hierarchy, writer);
		}
		return writer;
	}

	private void refuseSharedTable(Stage stage) {
		for (StagedTable staged : stage.tables()) {
			Stage other = this.byTable.computeIfAbsent(staged.table(), (table) -> stage);
			if (other != stage) {
				throw new DatasetException(
						Reason.UNSUPPORTED, stage.hierarchy() + " and " + other.hierarchy() + " share the table "
								+ staged.table().display() + ". Load them in separate dumps.",
						stage.hierarchy().root().label(), null, null, null);
			}
		}
	}

	private void setSpecs(List<DatasetSpec> specs) {
		List<ResolvedSpec> resolved = new ArrayList<>();
		boolean lenient = this.options.isIgnoreNonexistent();
		for (DatasetSpec spec : specs) {
			String label = spec.getModels().name();
			if (lenient && this.session.models().find(label) == null) {
				this.skippedSpecs.add(label.toLowerCase(Locale.ROOT));
				warnOfModel(label);
			}
			else {
				resolved.add(ResolvedSpec.of(spec, this.session, lenient ? this::warnOfField : ResolvedSpec::refuse));
			}
		}
		resolved.forEach(this.rowSecurity::check);
		this.specs = new CombinedSpecs(resolved);
		resolved.forEach((spec) -> this.recorder.tally().mention(spec.model()));
	}

	private void add(DumpObject read) {
		ModelStaging model = stagingOf(read);
		if (model == null) {
			return;
		}
		if (this.written == null) {
			if (read.mayBePlain() && stage(ResolvedObject.of(read), true)) {
				return;
			}
			this.written = new WrittenObjects(this.session, this.writers.values(), this.problems);
		}
		this.written.add(model.model(), read);
	}

	/**
	 * Returns whether the object is dealt with.
	 * @param ifPlain whether to leave one alone whose values do not fit as they are
	 */
	private boolean stage(ResolvedObject resolved, boolean ifPlain) {
		DumpObject read = resolved.object();
		ModelStaging model = Objects.requireNonNull(stagingOf(read.model()));
		DumpObject object = this.mappers.apply(model.model(), this.rowSecurity.withoutHiddenParts(model.model(), read));
		ModelStaging target = object.model().equals(read.model()) ? model : stagingOf(object.model());
		if (target == null) {
			return true;
		}
		if (!resolved.isStandalone()) {
			this.needingSpecs.add(target.model());
		}
		ResolvedObject complete = resolved.with(this.defaults.apply(target.model(), object));
		if (ifPlain) {
			return target.addIfPlain(complete, this.problems, this::unknownField);
		}
		target.add(complete, this.problems, this::unknownField);
		return true;
	}

	private @Nullable ModelStaging stagingOf(DumpObject object) {
		try {
			return stagingOf(object.model());
		}
		catch (DatasetException ex) {
			throw (object.origin() != null) ? new DatasetException(ex.getReason(),
					object.origin().place(null) + ex.getMessage(), ex.getProblems(), ex) : ex;
		}
	}

	private @Nullable ModelStaging stagingOf(String label) {
		Optional<ModelStaging> known = this.byLabel.get(label);
		if (known == null) {
			ModelPlan model = this.session.models().find(label);
			if (model == null
					&& (!this.options.isIgnoreNonexistent() || this.unknownLabels.size() == MOST_UNKNOWN_NAMES)) {
				this.session.models().require(label);
			}
			if (model == null) {
				this.unknownLabels.add(label);
				known = Optional.empty();
			}
			else {
				model.requireSupported();
				model.hierarchy()
					.root()
					.family()
					.stream()
					.filter((member) -> !member.isAbstract())
					.forEach((member) -> this.session.layout().fields(member, true));
				known = Optional.of(new ModelStaging(model, writerFor(model.hierarchy()), this.session,
						this.options.isIgnoreNonexistent()));
			}
			this.byLabel.put(label, known);
		}
		return known.orElse(null);
	}

	/** A field is reported once, however many objects have it. */
	private void unknownField(RowName row, String field, Collection<String> known) {
		boolean tooMany = this.unknownFields.size() >= MOST_UNKNOWN_NAMES;
		if (!tooMany && !this.unknownFields.add(row.model() + " " + field)) {
			return;
		}
		if (!this.options.isIgnoreNonexistent()) {
			this.problems.add(() -> new DatasetException(Reason.BAD_FILE,
					row.place(field) + row.title() + " has the unknown field " + Json.show(field) + "."
							+ Texts.suggest(field, known) + " To skip such fields, use "
							+ Advice.option("LoadOptions.ignoreNonexistent") + ".",
					row.model(), row.knownAs(), field, null));
		}
		else if (!tooMany) {
			warnOfField(this.session.models().require(row.model()), field);
		}
	}

	private void warnOfField(ModelPlan model, String field) {
		this.recorder.warn("Skipped the unknown field " + Json.show(field) + " of " + model + ".");
	}

	private void warnOfModel(String label) {
		this.recorder.warn("Skipped the unknown model " + Json.show(label.toLowerCase(Locale.ROOT)) + ".");
	}

	private void checkLabels(CombinedSpecs combined) {
		boolean deletes = !this.options.isNoDelete() && !combined.deleting().isEmpty();
		for (String label : this.unknownLabels) {
			if (!this.skippedSpecs.contains(label.toLowerCase(Locale.ROOT)) && deletes) {
				throw new DatasetException(Reason.BAD_FILE, "The dump has objects of the unknown model "
						+ Json.show(label) + ", which no spec names."
						+ " They may be rows of a subclass, and skipping them would have them deleted as missing."
						+ Texts.suggest(label, this.session.models().labels()), label, null, null, null);
			}
			warnOfModel(label);
		}
		for (ModelPlan model : this.needingSpecs) {
			if (this.specs != null && !combined.covers(model)) {
				throw new DatasetException(Reason.BAD_FILE,
						"The dump has objects of " + model + ", and no spec covers that model. Add a spec for it.",
						model.label(), null, null, null);
			}
		}
	}

}
