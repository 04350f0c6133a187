package io.github.jpadatasets.internal.load.merge;

import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.merge.Conflicts.Decision;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cycles that a merge would make along one association within a hierarchy: the
 * dump moves page 1 below page 2, and the database has moved 2 below 1. The conflict is
 * that of the stored row which the dump moves. With {@code stored} it stays where it is,
 * and with {@code dump} the cycle's other rows go where the dump has them.
 * <p>
 * The moved rows and their ancestors are numbered as nodes. Each round then doubles the
 * distance that a node looks up, and drops the nodes that look past a root. After as many
 * rounds as the number of nodes has bits, only cycles are left to be looked at.
 */
final class Cycles {

	private final Merge merge;

	private final MergedRows rows;

	private final CombinedSpecs.ModelAssociation held;

	private final List<Slot> slots;

	private final List<Slot> targetSlots;

	private final Database database;

	/** No answer changes a row a second time. */
	private final RowSet settled;

	private Cycles(Merge merge, MergedRows rows, CombinedSpecs.ModelAssociation held) {
		this.merge = merge;
		this.rows = rows;
		this.held = held;
		this.slots = held.association().slots();
		this.targetSlots = held.association().targetSlots();
		this.database = merge.database();
		this.settled = merge.sets().empty();
	}

	static List<Cycles> allOf(Merge merge, MergedRows rows) {
		return merge.dump()
			.specs()
			.associations(rows.hierarchy())
			.stream()
			.filter((held) -> held.association().target().hierarchy() == rows.hierarchy()
					&& rows.fieldOf(held.association().slots()) != null)
			.map((held) -> new Cycles(merge, rows, held))
			.toList();
	}

	/** Returns whether the merged rows have changed. */
	boolean run() {
		if (this.rows.isEmpty()) {
			return false;
		}
		Side merged = this.rows.merged();
		Side stored = this.rows.stored();
		RowSet moved = this.merge.sets()
			.of(merged.all()
				.join(stored.from(), stored.sameId(merged))
				.where(this.rows.isPartial(merged))
				.where(Sql.notNull(merged.columns(this.slots)))
				.where(Condition.any(this.slots.stream().map((slot) -> merged.differs(slot, stored)).toList())),
					"s.seq");
		if (moved.isEmpty()) {
			return false;
		}
		TemporaryTable nodes = ancestors(moved);
		TemporaryTable ahead = lookAhead(nodes);
		if (ahead == null) {
			return false;
		}
		Side dump = this.rows.dump();
		Rows dumped = Rows.of(ahead + " a")
			.where("a.undumped = 1 and a.n in (select ap.up from " + ahead + " ap)")
			.join(nodes + " o", "o.n = a.n")
			.join(dump.from(), Sql.equal(dump.key(), TemporaryTable.numbered("o.k", dump.key().size())));
		return settle(dumped, moved);
	}

	/**
	 * Settles the cycles.
	 * @param dumped the dumped rows in cycles, each of which {@code a.lowest} names
	 */
	private boolean settle(Rows dumped, RowSet moved) {
		String seq = this.rows.dump().seq();
		Subject subject = new Subject(Kind.INVALID, this.rows, this.rows.fieldOf(this.slots),
				"with the database's changes, it would lead in a cycle");
		Conflicts conflicts = this.merge.conflicts();
		RowSet found = this.merge.sets().of(dumped.where(moved.has(seq)), seq);
		conflicts.leaveOpen(subject.but("no answer ends it"), found.where(this.rows.dump(), this.settled.has(seq)));
		found = found.where(this.rows.dump(), this.settled.has(seq).not());
		Condition dumpWins = conflicts.answers().is(this.rows.dump(), Kind.INVALID, Answer.DUMP);
		Rows movable = dumped.where("o.undumped = 1")
			.where(this.settled.has(seq).not())
			.where(this.rows.isStored(this.rows.dump()));
		RowSet endable = this.merge.sets().of(movable, "a.lowest");
		RowSet stuck = this.merge.sets()
			.of(dumped.where(found.has(seq)).where(dumpWins).where(endable.has("a.lowest").not()), seq);
		conflicts.leaveOpen(subject.but("the dump lacks the rows that would have to move, so only stored ends it"),
				stuck);
		Decision decision = conflicts.decide(subject, found.where(this.rows.dump(), stuck.has(seq).not()));
		RowSet ended = this.merge.sets().of(dumped.where(decision.stored().has(seq)), "a.lowest");
		RowSet won = this.merge.sets()
			.of(dumped.where(decision.dump().has(seq)).where(ended.has("a.lowest").not()), "a.lowest");
		RowSet movedBack = this.merge.sets().of(movable.where(won.has("a.lowest")), seq);
		this.rows.keepStored(this.slots, decision.stored());
		this.rows.takeDump(this.slots, movedBack);
		this.settled.addAll(decision.stored());
		this.settled.addAll(movedBack);
		return !decision.isEmpty();
	}

