package io.github.jpadatasets.internal.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.dialect.ColumnType;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.TemporaryTable;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Link;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.support.Sql;

/**
 * Both sides of one natural key, and the queries that pair them. Each side is copied into
 * an indexed table, as the model's own may have no index on these columns.
 * <p>
 * The objects {@code w} have {@code seq}, the values {@code v0..} with the keys of other
 * hierarchies translated, and for each link within the hierarchy its target's {@code seq}
 * as {@code p0..}. The stored rows {@code c} have {@code v0..}, the key {@code k0..}, and
 * {@code hidden}.
 */
final class NaturalKeyLookup {

	private final Load load;

	private final Stage stage;

	private final Database database;

	private final NaturalKey naturalKey;

	private final List<Slot> slots;

	private final List<Rules.HeldLink> parents;

	/**
	 * The columns of the links to parents. Only they may be null, as a tree has roots.
	 */
	private final List<Slot> optional;

	private final List<Slot> required;

	private final String objects;

	private final TemporaryTable wanted;

	private final TemporaryTable candidates;

	private final List<List<Slot>> nullPatterns;

	NaturalKeyLookup(Load load, Stage stage, NaturalKey naturalKey) {
		this.load = load;
		this.stage = stage;
		this.database = load.database();
		this.naturalKey = naturalKey;
		// Without a current tenant, the rows of all tenants are in reach.
		Slot tenant = (load.context().tenant() == null) ? stage.hierarchy().tenant() : null;
		this.slots = Stream.concat(naturalKey.slots().stream(), Stream.ofNullable(tenant)).distinct().toList();
		List<Rules.HeldLink> links = load.rules().links(naturalKey);
		this.parents = links.stream()
			.flatMap((held) -> MatchedLinks.withKeysIn(load.rules(), held.link())
				.filter(this::staysInHierarchy)
				.map((link) -> new Rules.HeldLink(held.holder(), link)))
			.toList();
		this.optional = links.stream()
			.map(Rules.HeldLink::link)
			.filter((link) -> staysInHierarchy(link)
					|| this.parents.stream().anyMatch((parent) -> link.slots().containsAll(parent.link().slots())))
			.flatMap((link) -> Stream.concat(link.slots().stream(),
					Stream.ofNullable(link.guard()).map(Link.Guard::slot)))
			.filter(this.slots::contains)
			.distinct()
			.toList();
		this.required = this.slots.stream().filter((slot) -> !this.optional.contains(slot)).toList();
		this.objects = stage.isOneOf("s.t", (model) -> model.isA(naturalKey.model()));
		requireValues();
		refuseTwins();
		this.wanted = copyObjects(links);
		this.candidates = copyStoredRows();
		this.nullPatterns = findNullPatterns();
	}

	NaturalKey naturalKey() {
		return this.naturalKey;
	}

	private boolean staysInHierarchy(Link link) {
		return link.target().hierarchy() == this.stage.hierarchy();
	}

	private void requireValues() {
		Map<String, List<Slot>> fields = new LinkedHashMap<>(this.naturalKey.fields());
		this.slots.stream()
			.filter((slot) -> !this.naturalKey.slots().contains(slot))
			.forEach((slot) -> fields.put(this.naturalKey.model().fieldName(slot), List.of(slot)));
		fields.forEach((name, columns) -> {
			if (columns.stream().anyMatch((slot) -> this.stage.leftOut().get(slot.index()))) {
				refuse(name, "not ("
						+ Sql.and(columns.stream().map((slot) -> this.stage.isGiven(slot.index())).toList()) + ")",
						"is incomplete, as the object leaves out " + name);
			}
			refuse(name, "not (" + Sql.notNull(Stage.columns(columns.stream().filter(this.required::contains).toList()))
					+ ")", "has null in " + name);
		});
		if (this.required.isEmpty()) {
			refuse(this.naturalKey.toString(), areNull(Stage.columns(this.slots)), "is null");
		}
	}

	private void refuse(String field, String condition, String problem) {
		this.stage.find(this.stage.from() + " where " + this.objects + " and " + condition).ifPresent((found) -> {
			throw this.stage.name(found.seq())
				.failure(field,
						"the natural key " + this.stage.show(found.seq(), this.naturalKey.slots()) + " " + problem
								+ ", so it names no row." + found.others()
								+ " Give it a value, or match by other fields.");
		});
	}

	private void refuseTwins() {
		this.database
			.first(Sql.of("select min(s.seq), max(s.seq) from " + this.stage.from() + " where " + this.objects
					+ " group by " + Sql.list(Stage.columns(this.slots)) + " having count(*) > 1 order by 1 limit 1"),
					(row) -> List.of(row.getLong(1), row.getLong(2)))
			.ifPresent((pair) -> {
				throw this.stage.name(pair.get(1))
					.failure(this.naturalKey.toString(),
							"the natural key " + this.stage.show(pair.get(1), this.naturalKey.slots())
									+ " is in the dump more than once: " + this.stage.name(pair.get(0))
									+ " has it too. Match by fields that tell them apart.");
			});
	}

