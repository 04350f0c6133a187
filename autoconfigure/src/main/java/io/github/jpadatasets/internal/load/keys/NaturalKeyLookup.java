package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Both sides of one natural key, and the queries that pair them. Each side is copied into
 * an indexed table, as the model's own may have no index on these columns.
 * <p>
 * The objects {@code w} have {@code seq}, the values {@code v0..} with the ids of other
 * hierarchies translated, and for each association within the hierarchy its target's
 * {@code seq} as {@code p0..}. The stored rows {@code c} have {@code v0..}, the id
 * {@code k0..}, and {@code hidden}.
 * <p>
 * With the natural key (parent, name), "Europe" is found by its name and a null parent,
 * and "Alps" then by its name and the stored id of "Europe".
 */
final class NaturalKeyLookup {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final Stage stage;

	private final Database database;

	private final NaturalKeyColumns columns;

	private final TemporaryTable wanted;

	private final TemporaryTable candidates;

	private final List<List<Slot>> nullPatterns;

	NaturalKeyLookup(StagedDump dump, AssignedIds ids, Stage stage, NaturalKey naturalKey) {
		this.dump = dump;
		this.ids = ids;
		this.stage = stage;
		this.database = dump.database();
		this.columns = new NaturalKeyColumns(dump, stage, naturalKey);
		this.columns.checkObjects();
		this.wanted = copyObjects();
		this.candidates = copyStoredRows();
		this.nullPatterns = findNullPatterns();
	}

	private TemporaryTable copyObjects() {
		KeyRewrite rewrite = new KeyRewrite(this.dump, this.ids, Stage::column);
		this.columns.associations().forEach((held) -> rewrite.follow(held.association(), held.isHeldIn(this.stage)));
		List<String> values = new ArrayList<>(this.columns.folded(this.columns.slots(), rewrite::value));
		TemporaryTable.Builder builder = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.columns("v", this.dump.layout().types(this.columns.slots()));
		if (!this.columns.required().isEmpty()) {
			builder.index(names(this.columns.required()), "seq");
		}
		StringBuilder joins = new StringBuilder(rewrite.joins());
		for (int i = 0; i < this.columns.parents().size(); i++) {
			Association association = this.columns.parents().get(i).association();
			String alias = "q" + i;
			builder.column("p" + i, ColumnType.BIGINT).index("p" + i, "seq");
			values.add(alias + ".seq");
			joins
				.append(" left join " + this.stage.table() + " " + alias + " on "
						+ Condition
							.of(Sql.equal(Sql.qualify(alias, Stage.names(this.stage.hierarchy().idSlots())),
									Stage.columns(association.slots())))
							.and(association.applies(Stage::column))
							.and(this.columns.parents().get(i).isHeldIn(this.stage))
							.and(this.stage
								.isOneOf(alias + ".t",
										(model) -> this.dump.specs().isMatched(model)
												|| this.dump.specs().isCopied(model))
								.or(this.stage.withoutId().exist() ? this.stage.hasFlag(alias, Stage.WITHOUT_ID)
										: Condition.NEVER)));
		}
		return fill(builder.create(), Sql.of("select s.seq, " + Sql.list(values) + " from " + this.stage.from() + joins
				+ " where " + this.columns.objects()));
	}

	private TemporaryTable copyStoredRows() {
		List<Slot> idSlots = this.stage.hierarchy().idSlots();
		TemporaryTable table = this.database.temporary()
			.columns("v", this.dump.layout().types(this.columns.slots()))
			.columns("k", this.dump.layout().types(idSlots))
			.column("hidden", ColumnType.INT)
			.index(names(this.columns.slots()), TemporaryTable.numbered("k", idSlots.size()).toArray(String[]::new))
			.create();
		if (this.stage.labels().stream().noneMatch((model) -> model.isA(this.columns.naturalKey().model()))) {
			return table;
		}
		RowSource stored = new RowSource(this.columns.naturalKey().model(), "r");
		List<Sql> conditions = new ArrayList<>(this.dump.session().scope(true).conditions(stored));
		conditions.add(Sql.of(Sql.exists(this.wanted + " w", Sql.equal(Sql.qualify("w", names(this.columns.required())),
				this.columns.folded(this.columns.required(), stored::column)))));
		String select = Sql.list(this.columns.folded(this.columns.slots(), stored::column)) + ", "
				+ Sql.list(stored.key()) + ", case when " + Sql.and(stored.visibility()) + " then 0 else 1 end";
		return fill(table,
				Sql.join(" union all ",
						Stream
							.concat(Stream.of(stored.select(select, Sql.join(" and ", conditions))),
									unstoredOfLaterDump().stream())
							.toList()));
	}

	/**
	 * A base's row that the database has deleted is still the later dump's row with its
	 * natural key, and needs the id which that one got.
	 */
	private Optional<Sql> unstoredOfLaterDump() {
		RowSource stored = new RowSource(this.stage.hierarchy().root(), "r");
		return Optional.ofNullable(this.dump.later())
			.map((later) -> later.findStage(this.stage.hierarchy()))
			.map((later) -> Sql.of(later.where(this.columns.objects())
				.where("not " + stored.exists(Sql.equal(stored.key(), later.key())))
				.select(Sql.list(this.columns.folded(this.columns.slots(), Stage::column)) + ", "
						+ Sql.list(later.key()) + ", 0")));
	}

