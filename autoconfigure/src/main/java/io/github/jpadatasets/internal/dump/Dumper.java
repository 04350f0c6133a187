package io.github.jpadatasets.internal.dump;

import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.ProgressListener;
import io.github.jpadatasets.internal.dump.check.DistinctIds;
import io.github.jpadatasets.internal.dump.check.DumpLocks;
import io.github.jpadatasets.internal.dump.select.Selection;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.masking.Masker;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.masking.suggest.Exposure;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.spec.SpecTables;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.ObjectMappers;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Writes one dump: its specs, and then the objects of each. Everything is checked before
 * the first byte.
 */
public final class Dumper {

	private static final int PROGRESS_ROWS = 1000;

	/** A dump that is over sooner is not worth counting its rows for. */
	private static final long COUNT_AFTER_NANOS = Duration.ofMillis(500).toNanos();

	private final UnitSession session;

	private final Contents contents;

	private final List<Selection> selections;

	private final List<ObjectReader> readers;

	private final ObjectMappers mappers;

	private final boolean asYaml;

	private final FixedValues fixedValues;

	private final Masker masker;

	private final DistinctIds distinctIds;

	private final @Nullable ProgressListener listener;

	private final Map<String, Long> counts = new LinkedHashMap<>();

	private final long start = System.nanoTime();

	private long written;

	private long total = -1;

	/** Checks what is to be dumped. */
	public Dumper(UnitSession session, Contents contents, ObjectMappers mappers, MaskingPolicy masking,
			DumpOptions options) {
		this.session = session;
		this.contents = contents;
		this.selections = contents.selections();
		this.readers = this.selections.stream()
			.map((selection) -> new ObjectReader(selection.model(), session.layout(),
					selection.scope().includeHidden()))
			.toList();
		this.selections.forEach((
				selection) -> selection.model().family().forEach((member) -> session.models().require(member.label())));
		this.mappers = mappers;
		this.asYaml = options.isAsYaml();
		this.fixedValues = new FixedValues(options.getSetValues(),
				this.selections.stream().map(Selection::model).toList(), session);
		this.masker = masking.maskerFor(options, this.selections.stream().map(Selection::spec).toList(), session);
		ContradictoryReferences.refuse(this.selections, this.masker != Masker.NONE);
		InsertOnlyCheck.run(this.selections, options, this.masker);
		this.listener = options.getProgressListener();
		this.distinctIds = new DistinctIds(session.layout(), this.masker::key);
		this.distinctIds.checkAcross(this.selections, contents::mayFollowInto);
	}

	/**
	 * Writes the dump.
	 * @param extras further top-level entries
	 * @param warnings those that the caller has found
	 * @param locks the locks on its tables
	 */
	public DumpReport dump(OutputStream out, Map<String, Object> extras, List<String> warnings, DumpLocks locks) {
		Map<String, Object> all = new LinkedHashMap<>(this.session.layout().codecs().dateTimes().entries());
		all.putAll(extras);
		try (Masker closing = this.masker;
				DumpWriter writer = this.asYaml ? DumpFormats.YAML.writer(out) : DumpFormats.writer(out)) {
			return write(writer, closing.extras(all), warnings, locks);
		}
	}

	private DumpReport write(DumpWriter writer, Map<String, Object> extras, List<String> warnings, DumpLocks locks) {
		List<String> all = new ArrayList<>(warnings);
		all.addAll(this.contents.warnings());

		writer.start(this.selections.stream().map(Selection::spec).map(this::plain).toList(), extras);
		reportProgress();
		try (RepeatedRows repeated = new RepeatedRows(this.asYaml ? this.selections : List.of())) {
			// Of a row's objects, one that includes what is soft-deleted says the most.
			IntStream.range(0, this.selections.size())
				.boxed()
				.sorted(Comparator.comparing((i) -> this.asYaml && !this.selections.get(i).scope().includeHidden()))
				.forEach((i) -> dump(this.selections.get(i), this.readers.get(i), writer, repeated));
		}
		// Without its end, a dump that fails these checks cannot be loaded.
		all.addAll(this.masker.finish());
		Exposure exposure = this.masker.exposure(this.counts.keySet()
			.stream()
			.filter((label) -> this.counts.getOrDefault(label, 0L) > 0)
			.map(this.session.models()::require)
			.toList());
		all.addAll(exposure.warnings());
		Map<String, Long> outside = this.contents.outsideReferences().count();
		locks.requireIntact();
		writer.finish();
		this.total = this.written;
		reportProgress();
		this.readers.stream()
			.flatMap((reader) -> reader.droppedOffsets().stream())
			.distinct()
			.forEach((field) -> all.add(field + " is stored with offsets. The dump keeps each instant, in UTC."));
		all.addAll(this.session.layout().codecs().dateTimes().warnings());
		if (writer.longestText() > this.session.limits().valueSize()) {
			all.add("A value has " + Texts.count(writer.longestText(), "character")
					+ ". To load this dump, raise datasets.load.limits.value-size.");
		}
		return new Report(Collections.unmodifiableMap(this.counts), List.copyOf(all),
				Optional.ofNullable(this.session.tenant()).map(String::valueOf), this.masker != Masker.NONE,
				this.contents.followed(), outside, this.contents.unwalked(), exposure.unmasked(), exposure.suggested(),
				exposure.review());
	}

