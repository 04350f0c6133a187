package io.github.jpadatasets.internal.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.dialect.ColumnType;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.TemporaryTable;
import io.github.jpadatasets.internal.model.Link;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Dependencies;
import io.github.jpadatasets.internal.support.Sql;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Step 2: gives copied rows their keys, lets derived keys follow, and rewrites every
 * reference in the dump.
 */
final class NewKeys {

	private final Load load;

	private final Database database;

	NewKeys(Load load) {
		this.load = load;
		this.database = load.database();
	}

	void run() {
		if (this.load.rules().specs().stream().noneMatch((spec) -> spec.source().isSaveAsNew())) {
			return;
		}
		Dependencies
			.order(this.load.stages(),
					(stage) -> keyLinks(stage).stream()
						.map((held) -> this.load.findStage(held.link().target().hierarchy()))
						.filter(Objects::nonNull)
						.toList())
			.forEach((group) -> group.forEach(this::map));
		for (Stage stage : this.load.stages()) {
			rewrite(stage);
			stage.collections().forEach(this::rewrite);
		}
	}

	private List<Rules.HeldLink> keyLinks(Stage stage) {
		return this.load.rules()
			.links(stage.hierarchy())
			.stream()
			.filter((held) -> stage.hierarchy().keySlots().containsAll(held.link().slots()))
			.toList();
	}

