package io.github.jpadatasets.internal.load.compare;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Leaves the stored rows of insert-only objects as they are. Such an object is cut down
 * to its id, so it takes its class and all values from the stored row and compares as
 * unchanged. It stays in the stage, and so is never missing.
 */
final class KeptRows {

	private final StagedDump dump;

	private final LoadRecorder recorder;

	private final Stage stage;

	private final Hierarchy hierarchy;

	private final Database database;

	KeptRows(StagedDump dump, LoadRecorder recorder, Stage stage) {
		this.dump = dump;
		this.recorder = recorder;
		this.stage = stage;
		this.hierarchy = stage.hierarchy();
		this.database = dump.database();
	}

	void keep() {
		if (this.dump.specs()
			.specs()
			.stream()
			.noneMatch((spec) -> spec.source().isInsertOnly() && spec.model().hierarchy() == this.hierarchy)) {
			return;
		}
		List<Slot> idSlots = this.hierarchy.idSlots();
		TemporaryTable kept = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("t", ColumnType.INT)
			.column("hidden", ColumnType.INT)
			.columns("k", this.dump.layout().types(idSlots))
			.index("seq")
			.create();
		RowSource stored = new RowSource(this.hierarchy.root(), "r");
		String values = stored.type() + ", case when " + Sql.and(stored.visibility()) + " then 0 else 1 end, "
				+ Sql.list(stored.key());
		// Another tenant's row is not kept, but refused like any that has a dumped id.
		List<Sql> conditions = new ArrayList<>(this.dump.session().scope(true).conditions(stored));
		conditions.add(this.stage.hasFlag(Stage.INSERT_ONLY).toSql());
		Sql where = Sql.join(" and ", conditions);
		long rows = this.database.update(where.wrap("insert into " + kept + " select s.seq, " + values + " from "
				+ this.stage.from() + " join " + stored.from(values, where.text()) + " on "
				+ Sql.equal(stored.key(), this.stage.key()) + " where ", ""));
		if (rows > 0) {
			this.database.prepare(kept, rows);
			Rows pairs = Rows.of(kept + " k").join(this.stage.from(), "s.seq = k.seq");
			warnOfSoftDeleted(pairs);
			warnOfDifferences(kept, pairs);
			this.stage.collections().forEach((collection) -> dropElements(collection, kept));
			cutDown(pairs);
		}
	}

	private void warnOfSoftDeleted(Rows pairs) {
		if (this.hierarchy.hasSoftDeletedRows() && !this.dump.specs().bringsSoftDeleted(this.hierarchy)) {
			this.stage.find(pairs.where("k.hidden = 1"))
				.ifPresent((found) -> this.recorder.warn(this.stage.name(found.seq())
						+ " is insert-only, so its stored row stays soft-deleted." + found.others()));
		}
	}

	/** A natural key says that two rows are the same; an id may be chance. */
	private void warnOfDifferences(TemporaryTable kept, Rows pairs) {
		Condition byId = this.stage.isOf((model) -> !this.dump.specs().isMatched(model))
			.and(this.stage.isWithoutId().not());
		if (byId.isNever()) {
			return;
		}
		Map<String, Condition> differences = differences(Rows.of(kept + " i").where("i.seq = s.seq").exist());
		this.stage.find(pairs.where(byId).where(Condition.any(differences.values()))).ifPresent((found) -> {
			List<String> fields = new ArrayList<>(differences.keySet());
			fields.removeIf((field) -> !this.database.any(pairs.where("s.seq = " + found.seq())
				.where(differences.getOrDefault(field, Condition.NEVER))
				.toString()));
			this.recorder.warn(this.stage.name(found.seq()) + " is kept as it is stored, and differs from the dump in "
					+ Texts.list(fields) + "."
					+ (found.count() > 1 ? " So do " + (found.count() - 1) + " more, in some field." : "")
					+ " If the id means another row here, match the model by a natural key.");
		});
	}

