package io.github.jpadatasets.internal.load.keys;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.MatchedAssociations;
import io.github.jpadatasets.internal.load.stage.MissingTargets;
import io.github.jpadatasets.internal.load.stage.RememberedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Dependencies;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Step 2: gives copied and matched rows their ids, lets derived ids follow, and rewrites
 * every reference in the dump.
 * <p>
 * Takes a {@link StagedDump}, whose rows have their final ids afterwards, and gives the
 * {@link AssignedIds}.
 */
public final class KeyStep {

	private final StagedDump dump;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final Database database;

	private final CombinedSpecs rules;

	private final MatchChecks checks;

	/** The highest id in use before this step, by the source of its counter. */
	private final Map<List<String>, Long> highest = new HashMap<>();

	private AssignedIds ids = AssignedIds.NONE;

	public KeyStep(StagedDump dump, LoadOptions options, LoadRecorder recorder) {
		this.dump = dump;
		this.options = options;
		this.recorder = recorder;
		this.database = dump.database();
		this.rules = dump.specs();
		this.checks = new MatchChecks(dump, recorder);
	}

	public AssignedIds run() {
		flagInsertOnly();
		return assignIds();
	}

	/** The first half of {@link #run()}, which must happen once. */
	public void flagInsertOnly() {
		this.dump.stages().forEach((stage) -> InsertOnlyObjects.flag(stage, this.rules));
	}

	/**
	 * The second half, which can start over on stages that have their dumped ids back.
	 */
	public AssignedIds assignIds() {
		if (this.dump.replacesIds()) {
			replaceIds();
		}
		this.dump.stages().forEach((stage) -> stage.rivals().requireOverwritten(stage));
		new InsertOnlyFields(this.dump).keepStored();
		return this.ids;
	}

	private void replaceIds() {
		new DeclaredReferenceChecks(this.dump).run();
		this.checks.requireTargetsInDump();
		this.rules.remembered().forEach((hierarchy, remembered) -> {
			if (remembered.differ() && this.dump.findStage(hierarchy) == null) {
				TemporaryTable table = newKeyTable(this.dump.layout().types(hierarchy.idSlots()));
				this.database.prepare(table, new RememberedKeys(this.database, hierarchy, remembered).addOthers(table));
				this.ids = this.ids.with(new KeyMap(hierarchy, table.name(), List.of()));
			}
		});
		for (List<Stage> group : Dependencies.order(this.dump.stages(), this::needs)) {
			this.checks.refuseCycle(group);
			group.forEach(this::map);
		}
		for (Stage stage : this.dump.stages()) {
			rewrite(stage);
			stage.collections().forEach(this::rewrite);
			this.checks.requireDistinctIds(stage);
		}
	}

	/** Reports the new ids, once the load is known to succeed. */
	public void report(AssignedIds assigned) {
		for (Stage stage : this.dump.stages()) {
			NamedIds.report(stage, this.recorder);
			KeyMap map = assigned.of(stage.hierarchy());
			if (map != null) {
				Condition provisional = stage.isProvisional().isNever() ? Condition.NEVER
						: stage.where(stage.isProvisional()).where("s.seq = x.seq").exist();
				map.read(this.dump.layout(),
						Condition.of("x.seq > 0").and(map.isRenumbered("x")).and(provisional.not()).toSql(),
						this.recorder.newIdsWanted(), this.recorder::newId);
			}
		}
	}

	/** Returns the stages whose new ids are part of a stage's ids or natural keys. */
	private List<Stage> needs(Stage stage) {
		return Stream.concat(idAssociations(stage).stream(),
				new Matching(this.rules, stage).keys().stream().flatMap((key) -> this.rules.associations(key).stream()))
			.flatMap((held) -> MatchedAssociations.withKeysIn(this.rules, held.association()))
			.map((association) -> this.dump.findStage(association.target().hierarchy()))
			.filter(Objects::nonNull)
			.toList();
	}

	private List<CombinedSpecs.ModelAssociation> idAssociations(Stage stage) {
		return this.rules.associations(stage.hierarchy())
			.stream()
			.filter((held) -> stage.hierarchy().idSlots().containsAll(held.association().slots()))
			.toList();
	}

	private boolean isDerived(Stage stage, Slot slot) {
		return idAssociations(stage).stream().anyMatch((held) -> held.association().slots().contains(slot));
	}