	/**
	 * Returns the nodes {@code n}, with the id {@code k0..}, the value {@code v0..} by
	 * which they are referred to, the merged reference {@code p0..}, and whether the dump
	 * has another.
	 */
	private TemporaryTable ancestors(RowSet moved) {
		BoundSchema layout = this.merge.dump().layout();
		List<Slot> idSlots = this.rows.hierarchy().idSlots();
		List<String> id = TemporaryTable.numbered("k", idSlots.size());
		List<String> value = TemporaryTable.numbered("v", this.slots.size());
		List<String> parent = TemporaryTable.numbered("p", this.slots.size());
		TemporaryTable nodes = this.database.temporary()
			.columns("k", layout.types(idSlots))
			.columns("v", layout.types(this.targetSlots))
			.columns("p", layout.types(this.slots))
			.column("undumped", ColumnType.INT)
			.column("n", ColumnType.BIGINT)
			.index("n")
			.index(id)
			.index(value, "n")
			.create();
		Side merged = this.rows.merged();
		RowSource stored = new RowSource(this.rows.hierarchy().root(), "r");
		String uses = Sql.list(stored.columns(this.rows.hierarchy().slots())) + " " + stored.type();
		long count = addNodes(nodes, moved.in(merged), merged::column, merged.model(), 0);
		long prepared = 0;
		for (long done = 0; done < count;) {
			Rows wanted = Rows
				.of("(select distinct " + Sql.list(parent) + " from " + nodes + " where n > " + done + ") q");
			done = count;
			List<String> parents = Sql.qualify("q", parent);
			Rows written = wanted.join(merged.from(), Sql.equal(merged.columns(this.targetSlots), parents));
			count += addNodes(nodes, written, merged::column, merged.model(), count);
			count += addNodes(nodes,
					wanted.join(stored.from(uses), Sql.equal(stored.columns(this.targetSlots), parents))
						.where(merged.all().where(Sql.equal(merged.key(), stored.key())).exist().not()),
					stored::column, stored.type(), count);
			if (count > 2 * prepared) {
				this.database.prepare(nodes, count);
				prepared = count;
			}
		}
		return nodes;
	}

	private long addNodes(TemporaryTable nodes, Rows from, Function<Slot, String> column, String model, long before) {
		Side dump = this.rows.dump();
		List<String> id = this.rows.hierarchy().idSlots().stream().map(column).toList();
		List<String> parent = this.slots.stream().map(column).toList();
		Condition refers = dump.stage()
			.isOneOf(model, (each) -> each.isA(this.held.holder()))
			.and(this.held.association().applies(column))
			.and(Sql.notNull(parent));
		Condition asDumped = dump.all()
			.where(Sql.equal(dump.key(), id))
			.where(Sql.equal(dump.columns(this.slots), parent))
			.exist();
		return this.database.update("insert into " + nodes + " " + from.where(refers)
			.where(Rows.of(nodes + " o").where(Sql.equal(TemporaryTable.numbered("o.k", id.size()), id)).exist().not())
			.select(Sql.list(id) + ", " + Sql.list(this.targetSlots.stream().map(column).toList()) + ", "
					+ Sql.list(parent) + ", " + MergedRows.choose(asDumped, "0", "1") + ", " + before
					+ " + row_number() over ()"));
	}

	/**
	 * Returns the nodes {@code n} that never reach a root, if there are any. Each has a
	 * node {@code up} of its cycle, and of the nodes on the way the {@code lowest}, and
	 * whether any is {@code undumped}.
	 */
	private @Nullable TemporaryTable lookAhead(TemporaryTable nodes) {
		TemporaryTable ahead = newAhead();
		long count = fill(ahead,
				"select o.n, u.n, o.n, o.undumped from " + nodes + " o join " + nodes + " u on "
						+ Sql.equal(TemporaryTable.numbered("u.v", this.slots.size()),
								TemporaryTable.numbered("o.p", this.slots.size())));
		for (long distance = 1; count > 0 && distance <= count; distance *= 2) {
			TemporaryTable further = newAhead();
			count = fill(further, "select o.n, u.up, least(o.lowest, u.lowest), greatest(o.undumped, u.undumped) from "
					+ ahead + " o join " + ahead + " u on u.n = o.up");
			ahead = further;
		}
		return (count > 0) ? ahead : null;
	}

	private TemporaryTable newAhead() {
		return this.database.temporary()
			.column("n", ColumnType.BIGINT)
			.column("up", ColumnType.BIGINT)
			.column("lowest", ColumnType.BIGINT)
			.column("undumped", ColumnType.INT)
			.index("n", "up")
			.index("up", "n")
			.create();
	}

	private long fill(TemporaryTable table, String query) {
		long count = this.database.update("insert into " + table + " " + query);
		this.database.prepare(table, count);
		return count;
	}

}