	/** Returns, by field, the condition that the stored row is not as the object says. */
	private Map<String, Condition> differences(Condition isKept) {
		Map<String, Condition> differences = new LinkedHashMap<>();
		if (this.hierarchy.models().size() > 1) {
			List<Condition> subclasses = this.stage.labels()
				.stream()
				.map((label) -> this.stage.isOf(label::equals)
					.and(this.stage.isOneOf("k.t", (model) -> model.isA(label))))
				.toList();
			differences.put("its class", Condition.of("k.t <> s.t")
				.and(this.stage.hasFlag(Stage.EXACT).or(Condition.any(subclasses).not())));
		}
		for (StagedTable table : this.stage.tables()) {
			Rows row = Rows.of(table.table().sql() + " w").where(table.sameId("w"));
			for (Slot slot : table.slots()) {
				if (slot != this.hierarchy.discriminator() && slot != this.hierarchy.version()) {
					Condition differs = row.where(table.differs("w", List.of(slot))).exist();
					if (table.plan().optional()) {
						differs = differs.or(row.exist().not().and(Stage.column(slot) + " is not null"));
					}
					differences.merge(this.hierarchy.root().fieldName(slot),
							this.stage.isGiven(slot.index()).and(differs), Condition::or);
				}
			}
		}
		for (CollectionStage collection : this.stage.collections()) {
			TemporaryTable owners = this.database.temporary().column("seq", ColumnType.BIGINT).index("seq").create();
			this.database.prepare(owners, this.database.update(
					"insert into " + owners + " select distinct g.seq from (" + collection.surplus(isKept) + ") g"));
			differences.merge(collection.plan().name(), Rows.of(owners + " g").where("g.seq = s.seq").exist(),
					Condition::or);
		}
		return differences;
	}

	/** A child that is new still needs its owner, whose id is a value of its own row. */
	private void dropElements(CollectionStage collection, TemporaryTable kept) {
		CollectionPlan plan = collection.plan();
		Condition dropped = Rows.of(kept + " k").where("k.seq = e.seq").exist();
		if (plan.child() != null) {
			List<Slot> element = plan.element().slots();
			Condition isStored = Rows.of(plan.table() + " x")
				.where(Sql.equal(Sql.qualify("x", Slot.columns(element)), collection.columns(element)))
				.exist();
			if (plan.index() != null) {
				collection.find(dropped.and(isStored.not())).ifPresent((found) -> {
					throw collection.ownerOf(found.seq())
						.failure(Reason.CONSTRAINT, plan.name(),
								"the row is insert-only and stored, so its list or map has no place for the new "
										+ plan.child() + " " + collection.show(found.seq(), element) + "."
										+ found.others() + " Load it without insert_only.");
				});
			}
			dropped = dropped.and(isStored);
		}
		TemporaryTable gone = this.database.temporary().column("n", ColumnType.BIGINT).index("n").create();
		this.database.prepare(gone, this.database
			.update("insert into " + gone + " " + Rows.of(collection.table() + " e").where(dropped).select("e.n")));
		this.database.update(this.dump.dialect()
			.delete(new Target(collection.table().name(), List.of("n"), List.of("n"), Rows.of(gone.name()))));
	}

	/**
	 * The id takes its stored spelling, which a collation may tell from the dumped one.
	 */
	private void cutDown(Rows pairs) {
		ModelPlan root = this.hierarchy.root();
		List<Slot> idSlots = this.hierarchy.idSlots();
		BitSet given = new BitSet();
		given.set(0, idSlots.size());
		List<String> columns = new ArrayList<>(List.of("m", "t", "flags", "given"));
		List<String> values = new ArrayList<>(List.of(String.valueOf(root.id()), String.valueOf(root.id()),
				String.valueOf(Stage.KEPT | Stage.ROOTED), "'" + this.stage.columns().mask(given) + "'"));
		columns.addAll(Stage.names(idSlots));
		values.addAll(TemporaryTable.numbered("k.k", idSlots.size()));
		this.stage.update(columns, values, pairs);
		this.stage.keptRows();
		Slot discriminator = this.hierarchy.discriminator();
		if (discriminator != null && !root.isAbstract()) {
			this.database.update("update " + this.stage.from() + " set " + Stage.name(discriminator) + " = "
					+ root.discriminatorLiteral() + " where " + this.stage.isKept());
		}
	}

	/** Another object's collection may be kept in a column of such a row. */
	void requireUnchanged(Delta delta) {
		this.stage.find(this.stage.where(this.stage.isKept().and(delta.isChanged().or(delta.isNew()))))
			.ifPresent((found) -> {
				throw this.stage.name(found.seq())
					.failure(Reason.CONSTRAINT, null,
							"the row is insert-only and stored, but a collection in the dump would change"
									+ " its owner or position." + found.others()
									+ " Load it without insert_only, or copy it with save_as_new.");
			});
	}

}
