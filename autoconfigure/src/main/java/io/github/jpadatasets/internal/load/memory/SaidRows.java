package io.github.jpadatasets.internal.load.memory;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StageColumns;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stage that has the local ids, and makes an entry of each row that says
 * something else than the memory has. Most rows say the same, which their digest tells.
 */
final class SaidRows {

	private static final int CHUNK_ROWS = 1000;

	private static final long CHUNK_BYTES = 4 << 20;

	private static final int FETCH_SIZE = 200;

	private final Stage stage;

	private final Hierarchy hierarchy;

	private final Database database;

	private final String name;

	private final CombinedSpecs specs;

	private final PendingEntries pending;

	private final EntryIds ids;

	private final EntryContent content;

	private final RowDigest digest = new RowDigest();

	/** After a migration, the same values may be those of other columns. */
	private final long columnsDigest;

	private final Map<ModelPlan, BitSet> positions = new HashMap<>();

	private final Map<Long, Staged> chunk = new LinkedHashMap<>();

	private long chunkBytes;

	SaidRows(StagedDump dump, Stage stage, LoadOptions options, PendingEntries pending) {
		this.stage = stage;
		this.hierarchy = stage.hierarchy();
		this.database = stage.database();
		this.name = Objects.requireNonNull(options.getMerge());
		this.specs = dump.specs();
		this.pending = pending;
		this.ids = EntryIds.of(this.hierarchy, dump.session());
		this.content = new EntryContent(stage, dump.session(), options);
		this.hierarchy.collections().forEach((each) -> this.digest.add(each.name()).add(Slot.columns(each.slots())));
		this.columnsDigest = this.digest.add(Slot.columns(this.hierarchy.slots())).finish();
	}

	/**
	 * Adds the entries.
	 * @param wanted the staged rows to look at; it may speak of {@code k} and {@code x}
	 */
	void write(@Nullable KeyMap map, @Nullable KnownRows known, MemoryTable memory, Condition wanted) {
		Rows rows = this.stage.where(wanted);
		List<String> source = this.stage.key();
		if (map != null) {
			rows = rows.leftJoin(map.table() + " x", "x.seq = s.seq");
			source = this.hierarchy.idSlots()
				.stream()
				.map((slot) -> "coalesce(x.o" + slot.index() + ", " + Stage.column(slot) + ")")
				.toList();
		}
		String remembered = "null, 0, null";
		if (known != null) {
			rows = rows.leftJoin(known.table() + " k", Sql.equal(known.local(), this.stage.key()));
			remembered = "k.lid, k.digest, case when " + mayOmit() + " then ("
					+ memory.where(known.isEntry()).select("m.content") + ") end";
		}
		this.stage.collections().forEach((each) -> this.database.indexAhead(each.table(), "seq"));
		List<ColumnType> types = this.stage.table().types();
		List<ColumnType> idTypes = this.stage.layout().types(this.hierarchy.idSlots());
		this.database.stream(
				Sql.of(rows
					.select(remembered + ", " + Sql.list(source) + ", "
							+ Sql.list(Sql.qualify("s", this.stage.table().columns())))
						+ (this.stage.collections().isEmpty() ? "" : " order by s.seq")),
				FETCH_SIZE,
				(row) -> add(new Staged(row.getString(1), row.getLong(2), row.getString(3),
						this.database.read(row, 4, idTypes),
						new Row(this.database.read(row, 4 + idTypes.size(), types)))));
		flush();
	}

	/** The label of a superclass leaves out the fields of the stored row's class. */
	private Condition mayOmit() {
		return Condition.of("s.given is not null")
			.or(this.stage.isOf((model) -> model.family().size() > 1).and(this.stage.hasFlag(Stage.EXACT).not()));
	}

	private void add(Staged staged) {
		if (this.stage.collections().isEmpty()) {
			compare(staged);
			return;
		}
		this.chunk.put(this.stage.columns().seq(staged.row().values()), staged);
		this.chunkBytes += staged.row().memory();
		if (this.chunk.size() == CHUNK_ROWS || this.chunkBytes > CHUNK_BYTES) {
			flush();
		}
	}

