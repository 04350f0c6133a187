package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stored row for each object of a hierarchy that has a natural key. Its table
 * has {@code seq}, the stored id {@code n0..}, which is null where no row matches, and
 * the level {@code lvl}.
 * <p>
 * A natural key that holds an association within the hierarchy, as (parent, name) does,
 * is known once the parent is matched. Such rows are matched a level at a time, from the
 * roots down.
 */
final class Matches {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final LoadRecorder recorder;

	private final Stage stage;

	private final Matching matching;

	private final Database database;

	private final TemporaryTable table;

	private final List<String> key;

	private long rows;

	private long preparedAt;

	Matches(StagedDump dump, AssignedIds ids, LoadRecorder recorder, Stage stage) {
		this.dump = dump;
		this.ids = ids;
		this.recorder = recorder;
		this.stage = stage;
		this.matching = new Matching(dump.specs(), stage);
		this.database = dump.database();
		List<Slot> idSlots = stage.hierarchy().idSlots();
		this.key = TemporaryTable.numbered("n", idSlots.size());
		this.table = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("lvl", ColumnType.BIGINT)
			.columns("n", dump.layout().types(idSlots))
			.index(List.of("lvl", "seq"), this.key.toArray(String[]::new))
			.index(List.of("seq"), this.key.toArray(String[]::new))
			.create();
	}

	TemporaryTable table() {
		return this.table;
	}

	/**
	 * Returns the condition that a staged row has a natural key that no stored row has.
	 */
	String isUnmatched() {
		return "(" + this.matching.isMatched() + " and "
				+ Sql.exists(this.table + " f", "f.seq = s.seq and f.n0 is null") + ")";
	}

	Matches find() {
		this.recorder.progress("Matching", 0, -1);
		List<NaturalKeyLookup> lookups = this.matching.keys()
			.stream()
			.map((naturalKey) -> new NaturalKeyLookup(this.dump, this.ids, this.stage, naturalKey))
			.toList();
		// A copy is new, so whatever is below it is new too.
		long added = add(Sql.of("insert into " + this.table + " (seq, lvl) select s.seq, 0 from " + this.stage.from()
				+ " where " + this.matching.isNew()));
		List<String> descents = new ArrayList<>();
		for (NaturalKeyLookup lookup : lookups) {
			for (String query : lookup.roots()) {
				added += add(Sql.of("insert into " + this.table + " " + query));
			}
			descents.addAll(lookup.children(this.table));
		}
		for (long level = 0; added > 0; level++) {
			added = 0;
			for (String query : descents) {
				added += add(Sql.of("insert into " + this.table + " " + query, Sql.number(level)));
			}
		}
		refuseTwins();
		refuseCycles();
		StagedDump later = this.dump.later();
		if (later != null) {
			setAsideUnmatched(later.findStage(this.stage.hierarchy()));
		}
		if (this.dump.dialect().readsSnapshot(this.database)) {
			lookups
				.forEach((lookup) -> new UnseenRows(this.dump, this.recorder, this.stage, lookup).refuse(this.table));
		}
		this.matching.keys().forEach(this::report);
		return this;
	}

	/**
	 * A base's row that both sides have deleted needs no new id. It only must not pass
	 * for another row, so a number is moved above all others.
	 */
	private void setAsideUnmatched(@Nullable Stage later) {
		Hierarchy hierarchy = this.stage.hierarchy();
		Rows unmatched = this.stage.all().where(isUnmatched());
		if (this.stage.update(List.of("flags"), List.of("s.flags + " + Stage.GONE), unmatched) == 0) {
			return;
		}
		List<String> id = this.stage.key();
		if (id.size() == 1 && Set.of(ColumnType.Kind.INTEGER, ColumnType.Kind.DECIMAL)
			.contains(this.dump.layout().type(hierarchy.idSlots().get(0)).kind())) {
			RowSource stored = new RowSource(hierarchy.root(), "r");
			long highest = Math.max(
					this.database.number(stored.select("max(" + stored.key().get(0) + ")", Condition.ALWAYS.toSql())),
					(later != null) ? this.database.number(later.all().select("max(" + id.get(0) + ")")) : 0);
			id = List.of(highest + " + row_number() over (order by s.seq)");
		}
		this.database.update(this.dump.dialect()
			.update(new Target(this.table.name(), List.of("seq"), List.of("s.seq"),
					this.stage.where(this.stage.hasFlag(Stage.GONE))), this.key, id));
	}

	private long add(Sql insert) {
		long added = this.database.update(insert);
		this.rows += added;
		if (this.rows > 2 * this.preparedAt) {
			this.database.prepare(this.table, this.rows);
			this.preparedAt = this.rows;
		}
		return added;
	}

	/** The lowest level comes first, as the rows below it only repeat its fault. */
	private void refuseTwins() {
		this.database
			.first(Sql.of(
					this.database.loadDialect()
						.limit("select seq from " + this.table
								+ " group by seq having count(*) > 1 order by min(lvl), seq", 1)),
					(row) -> row.getLong(1))
			.ifPresent((seq) -> {
				Hierarchy hierarchy = this.stage.hierarchy();
				List<ColumnType> types = this.dump.layout().types(hierarchy.idSlots());
				List<String> twins = this.database.list(
						Sql.of(this.database.loadDialect()
							.limit("select " + Sql.list(this.key) + " from " + this.table + " where seq = " + seq
									+ " order by " + Sql.list(this.key), 2)),
						(row) -> Json.show(this.dump.layout().plainId(hierarchy, this.database.read(row, 1, types))));
				NaturalKey naturalKey = naturalKeyOf(seq);
				throw this.stage.name(seq)
					.failure(Reason.CONSTRAINT, naturalKey.toString(),
							"the natural key " + this.stage.show(seq, naturalKey.slots())
									+ " is in the database more than once, as " + naturalKey.model() + " "
									+ String.join(" and ", twins)
									+ ". Remove one of those rows, or match by fields that tell them apart.");
			});
	}

	private void refuseCycles() {
		this.stage
			.find(this.stage.from() + " where " + this.matching.isMatched() + " and not "
					+ Sql.exists(this.table + " f", "f.seq = s.seq"))
			.ifPresent((found) -> {
				NaturalKey naturalKey = naturalKeyOf(found.seq());
				throw this.stage.name(found.seq())
					.failure(Reason.CONSTRAINT, naturalKey.toString(),
							"the natural key " + this.stage.show(found.seq(), naturalKey.slots())
									+ " leads into a cycle of rows that are each known only by the next."
									+ found.others() + " Match by fields without that association.");
			});
	}

	private NaturalKey naturalKeyOf(long seq) {
		int id = (int) this.database.number("select s.t from " + this.stage.from() + " where s.seq = " + seq);
		return this.matching.keyOf(this.stage.hierarchy().models().get(id)).orElseThrow();
	}

	private void report(NaturalKey naturalKey) {
		this.database
			.first(Sql.of("select count(f.n0), count(*) from " + this.stage.from() + " join " + this.table
					+ " f on f.seq = s.seq where " + this.matching.isMatchedBy(naturalKey)),
					(row) -> row.getLong(1) + " of " + Texts.count(row.getLong(2), "row"))
			.ifPresent(
					(counts) -> this.recorder.done(naturalKey.model() + ": matched " + counts + " by " + naturalKey));
	}

}