	private void map(Stage stage) {
		List<Slot> idSlots = stage.hierarchy().idSlots();
		Condition copied = stage.isOf(this.rules::isCopied);
		KeyRewrite rewrite = new KeyRewrite(this.dump, this.ids, Stage::column);
		idAssociations(stage).forEach((held) -> rewrite.follow(held.association(), held.isHeldIn(stage)));
		Matching matching = new Matching(this.rules, stage);
		Matches matches = matching.keys().isEmpty() ? null
				: new Matches(this.dump, this.ids, this.recorder, stage).find();
		RememberedIds remembered = this.rules.remembered(stage.hierarchy());
		RememberedKeys memory = new RememberedKeys(this.database, stage.hierarchy(), remembered);
		memory.addTo(rewrite, idSlots.stream().filter((slot) -> !isDerived(stage, slot)).toList());
		Condition isNew = matching.isNew().or(remembered.isFresh());
		if (matches != null) {
			memory.adjust(matches);
			isNew = isNew.or(Condition.of(matches.isUnmatched()));
		}
		if (!generate(stage, rewrite, isNew)) {
			requireDerivedFromCopies(stage, rewrite, copied);
		}
		if (matches != null) {
			rewrite.take(matches.table().name(), idSlots, TemporaryTable.numbered("n", idSlots.size()));
		}
		if (rewrite.isEmpty()) {
			return;
		}
		List<String> keys = idSlots.stream().map(rewrite::value).toList();
		String query = "select s.seq, s.t, " + TemporaryTable.aliased(stage.key(), "o") + ", "
				+ TemporaryTable.aliased(keys, "n") + ", case when " + copied + " or " + rewrite.leadsToCopy()
				+ " then 1 else 0 end as copied from " + stage.from() + rewrite.joins()
				+ ((matches != null || remembered.differ()) ? "" : " where " + rewrite.isHit());
		long rows = stage.rows();
		KeyMap map = new KeyMap(stage.hierarchy(), "(" + query + ")", keys);
		if (!rewrite.joins().isEmpty()) {
			TemporaryTable table = newKeyTable(this.dump.layout().types(idSlots));
			rows = this.database.update("insert into " + table + " " + query);
			this.database.prepare(table, rows);
			map = new KeyMap(stage.hierarchy(), table.name(), List.of());
			long others = memory.addOthers(table);
			if (others > 0) {
				this.database.prepare(table, rows + others);
			}
		}
		this.ids = this.ids.with(map);
		if (matches != null) {
			this.checks.requireFreeKeys(stage, map, matches);
		}
		long renumbered = (!this.rules.translatesIds() && matches == null) ? rows : this.database
			.number("select count(*) from " + map.table() + " x where x.seq > 0 and " + map.isRenumbered("x"));
		this.recorder.done(stage.hierarchy() + ": gave " + Texts.count(renumbered, "row") + " a new id");
	}

	private TemporaryTable newKeyTable(List<ColumnType> types) {
		return this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("t", ColumnType.INT)
			.columns("o", types)
			.columns("n", types)
			.column("copied", ColumnType.INT)
			.index("seq")
			.index(TemporaryTable.numbered("o", types.size()))
			.create();
	}

	/**
	 * Makes new values for the rows that meet a condition, in each id column that has a
	 * generator. Returns {@code false} if there are such rows and no such column.
	 */
	private boolean generate(Stage stage, KeyRewrite rewrite, Condition condition) {
		boolean known = stage.hierarchy().models().size() == 1 && condition.isAlways();
		List<long[]> counts = known ? List.of(new long[] { 0, stage.rows() })
				: this.database.list(
						Sql.of("select s.t, count(*) from " + stage.from() + " where " + condition
								+ " group by s.t order by s.t"),
						(row) -> new long[] { row.getLong(1), row.getLong(2) });
		long total = 0;
		for (long[] count : counts) {
			ModelPlan model = stage.hierarchy().models().get((int) count[0]);
			this.recorder.tally().requireAllowed(model.label(), model, RowChange.Kind.INSERTED, count[1]);
			total += count[1];
		}
		if (total == 0) {
			return true;
		}
		boolean generated = false;
		for (Slot slot : stage.hierarchy().idSlots()) {
			boolean made = !isDerived(stage, slot)
					&& new FreshKeys(this.dump, this.ids, this.options, this.highest, stage, condition, total)
						.make(slot, rewrite);
			if (!made && stage.withoutId().slots().contains(slot)) {
				this.checks.refuseWithoutId(stage, condition);
			}
			generated |= made;
		}
		if (generated) {
			this.ids = this.ids.withGenerated(stage.hierarchy(), condition);
		}
		return generated;
	}

