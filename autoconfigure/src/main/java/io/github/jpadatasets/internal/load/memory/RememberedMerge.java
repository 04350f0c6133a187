package io.github.jpadatasets.internal.load.memory;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.keys.PooledIds;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The memory's part in one merge. It gives the dump its local ids and its base, and once
 * the rows are written, remembers what the dump said.
 */
public final class RememberedMerge {

	private final StagedDump read;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final String name;

	private final MemoryTable memory;

	public RememberedMerge(StagedDump read, LoadOptions options, LoadRecorder recorder,
			MemoryTable.@Nullable Journal journal) {
		this.read = read;
		this.options = options;
		this.recorder = recorder;
		this.name = Objects.requireNonNull(options.getMerge());
		this.memory = MemoryTable.find(read.database(), journal).orElseGet(() -> {
			if (!options.isDryRun()) {
				throw MemorySchema.missing(read.database());
			}
			return MemoryTable.placeholder(read.database());
		});
	}

	/** Adds the rows of a base file that the memory has under neither id. */
	public void fillFrom(StagedDump base) {
		Recall recall = Recall.of(this.memory, base, this.options);
		LocalIds.Assigned assigned = new LocalIds(base, recall, this.options).assign(this.recorder.silent());
		PendingEntries pending = new PendingEntries(this.memory);
		for (Stage stage : base.stages()) {
			KnownRows known = recall.of(stage.hierarchy());
			KeyMap map = assigned.ids().of(stage.hierarchy());
			Condition unknown = (known == null) ? Condition.ALWAYS : Condition.of("k.lid is null");
			if (known != null && map != null) {
				unknown = unknown
					.and(assigned.dump().specs().remembered(stage.hierarchy()).knows(map.dumped("x")).not());
			}
			new SaidRows(assigned.dump(), stage, this.options, pending).write(map, known, this.memory, unknown);
		}
		pending.apply();
	}

	/**
	 * Assigns the ids and stages the base.
	 * @param toKeepBoth gives, by {@code seq}, the rows that are to be inserted although
	 * a stored row has their id
	 */
	public Prepared prepare(PooledIds pooled, Function<Prepared, Map<Hierarchy, TemporaryTable>> toKeepBoth) {
		this.recorder.progress("Recalling", 0, -1);
		Recall recall = Recall.of(this.memory, this.read, this.options);
		this.read.stages().forEach((stage) -> examine(stage, recall));
		LocalIds ids = new LocalIds(this.read, recall, this.options);
		ids.renumberNewRows(pooled);
		while (true) {
			LocalIds.Assigned assigned = ids.assign(this.recorder);
			PendingEntries pending = new PendingEntries(this.memory);
			long choices = 0;
			for (Stage stage : this.read.stages()) {
				choices += say(stage, assigned, recall.of(stage.hierarchy()), pending, ids.of(stage));
			}
			if (choices > 0) {
				continue;
			}
			Map<Hierarchy, KnownRows> rest = new LinkedHashMap<>(recall.known());
			Prepared prepared = new Prepared(assigned.dump(), assigned.ids(),
					base(assigned.dump(), recall, pending, rest),
					new MemoryUpdate(this.memory, this.name, recall, rest, assigned, pending));
			Map<Hierarchy, TemporaryTable> both = toKeepBoth.apply(prepared);
			if (both.isEmpty()) {
				return prepared;
			}
			keepBoth(both, recall, ids);
		}
	}

	private void examine(Stage stage, Recall recall) {
		KnownRows known = recall.of(stage.hierarchy());
		if (known == null) {
			return;
		}
		if (recall.renumbered().contains(stage.hierarchy())) {
			RefreshCheck.run(stage, known, this.read.specs(), this.name);
		}
		// A later row that equals the dumped one is adopted like any other.
		Rows replaced = known.all().where("k.state = " + KnownRows.REPLACED);
		if (this.read.database().any(replaced.toString())) {
			known.setState(known.bySource(stage)
				.where(replaced.condition())
				.where(StoredRows.equalsStaged(stage, known.local())), KnownRows.STORED);
		}
	}