	private void flush() {
		if (this.chunk.isEmpty()) {
			return;
		}
		for (CollectionStage collection : this.stage.collections()) {
			CollectionPlan plan = collection.plan();
			List<ColumnType> types = this.stage.layout().types(plan.slots());
			this.database.stream(
					Sql.of("select e.seq, " + Sql.list(Sql.qualify("e", Stage.names(plan.slots()))) + " from "
							+ collection.table() + " e where e.seq between ? and ? order by e.seq, e.n",
							Sql.number(Collections.min(this.chunk.keySet())),
							Sql.number(Collections.max(this.chunk.keySet()))),
					(row) -> {
						Staged owner = this.chunk.get(row.getLong(1));
						if (owner != null) {
							owner.row().open(plan).add(new Row(this.database.read(row, 2, types)));
						}
					});
		}
		this.chunk.values().forEach(this::compare);
		this.chunk.clear();
		this.chunkBytes = 0;
	}

	private void compare(Staged staged) {
		StageColumns columns = this.stage.columns();
		Row row = staged.row();
		ModelPlan model = columns.dumpedModel(row.values());
		int flags = columns.flags(row.values());
		BitSet partial = columns.given(row.values());
		EntryContent.Said said = new EntryContent.Said(model, (flags & Stage.EXACT) != 0, row,
				(partial != null) ? partial : this.positions.computeIfAbsent(model, columns::positionsOf));
		String sourceId = sourceId(staged, model, flags);
		long sum = digestOf(said, sourceId, partial);
		if (staged.localId() != null && sum == staged.digest()) {
			return;
		}
		if (staged.earlier() != null) {
			said = this.content.complete(said, this.content.read(staged.earlier(), row.values()));
		}
		String label = this.hierarchy.root().label();
		String localId = this.ids.write(row.values());
		// A collation may take two spellings for one id.
		if (staged.localId() != null && !staged.localId().equals(localId)) {
			this.pending
				.remove(new MemoryEntry(this.name, label, staged.localId(), null, false, MemoryEntry.VERSION, 0, "-"));
		}
		this.pending.put(new MemoryEntry(this.name, label, localId, sourceId, false, MemoryEntry.VERSION, sum,
				this.content.write(said)), columns.seq(row.values()));
	}

	/** An object without an id is known by its natural key. */
	private @Nullable String sourceId(Staged staged, ModelPlan model, int flags) {
		if ((flags & (Stage.PROVISIONAL | Stage.WITHOUT_ID)) == 0) {
			return this.ids.write(staged.source());
		}
		return this.specs.naturalKeyOf(model)
			.or(() -> Optional.ofNullable(this.stage.withoutId().naturalKeys().get(model)))
			.map((key) -> {
				key.slots().forEach((slot) -> this.digest.add(staged.row().get(slot)));
				return EntryIds.ofNaturalKey(this.digest.add(key.model().label()).finish());
			})
			.orElse(null);
	}

	private long digestOf(EntryContent.Said said, @Nullable String sourceId, @Nullable BitSet partial) {
		this.digest.add(this.columnsDigest).add(sourceId).add(said.model().label()).add(said.exact()).add(partial);
		this.hierarchy.slots().forEach((slot) -> this.digest.add(said.row().get(slot)));
		for (CollectionStage collection : this.stage.collections()) {
			List<Row> elements = said.row().get(collection.plan());
			if (elements != null) {
				this.digest.add(collection.plan().name());
				elements.forEach((element) -> this.digest.add(Arrays.asList(element.values())));
			}
		}
		return this.digest.finish();
	}

	/**
	 * A staged row.
	 *
	 * @param localId the id of its entry, if it has one
	 * @param digest the digest of that entry
	 * @param earlier the entry's content, where the row may leave a field out
	 * @param source its dumped id
	 * @param row its values
	 */
	private record Staged(@Nullable String localId, long digest, @Nullable String earlier, @Nullable Object[] source,
			Row row) {
	}

}