	private void map(Stage stage) {
		List<Slot> keySlots = stage.hierarchy().keySlots();
		String copied = stage.isOneOf("s.t", this.load.rules()::isCopied);
		long count = this.database.number("select count(*) from " + stage.from() + " where " + copied);
		Rewrite rewrite = new Rewrite(Stage::column);
		keyLinks(stage)
			.forEach((held) -> rewrite.follow(held.link(), stage.isOneOf("s.t", (model) -> model.isA(held.holder()))));
		if (count > 0) {
			ModelPlan model = stage.labels().stream().filter(this.load.rules()::isCopied).findFirst().orElseThrow();
			this.load.tally().requireAllowed(model.label(), model, RowChange.Kind.INSERTED, count);
			boolean generated = false;
			for (Slot slot : keySlots) {
				boolean derived = keyLinks(stage).stream().anyMatch((held) -> held.link().slots().contains(slot));
				TemporaryTable fresh = derived ? null : new FreshKeys(this.load, stage, copied, count).make(slot);
				if (fresh != null) {
					rewrite.join(fresh, (alias) -> alias + ".seq = s.seq", Map.of(slot, "v"));
					generated = true;
				}
			}
			Optional<Stage.Found> keyless = generated ? Optional.empty() : stage
				.find(stage.from() + rewrite.joins + " where " + copied + " and not " + Sql.or(rewrite.hits));
			keyless.ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure("pk", "save_as_new needs a new key, but the key is assigned: nothing can generate one"
							+ (keyLinks(stage).isEmpty() ? "" : ", and the row that it is derived from is not copied")
							+ ".");
			});
		}
		if (rewrite.hits.isEmpty()) {
			return;
		}
		List<ColumnType> types = this.load.layout().types(keySlots);
		TemporaryTable table = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("t", ColumnType.INT)
			.columns("o", types)
			.columns("n", types)
			.index("seq")
			.index(TemporaryTable.numbered("o", types.size()))
			.create();
		long rows = this.database.update("insert into " + table + " select s.seq, s.t, " + Sql.list(stage.key()) + ", "
				+ Sql.list(keySlots.stream().map(rewrite::value).toList()) + " from " + stage.from() + rewrite.joins
				+ " where " + Sql.or(rewrite.hits));
		this.database.prepare(table, rows);
		stage.setKeyMap(new KeyMap(stage.hierarchy(), table));
		this.load.done(stage.hierarchy() + ": gave " + Texts.count(rows, "row") + " a new key");
	}

	private void rewrite(Stage stage) {
		List<Slot> keySlots = stage.hierarchy().keySlots();
		Rewrite rewrite = new Rewrite(Stage::column);
		this.load.rules()
			.links(stage.hierarchy())
			.stream()
			.filter((held) -> !keySlots.containsAll(held.link().slots()))
			.forEach((held) -> rewrite.follow(held.link(), stage.isOneOf("s.t", (model) -> model.isA(held.holder()))));
		keySlots.forEach(rewrite.candidates::remove);
		rewrite.captures
			.forEach((link, condition) -> stage.find(stage.from() + " where " + condition).ifPresent((found) -> {
				throw captured(stage.name(found.seq()), link, stage.show(found.seq(), link.slots()));
			}));
		KeyMap own = stage.keyMap();
		if (own != null) {
			rewrite.join(own.table(), (alias) -> alias + ".seq = s.seq",
					keySlots.stream().collect(Collectors.toMap(Function.identity(), (slot) -> "n" + slot.index())));
		}
		if (!rewrite.hits.isEmpty()) {
			stage.replaceTable(rewrite.copy(stage.from(), "s", stage.hierarchy().slots(), stage.newTable()));
		}
	}

	private static DatasetException captured(RowName row, Link link, String key) {
		return row.failure(link.field(), "refers to " + link.target() + " " + key
				+ ", which is neither in the dump nor in the database. A copy would get that key.");
	}

	private void rewrite(CollectionStage collection) {
		Rewrite rewrite = new Rewrite((slot) -> "e." + Stage.name(slot));
		collection.plan().links().forEach((link) -> rewrite.follow(link, "1 = 1"));
		rewrite.captures.forEach((link, condition) -> {
			if (this.load.rules().isLenient(collection.plan())) {
				new References(this.load).skip(collection, condition);
			}
			collection.find(condition).ifPresent((found) -> {
				throw captured(collection.ownerOf(found.seq()), link, collection.show(found.seq(), link.slots()));
			});
		});
		if (!rewrite.hits.isEmpty()) {
			collection.replaceTable(
					rewrite.copy(collection.table() + " e", "e", collection.plan().slots(), collection.newTable()));
		}
	}

	/**
	 * Looks new values up by left joins. A staging table is copied rather than updated:
	 * that takes one pass, and every look-up sees the dumped values.
	 */
	private final class Rewrite {

		private final Function<Slot, String> column;

		private final StringBuilder joins = new StringBuilder();

		private final List<String> hits = new ArrayList<>();

		private final Map<Slot, List<String>> candidates = new HashMap<>();

		/**
		 * For each link, the condition that it leads outside the dump, to a key that a
		 * copy has just been given.
		 */
		private final Map<Link, String> captures = new LinkedHashMap<>();

		Rewrite(Function<Slot, String> column) {
			this.column = column;
		}

		void follow(Link link, String applies) {
			Stage target = NewKeys.this.load.findStage(link.target().hierarchy());
			KeyMap map = (target != null) ? target.keyMap() : null;
			if (map == null) {
				return;
			}
			if (link.isToKey()) {
				List<String> values = link.slots().stream().map(this.column).toList();
				this.captures.put(link,
						Sql.and(List.of(applies, link.applies(this.column),
								"not " + Sql.exists(map.table() + " x", Sql.equal(map.dumped("x"), values)),
								Sql.tuple(values) + " in (select "
										+ Sql.list(TemporaryTable.numbered("n", values.size())) + " from " + map.table()
										+ ")")));
				join(map.table(),
						(alias) -> Sql
							.and(List.of(Sql.equal(map.dumped(alias), link.slots().stream().map(this.column).toList()),
									applies, link.applies(this.column))),
						link.slots()
							.stream()
							.collect(
									Collectors.toMap(Function.identity(), (slot) -> "n" + link.slots().indexOf(slot))));
			}
		}

		void join(TemporaryTable table, UnaryOperator<String> on, Map<Slot, String> values) {
			String alias = "x" + this.hits.size();
			this.joins.append(" left join " + table + " " + alias + " on " + on.apply(alias));
			this.hits.add(alias + ".seq is not null");
			values.forEach((slot, name) -> this.candidates.computeIfAbsent(slot, (key) -> new ArrayList<>())
				.add(alias + "." + name));
		}

		String value(Slot slot) {
			List<String> found = this.candidates.get(slot);
			return (found != null) ? "coalesce(" + Sql.list(found) + ", " + this.column.apply(slot) + ")"
					: this.column.apply(slot);
		}

		TemporaryTable copy(String from, String alias, List<Slot> slots, TemporaryTable target) {
			List<String> rest = Sql.qualify(alias, target.columns().subList(slots.size(), target.columns().size()));
			NewKeys.this.database
				.update("insert into " + target + " select " + Sql.list(slots.stream().map(this::value).toList()) + ", "
						+ Sql.list(rest) + " from " + from + this.joins);
			return target;
		}

	}

}