	/**
	 * Makes the entries of a stage. Returns how many rows without an id have only now
	 * been found in the memory, by the natural key that they had.
	 */
	private long say(Stage stage, LocalIds.Assigned assigned, @Nullable KnownRows known, PendingEntries pending,
			IdChoices choices) {
		if (known != null) {
			dropMatchedReplacements(stage, known);
		}
		new SaidRows(assigned.dump(), stage, this.options, pending).write(assigned.ids().of(stage.hierarchy()), known,
				this.memory, Condition.ALWAYS);
		if (known == null || !stage.withoutId().exist()) {
			return 0;
		}
		Rows written = pending.of(stage.hierarchy());
		Rows found = known.entries()
			.join(written.from(), written.condition() + " and p.source_id = m.source_id and p.local_id <> m.local_id")
			.join(stage.from(), "s.seq = p.seq")
			.where(stage.isWithoutId()
				.and(choices.isMade().not())
				.and(StoredRows.exists(stage.hierarchy(), stage.key()).not()));
		return choices.remember(found, known);
	}

	/** A later row that a natural key has found is the dumped one, and has no base. */
	private void dropMatchedReplacements(Stage stage, KnownRows known) {
		Stream
			.concat(this.read.specs().naturalKeys(stage.hierarchy()).stream(),
					stage.withoutId().naturalKeys().values().stream())
			.forEach((key) -> known.drop(known.all()
				.where("k.state = " + KnownRows.REPLACED)
				.where(stage.where(stage.isOf((model) -> model.isA(key.model())))
					.where(Sql.equal(stage.key(), known.local()))
					.where(StoredRows.equalsStaged(stage, stage.key(), key.slots()))
					.exist())));
	}

	/**
	 * Stages the base of the dump's models.
	 * @param rest is cut down to the entries that the dump changes or lacks
	 */
	private StagedDump base(StagedDump dump, Recall recall, PendingEntries pending, Map<Hierarchy, KnownRows> rest) {
		boolean deletes = !dump.specs().deleting().isEmpty()
				|| dump.collections().stream().anyMatch((collection) -> collection.plan().child() != null);
		List<Stage> stages = new ArrayList<>();
		recall.known().forEach((hierarchy, known) -> {
			if (Recall.isIn(dump, hierarchy)) {
				RememberedBase base = new RememberedBase(dump, known, this.options);
				stages.add(base.stage(pending.of(hierarchy), deletes));
				rest.compute(hierarchy, (key, all) -> base.rest().orElse(null));
			}
		});
		return new StagedDump(dump.session(), dump.specs(), stages);
	}

	/**
	 * A row whose id is derived follows the row that it is derived from. Where no row can
	 * move, one that came after a deleted row may still be declared to be the dumped one.
	 */
	private void keepBoth(Map<Hierarchy, TemporaryTable> both, Recall recall, LocalIds ids) {
		Map<Stage, Rows> wanted = new LinkedHashMap<>();
		both.forEach((hierarchy, table) -> wanted.put(this.read.stage(hierarchy),
				Rows.of(table + " b").join(this.read.stage(hierarchy).from(), "s.seq = b.seq")));
		if (wanted.entrySet().stream().mapToLong((each) -> ids.of(each.getKey()).renumber(each.getValue())).sum() > 0) {
			return;
		}
		long dropped = 0;
		for (Map.Entry<Stage, Rows> each : wanted.entrySet()) {
			KnownRows known = recall.of(each.getKey().hierarchy());
			if (known != null) {
				dropped += known.drop(known.all()
					.where(each.getValue().where(Sql.equal(each.getKey().key(), known.local())).exist()));
			}
		}
		if (dropped == 0) {
			wanted.forEach((stage, rows) -> stage.find(rows).ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure(Reason.UNSUPPORTED, "pk",
							"to keep both rows, the dumped one needs a new id, and nothing generates the ids of "
									+ stage.hierarchy() + "." + found.others()
									+ " Give it another id in the source, or declare the rows to be one by the answer dump or stored.");
			}));
			throw new IllegalStateException("No row is to be kept");
		}
	}

	/**
	 * What the memory hands to the merge.
	 *
	 * @param dump the dump, with local ids
	 * @param ids those that differ from the dumped ones
	 * @param base what earlier dumps said, with local ids
	 * @param update remembers this dump
	 */
	public record Prepared(StagedDump dump, AssignedIds ids, StagedDump base, MemoryUpdate update) {
	}

}