	private TemporaryTable copyObjects(List<Rules.HeldLink> links) {
		Rewrite rewrite = new Rewrite(this.load, Stage::column);
		links.forEach((held) -> rewrite.follow(held.link(), held.isHeldIn(this.stage)));
		List<String> values = new ArrayList<>(this.slots.stream().map(rewrite::value).toList());
		TemporaryTable.Builder builder = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.columns("v", this.load.layout().types(this.slots));
		if (!this.required.isEmpty()) {
			builder.index(names(this.required), "seq");
		}
		StringBuilder joins = new StringBuilder(rewrite.joins());
		for (int i = 0; i < this.parents.size(); i++) {
			Link link = this.parents.get(i).link();
			String alias = "q" + i;
			builder.column("p" + i, ColumnType.BIGINT).index("p" + i, "seq");
			values.add(alias + ".seq");
			joins.append(" left join " + this.stage.table() + " " + alias + " on " + Sql.and(List.of(
					Sql.equal(Sql.qualify(alias, Stage.names(this.stage.hierarchy().keySlots())),
							Stage.columns(link.slots())),
					link.applies(Stage::column), this.parents.get(i).isHeldIn(this.stage),
					this.stage.isOneOf(alias + ".t",
							(model) -> this.load.rules().isMatched(model) || this.load.rules().isCopied(model)))));
		}
		return fill(builder.create(), Sql
			.of("select s.seq, " + Sql.list(values) + " from " + this.stage.from() + joins + " where " + this.objects));
	}

	private TemporaryTable copyStoredRows() {
		List<Slot> keySlots = this.stage.hierarchy().keySlots();
		TemporaryTable table = this.database.temporary()
			.columns("v", this.load.layout().types(this.slots))
			.columns("k", this.load.layout().types(keySlots))
			.column("hidden", ColumnType.INT)
			.index(names(this.slots), TemporaryTable.numbered("k", keySlots.size()).toArray(String[]::new))
			.create();
		if (this.stage.labels().stream().noneMatch((model) -> model.isA(this.naturalKey.model()))) {
			return table;
		}
		RowSource stored = new RowSource(this.naturalKey.model(), "r");
		List<Sql> conditions = new ArrayList<>(this.load.context().scope(true).conditions(stored));
		conditions.add(Sql.of(Sql.exists(this.wanted + " w",
				Sql.equal(Sql.qualify("w", names(this.required)), stored.columns(this.required)))));
		String columns = Sql.list(stored.columns(this.slots)) + ", " + Sql.list(stored.key()) + ", case when "
				+ Sql.and(stored.visibility()) + " then 0 else 1 end";
		return fill(table,
				Sql.join(" and ", conditions).wrap("select " + columns + " from " + stored.from() + " where ", ""));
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
		if (this.optional.isEmpty()) {
			return List.of(List.of());
		}
		List<String> tests = names(this.optional).stream()
			.map((name) -> "case when " + name + " is null then 1 else 0 end")
			.toList();
		return this.database.list(Sql.of("select distinct " + Sql.list(tests) + " from " + this.wanted), (row) -> {
			List<Slot> nulls = new ArrayList<>();
			for (int i = 0; i < tests.size(); i++) {
				if (row.getInt(i + 1) == 1) {
					nulls.add(this.optional.get(i));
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
					areNull(TemporaryTable.numbered("w.p", this.parents.size()))))
			.toList();
	}

	/**
	 * Returns the queries for the objects whose last parent was matched at the level that
	 * one parameter gives.
	 */
	List<String> children(TemporaryTable matches) {
		List<String> queries = new ArrayList<>();
		for (int last = 0; last < this.parents.size(); last++) {
			String parent = "f" + last;
			// Left joins make H2 start at the level, which is small.
			StringBuilder from = new StringBuilder(matches + " " + parent + " left join " + this.wanted + " w on w.p"
					+ last + " = " + parent + ".seq");
			List<String> conditions = new ArrayList<>(List.of(parent + ".lvl = ?", "w.seq is not null"));
			for (int other = 0; other < this.parents.size(); other++) {
				if (other != last) {
					// Of parents at one level, the first link's counts as the last.
					from.append(" left join " + matches + " f" + other + " on f" + other + ".seq = w.p" + other);
					conditions.add("(w.p" + other + " is null or f" + other + ".lvl" + ((other < last) ? " < " : " <= ")
							+ parent + ".lvl)");
				}
			}
			for (List<Slot> nulls : this.nullPatterns) {
				if (Collections.disjoint(nulls, this.parents.get(last).link().slots())) {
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
		for (int i = 0; i < this.parents.size(); i++) {
			int position = this.parents.get(i).link().slots().indexOf(slot);
			if (position >= 0) {
				cases.append(" when w.p" + i + " is not null then f" + i + ".n" + position);
			}
		}
		return cases.isEmpty() ? "w." + name(slot) : "case" + cases + " else w." + name(slot) + " end";
	}

	private String pair(String level, String from, Function<Slot, String> value, List<Slot> nulls, String condition) {
		UnaryOperator<String> hasValues = (alias) -> Sql.and(this.slots.stream()
			.map((slot) -> alias + "." + name(slot) + (nulls.contains(slot) ? " is null" : " = " + value.apply(slot)))
			.toList());
		String on = hasValues.apply("c");
		Hierarchy hierarchy = this.stage.hierarchy();
		if (hierarchy.hidesRows() && !this.load.rules().includesHidden(hierarchy)) {
			// An application that hides rows often lets a new row take a hidden one's
			// name.
			on += " and (c.hidden = 0 or not "
					+ Sql.exists(this.candidates + " z", hasValues.apply("z") + " and z.hidden = 0") + ")";
		}
		List<String> conditions = new ArrayList<>(List.of(condition));
		this.optional.forEach(
				(slot) -> conditions.add("w." + name(slot) + (nulls.contains(slot) ? " is null" : " is not null")));
		return "select w.seq, " + level + ", " + Sql.list(TemporaryTable.numbered("c.k", hierarchy.keySlots().size()))
				+ " from " + from + " left join " + this.candidates + " c on " + on + " where " + Sql.and(conditions);
	}

	private static String areNull(List<String> expressions) {
		return Sql.and(expressions.stream().map((expression) -> expression + " is null").toList());
	}

	private String name(Slot slot) {
		return "v" + this.slots.indexOf(slot);
	}

	private List<String> names(List<Slot> columns) {
		return columns.stream().map(this::name).toList();
	}

}
