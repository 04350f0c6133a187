package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.MatchedAssociations;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Looks the new values of staged columns up by left joins. A staging table is copied
 * rather than updated: that takes one pass, and every look-up sees the dumped values.
 * <p>
 * Following {@code chapter.guide} to the copied guides adds
 * {@code left join guide_ids x0 on x0.o0 = s.c1}, and the column's value becomes
 * {@code coalesce(x0.n0, s.c1)}.
 */
final class KeyRewrite {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final Function<Slot, String> column;

	private final StringBuilder joins = new StringBuilder();

	private final List<String> hits = new ArrayList<>();

	private final List<String> copies = new ArrayList<>();

	private final Map<Slot, List<String>> candidates = new HashMap<>();

	private final Map<Association, Map<Slot, List<String>>> candidatesByAssociation = new HashMap<>();

	private final Map<Association, String> captures = new LinkedHashMap<>();

	KeyRewrite(StagedDump dump, AssignedIds ids, Function<Slot, String> column) {
		this.dump = dump;
		this.ids = ids;
		this.column = column;
	}

	/** Lets an association follow its target, in the rows that meet a condition. */
	void follow(Association association, Condition applies) {
		List<Association> matched = MatchedAssociations.in(this.dump.specs(), association).associations();
		KeyMap map = this.ids.of(association.target().hierarchy());
		boolean direct = map != null && association.isToId();
		if (map != null && direct) {
			lookUp(association, association, map, applies);
			if (matched.isEmpty()) {
				List<String> values = association.slots().stream().map(this.column).toList();
				this.captures
					.put(association,
							Sql.and(List.of(applies.text(), association.applies(this.column).text(),
									"not " + Sql.exists(map.table() + " x", Sql.equal(map.dumped("x"), values)),
									Sql.tuple(values) + " in (select " + Sql.list(map.given("y")) + " from "
											+ map.table() + " y)",
									Matching.isNotStored(this.dump, association.target(), values))));
			}
		}
		for (Association part : matched) {
			KeyMap keys = this.ids.of(part.target().hierarchy());
			if (keys != null && !(direct && part.target() == association.target())) {
				lookUp(association, part, keys, applies);
			}
		}
	}

	private void lookUp(Association association, Association part, KeyMap map, Condition applies) {
		List<String> values = part.slots().stream().map(this.column).toList();
		String alias = join(map.table(), (name) -> Sql
			.and(List.of(Sql.equal(map.dumped(name), values), applies.text(), part.applies(this.column).text())));
		this.copies.add(KeyMap.isCopy(alias));
		Map<Slot, List<String>> ofAssociation = this.candidatesByAssociation.computeIfAbsent(association,
				(key) -> new HashMap<>());
		for (int i = 0; i < values.size(); i++) {
			for (Map<Slot, List<String>> target : List.of(this.candidates, ofAssociation)) {
				target.computeIfAbsent(part.slots().get(i), (key) -> new ArrayList<>()).add(map.given(alias).get(i));
			}
		}
	}

	/**
	 * Takes values from a table that lists staged rows by {@code seq}. Where it has one,
	 * that wins over those found so far.
	 * @param names the table's column for each slot
	 */
	void take(String table, List<Slot> slots, List<String> names) {
		String alias = join(table, (name) -> name + ".seq = s.seq");
		for (int i = 0; i < slots.size(); i++) {
			this.candidates.computeIfAbsent(slots.get(i), (key) -> new ArrayList<>())
				.add(0, alias + "." + names.get(i));
		}
	}

	/** Gives every staged row a value that needs no look-up, and wins likewise. */
	void compute(Slot slot, String expression) {
		this.hits.add(Condition.ALWAYS.text());
		this.candidates.computeIfAbsent(slot, (key) -> new ArrayList<>()).add(0, expression);
	}

	private String join(String table, UnaryOperator<String> on) {
		String alias = "x" + this.hits.size();
		this.joins.append(" left join " + table + " " + alias + " on " + on.apply(alias));
		this.hits.add(alias + ".seq is not null");
		return alias;
	}

	/** Keeps the associations that were followed so far from changing these columns. */
	void keep(List<Slot> slots) {
		slots.forEach(this.candidates::remove);
	}

	boolean isEmpty() {
		return this.hits.isEmpty();
	}

	String joins() {
		return this.joins.toString();
	}

	/** Returns the condition that any look-up found a row. */
	String isHit() {
		return Sql.or(this.hits);
	}

	/** Returns the condition that a followed association leads to a copy. */
	String leadsToCopy() {
		return Sql.or(this.copies);
	}

	/**
	 * Returns, for each association, the condition that it leads outside the dump, to an
	 * id that a copy has just been given.
	 */
	Map<Association, String> captures() {
		return this.captures;
	}

	String value(Slot slot) {
		return firstOf(this.candidates.get(slot), slot);
	}

	/**
	 * Returns the value that one association needs in a column, which others may share.
	 */
	String valueFor(Association association, Slot slot) {
		return firstOf(this.candidatesByAssociation.getOrDefault(association, Map.of()).get(slot), slot);
	}

	private String firstOf(@Nullable List<String> found, Slot slot) {
		return (found != null) ? "coalesce(" + Sql.list(found) + ", " + this.column.apply(slot) + ")"
				: this.column.apply(slot);
	}

	TemporaryTable copy(String from, String alias, List<Slot> slots, TemporaryTable target) {
		List<String> rest = Sql.qualify(alias, target.columns().subList(slots.size(), target.columns().size()));
		this.dump.database()
			.update("insert into " + target + " select " + Sql.list(slots.stream().map(this::value).toList()) + ", "
					+ Sql.list(rest) + " from " + from + this.joins);
		return target;
	}

}