	/** Returns a spec as the file holds it. */
	private Map<String, Object> plain(ResolvedSpec spec) {
		Map<String, Object> plain = new LinkedHashMap<>(this.masker.spec(spec));
		List<String> limited = SpecTables.limitedByPolicies(SpecTables.of(spec.source(), spec.model()),
				this.session.database());
		if (!limited.isEmpty()) {
			plain.put("row_security", limited.stream().map(Names::bare).distinct().toList());
		}
		return plain;
	}

	private void dump(Selection selection, ObjectReader reader, DumpWriter writer, RepeatedRows repeated) {
		long before = this.written;
		this.counts.putIfAbsent(selection.model().label(), 0L);
		Set<Object> unseen = new LinkedHashSet<>();
		selection.expected().forEach((key) -> unseen.add(this.masker.key(selection.model(), key)));
		read(selection, reader, (model, object) -> {
			if (!unseen.isEmpty()) {
				unseen.remove(object.key());
			}
			if (repeated.isFirst(model, object.key())) {
				writer.write(this.fixedValues.apply(model, this.mappers.apply(model, object)));
			}
			this.counts.merge(model.label(), 1L, Long::sum);
			if (++this.written % PROGRESS_ROWS == 0) {
				reportProgress();
			}
		});
		long objects = this.written - before;
		if (objects < selection.expected().size()) {
			throw notStored(selection.model(), unseen);
		}
		if (this.listener != null) {
			this.listener.onStep(selection.model() + ": dumped " + Texts.count(objects, "object"));
		}
	}

	private static DatasetException notStored(ModelPlan model, Set<Object> ids) {
		List<Problem> problems = ids.stream()
			.map((id) -> new Problem(model + " " + Json.show(id) + " is not stored, or is soft-deleted.", model.label(),
					id, null))
			.toList();
		return new DatasetException(Reason.BAD_REQUEST, "Listed entities of " + model
				+ " are not stored, or are soft-deleted: " + Texts.list(ids.stream().map(Json::show).toList()) + ".",
				problems, null);
	}

	/** Checks the references of each selected row as stored, and hands it over masked. */
	private void read(Selection selection, ObjectReader reader, BiConsumer<ModelPlan, DumpObject> consumer) {
		BiConsumer<ModelPlan, Row> references = this.contents.outsideReferences().watch(selection);
		Masker.Rows masked = this.masker.rows(selection.model(), (type, row) -> reader.toObject(type, row, consumer));
		List<ModelPlan> models = selection.model().hierarchy().models();
		Consumer<Row> ids = this.distinctIds.watch(selection.model());
		selection.forEachBatch((batch) -> reader.readRows(batch, this.masker.tests(selection.model()), (type, row) -> {
			ids.accept(row);
			references.accept((type >= 0) ? models.get(type) : selection.model(), row);
			masked.add(type, row);
		}));
		masked.end();
	}

	private void reportProgress() {
		if (this.listener == null) {
			return;
		}
		if (this.total < 0 && System.nanoTime() - this.start > COUNT_AFTER_NANOS) {
			this.total = this.selections.stream().mapToLong(Selection::count).sum();
		}
		this.listener.onProgress("Dumping", this.written,
				(this.total < 0) ? -1 : (this.written >= this.total) ? 1 : (double) this.written / this.total);
	}

	private record Report(Map<String, Long> models, List<String> warnings, Optional<String> tenant, boolean masked,
			Map<String, Long> followed, Map<String, Long> outsideReferences, Map<String, Long> unwalked,
			List<String> unmasked, Map<String, String> suggested, List<String> review) implements DumpReport {
	}

}
