package io.github.jpadatasets.internal.load.memory;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Stages the base of one hierarchy. A row that says what the memory has is copied from
 * the dump's stage, so only the other entries are read.
 */
final class RememberedBase {

	private static final int FETCH_SIZE = 200;

	private final KnownRows known;

	private final Database database;

	private final @Nullable Stage dumped;

	private final Stage base;

	private final EntryContent content;

	private final Map<CollectionStage, RowWriter> writers = new LinkedHashMap<>();

	private @Nullable KnownRows rest;

	private long lastSeq;

	private long lastElement;

	RememberedBase(StagedDump dump, KnownRows known, LoadOptions options) {
		this.known = known;
		this.database = dump.database();
		this.dumped = dump.findStage(known.hierarchy());
		this.base = new Stage(known.hierarchy(), dump.layout());
		this.content = new EntryContent(this.base, dump.session(), options);
	}

	/**
	 * Returns the stage.
	 * @param changed the pending entries of the dump's rows
	 * @param all whether stored rows that the dump lacks are needed too
	 */
	Stage stage(Rows changed, boolean all) {
		Condition isChanged = changed.where("p.seq = s.seq").exist();
		long rows = (this.dumped != null) ? copy(this.dumped, isChanged.not()) : 0;
		if (rows < this.known.count()) {
			KnownRows rest = (this.dumped == null) ? this.known
					: this.known.only(this.dumped.where(isChanged.not())
						.where(Sql.equal(this.dumped.key(), this.known.local()))
						.exist()
						.not());
			rows += read(rest.entries()
				.where(all ? Condition.ALWAYS
						: rest.isIn(this.dumped).or(Condition.of("k.state <> " + KnownRows.STORED))));
			this.rest = rest;
		}
		finish(rows);
		return this.base;
	}

	/** Returns the entries that the dump changes or lacks, once the stage is made. */
	Optional<KnownRows> rest() {
		return Optional.ofNullable(this.rest);
	}

	private long copy(Stage from, Condition unchanged) {
		String flags = Stage.ROOTED + " + case when " + from.hasFlag(Stage.EXACT) + " then " + Stage.EXACT
				+ " else 0 end + case when k.state = " + KnownRows.REPLACED + " then " + Stage.GONE + " else 0 end";
		List<String> columns = from.table()
			.columns()
			.stream()
			.map((column) -> "flags".equals(column) ? flags : "s." + column)
			.toList();
		long rows = this.database.update("insert into " + this.base.table() + " "
				+ from.where(unchanged)
					.join(this.known.table() + " k", Sql.equal(this.known.local(), from.key()))
					.select(columns));
		this.lastSeq = this.database.number("select max(s.seq) from " + from.from());
		for (CollectionStage collection : from.collections()) {
			this.database.update("insert into " + this.base.addCollection(collection.plan()).table() + " "
					+ Rows.of(collection.from())
						.where(unchanged)
						.select(Sql.qualify("e", collection.table().columns())));
			this.lastElement = Math.max(this.lastElement,
					this.database.number("select max(n) from " + collection.table()));
		}
		return rows;
	}

	private long read(Rows entries) {
		Hierarchy hierarchy = this.known.hierarchy();
		List<ColumnType> types = this.base.layout().types(hierarchy.idSlots());
		RowWriter writer = this.database.writer(this.base.table());
		long before = this.lastSeq;
		this.database.stream(Sql.of(entries.select("m.content, k.state, " + Sql.list(this.known.local()))), FETCH_SIZE,
				(row) -> {
					EntryContent.Said said = this.content.read(row.getString(1), this.database.read(row, 3, types));
					int flags = Stage.ROOTED | (said.exact() ? Stage.EXACT : 0)
							| ((row.getInt(2) == KnownRows.REPLACED) ? Stage.GONE : 0);
					boolean whole = said.given().equals(this.base.columns().positionsOf(said.model()));
					this.base.columns()
						.fill(said.row().values(), ++this.lastSeq, said.model(), flags, whole ? null : said.given());
					writer.add(said.row().values());
					hierarchy.collections().forEach((plan) -> addElements(plan, said.row().get(plan)));
				});
		writer.flush();
		this.writers.values().forEach(RowWriter::flush);
		return this.lastSeq - before;
	}

	private void addElements(CollectionPlan plan, @Nullable List<Row> elements) {
		if (elements != null) {
			CollectionStage collection = this.base.addCollection(plan);
			RowWriter writer = this.writers.computeIfAbsent(collection, (key) -> this.database.writer(key.table()));
			elements.forEach((element) -> writer.add(collection.toRow(element, this.lastSeq, ++this.lastElement)));
		}
	}

	private void finish(long rows) {
		Set<ModelPlan> labels = new LinkedHashSet<>();
		BitSet leftOut = new BitSet();
		this.database.stream(Sql.of("select distinct s.m, s.given from " + this.base.from()), (row) -> {
			ModelPlan model = this.known.hierarchy().models().get(row.getInt(1));
			String given = row.getString(2);
			labels.add(model);
			if (given != null) {
				this.base.columns()
					.positionsOf(model)
					.stream()
					.filter((i) -> given.charAt(i) == '0')
					.forEach(leftOut::set);
			}
		});
		this.base.filled(new Stage.Contents(rows, labels, leftOut, null, false));
		this.base.collections()
			.forEach((each) -> each.filled(this.database.number("select count(*) from " + each.table())));
	}

}