	private TemporaryTable fill(TemporaryTable table, Sql query) {
		this.database.prepare(table, this.database.update(query.wrap("insert into " + table + " ", "")));
		return table;
	}

	/**
	 * Returns each set of columns that objects have null in. They get a query each, as a
	 * comparison in which null equals null would use no index.
	 */
	private List<List<Slot>> findNullPatterns() {
		if (this.columns.optional().isEmpty()) {
			return List.of(List.of());
		}
		List<String> tests = names(this.columns.optional()).stream()
			.map((name) -> "case when " + name + " is null then 1 else 0 end")
			.toList();
		return this.database.list(Sql.of("select distinct " + Sql.list(tests) + " from " + this.wanted), (row) -> {
			List<Slot> nulls = new ArrayList<>();
			for (int i = 0; i < tests.size(); i++) {
				if (row.getInt(i + 1) == 1) {
					nulls.add(this.columns.optional().get(i));
				}
			}
			return nulls;
		});
	}

	/**
	 * Returns the queries for the {@link Matches} of the objects that wait for no other.
	 */
	List<String> roots() {
		return this.nullPatterns.stream()
			.map((nulls) -> pair("0", this.wanted + " w", (slot) -> "w." + name(slot), nulls,
					NaturalKeyColumns.areNull(TemporaryTable.numbered("w.p", this.columns.parents().size()))))
			.toList();
	}

	/**
	 * Returns the queries for the objects whose last parent was matched at the level that
	 * one parameter gives.
	 */
	List<String> children(TemporaryTable matches) {
		List<String> queries = new ArrayList<>();
		for (int last = 0; last < this.columns.parents().size(); last++) {
			String parent = "f" + last;
			// Left joins make H2 start at the level, which is small.
			StringBuilder from = new StringBuilder(matches + " " + parent + " left join " + this.wanted + " w on w.p"
					+ last + " = " + parent + ".seq");
			List<String> conditions = new ArrayList<>(List.of(parent + ".lvl = ?", "w.seq is not null"));
			for (int other = 0; other < this.columns.parents().size(); other++) {
				if (other != last) {
					// Of parents at one level, the first association's counts as the
					// last.
					from.append(" left join " + matches + " f" + other + " on f" + other + ".seq = w.p" + other);
					conditions.add("(w.p" + other + " is null or f" + other + ".lvl" + ((other < last) ? " < " : " <= ")
							+ parent + ".lvl)");
				}
			}
			for (List<Slot> nulls : this.nullPatterns) {
				if (Collections.disjoint(nulls, this.columns.parents().get(last).association().slots())) {
					queries.add(
							pair(parent + ".lvl + 1", from.toString(), this::belowParents, nulls, Sql.and(conditions)));
				}
			}
		}
		return queries;
	}

	/** Below a parent that no row matches, the value is null and matches nothing. */
	private String belowParents(Slot slot) {
		StringBuilder cases = new StringBuilder();
		for (int i = 0; i < this.columns.parents().size(); i++) {
			int position = this.columns.parents().get(i).association().slots().indexOf(slot);
			if (position >= 0) {
				cases.append(" when w.p" + i + " is not null then f" + i + ".n" + position);
			}
		}
		return cases.isEmpty() ? "w." + name(slot) : "case" + cases + " else w." + name(slot) + " end";
	}

	private String pair(String level, String from, Function<Slot, String> value, List<Slot> nulls, String condition) {
		UnaryOperator<String> hasValues = (alias) -> Sql.and(this.columns.slots()
			.stream()
			.map((slot) -> nulls.contains(slot) ? alias + "." + name(slot) + " is null"
					: this.columns.same(slot, alias + "." + name(slot), value.apply(slot)))
			.toList());
		String on = hasValues.apply("c");
		Hierarchy hierarchy = this.stage.hierarchy();
		if (hierarchy.hasSoftDeletedRows() && !this.dump.specs().bringsSoftDeleted(hierarchy)) {
			// An application that soft-deletes rows often lets a new row take a
			// soft-deleted one's
			// name.
			on += " and (c.hidden = 0 or not "
					+ Sql.exists(this.candidates + " z", hasValues.apply("z") + " and z.hidden = 0") + ")";
		}
		List<String> conditions = new ArrayList<>(List.of(condition));
		this.columns.optional()
			.forEach(
					(slot) -> conditions.add("w." + name(slot) + (nulls.contains(slot) ? " is null" : " is not null")));
		return "select w.seq, " + level + ", " + Sql.list(TemporaryTable.numbered("c.k", hierarchy.idSlots().size()))
				+ " from " + from + " left join " + this.candidates + " c on " + on + " where " + Sql.and(conditions);
	}

	/** Returns the objects that matched no row, as {@code w}. */
	Rows unmatched(TemporaryTable matches) {
		return Rows.of(this.wanted + " w").join(matches + " f", "f.seq = w.seq").where("f.n0 is null");
	}

	NaturalKeyColumns columns() {
		return this.columns;
	}

	String name(Slot slot) {
		return "v" + this.columns.slots().indexOf(slot);
	}

	List<String> names(List<Slot> slots) {
		return slots.stream().map(this::name).toList();
	}

}