	private void requireDerivedFromCopies(Stage stage, KeyRewrite rewrite, Condition copied) {
		stage.find(stage.from() + rewrite.joins() + " where " + copied + " and not " + rewrite.leadsToCopy())
			.ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure(Reason.UNSUPPORTED, "pk",
							"save_as_new needs a new id, but the id is assigned: nothing can generate one"
									+ (idAssociations(stage).isEmpty() ? ""
											: ", and the row that it is derived from is not copied")
									+ ".");
			});
	}

	private void rewrite(Stage stage) {
		List<Slot> idSlots = stage.hierarchy().idSlots();
		KeyRewrite rewrite = new KeyRewrite(this.dump, this.ids, Stage::column);
		this.rules.associations(stage.hierarchy())
			.stream()
			.filter((held) -> !idSlots.containsAll(held.association().slots()))
			.forEach((held) -> rewrite.follow(held.association(), held.isHeldIn(stage)));
		rewrite.captures()
			.forEach((association, condition) -> stage.find(stage.from() + " where " + condition).ifPresent((found) -> {
				throw captured(stage.name(found.seq()), association, stage.show(found.seq(), association.slots()));
			}));
		if (this.rules.translatesIds() || stage.withoutId().exist()) {
			// The id map has the ids already; these are only for the check below.
			idAssociations(stage).forEach((held) -> rewrite.follow(held.association(), held.isHeldIn(stage)));
		}
		rewrite.keep(idSlots);
		numberCopies(stage, rewrite);
		ValueRewrite.addTo(rewrite, this.dump, this.ids, stage);
		KeyMap own = this.ids.of(stage.hierarchy());
		if (own != null && !own.formulas().isEmpty()) {
			idSlots.forEach((slot) -> rewrite.compute(slot, own.formulas().get(slot.index())));
		}
		else if (own != null) {
			rewrite.take(own.table(), idSlots, TemporaryTable.numbered("n", idSlots.size()));
		}
		if (!rewrite.isEmpty()) {
			this.checks.requireSharedColumnsToAgree(stage, rewrite);
			stage.renumbered(rewrite.copy(stage.from(), "s", stage.hierarchy().slots(), stage.columns().newTable()),
					own);
		}
	}

	/** A column that only the database may number does not repeat its value in a copy. */
	private void numberCopies(Stage stage, KeyRewrite rewrite) {
		for (StagedTable table : stage.tables()) {
			for (Slot slot : table.fixedSlots()) {
				Condition copied = stage.isOf((model) -> this.rules.isCopied(model) && table.holds(model));
				long count = this.database.number(stage.where(copied).select("count(*)"));
				if (count > 0) {
					new FreshKeys(this.dump, this.ids, this.options, this.highest, stage, copied, count).make(slot,
							rewrite);
				}
			}
		}
	}

	private static DatasetException captured(RowName row, Association association, String key) {
		return row.failure(Reason.CONSTRAINT, association.field(), "refers to " + association.target() + " " + key
				+ ", which is neither in the dump nor in the database. A copy would get that id.");
	}

	private void rewrite(CollectionStage collection) {
		KeyRewrite rewrite = new KeyRewrite(this.dump, this.ids, (slot) -> "e." + Stage.name(slot));
		collection.plan().associations().forEach((association) -> rewrite.follow(association, Condition.ALWAYS));
		rewrite.captures().forEach((association, condition) -> {
			if (this.rules.isLenient(collection.plan())) {
				new MissingTargets(this.dump, this.recorder).skip(collection, condition);
			}
			collection.find(condition).ifPresent((found) -> {
				throw captured(collection.ownerOf(found.seq()), association,
						collection.show(found.seq(), association.slots()));
			});
		});
		if (!rewrite.isEmpty()) {
			collection.renumbered(
					rewrite.copy(collection.table() + " e", "e", collection.plan().slots(), collection.newTable()));
		}
	}

}
