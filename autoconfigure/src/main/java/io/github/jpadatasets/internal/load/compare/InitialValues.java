package io.github.jpadatasets.internal.load.compare;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Gives the fields that a new row's object leaves out the column's default, else the
 * value of a new instance.
 */
final class InitialValues {

	private static final int BATCH_ROWS = 1000;

	private final UnitSession session;

	private final Stage stage;

	private final Database database;

	InitialValues(UnitSession session, Stage stage) {
		this.session = session;
		this.stage = stage;
		this.database = session.database();
	}

	/**
	 * Fills slots.
	 * @param isFresh gives the condition that a row has no stored value for a slot
	 */
	void fill(List<Slot> slots, Function<Slot, String> isFresh) {
		for (Slot slot : slots) {
			String open = isFresh.apply(slot) + " and not (" + this.stage.isGiven(slot.index()) + ")";
			String defaultSql = this.session.layout().column(slot).defaultSql();
			if (defaultSql != null) {
				set(slot, Sql.of(defaultSql),
						open + " and "
								+ this.stage.isOf((model) -> this.stage.tables()
									.stream()
									.anyMatch((write) -> write.holds(model) && write.slots().contains(slot))));
			}
			else if (this.session.layout().column(slot).onUpdate() == StoredColumn.OnUpdate.REFUSED) {
				fromIdentity(slot, open + " and " + this.stage.isOf((model) -> model.slots().contains(slot)));
			}
			else if (this.stage.isLeftOut(slot)) {
				this.stage.labels()
					.stream()
					.filter((model) -> !model.isAbstract() && model.slots().contains(slot))
					.forEach((model) -> fromInstance(model, slot, open + " and s.t = " + model.id()));
			}
			if (defaultSql == null && this.stage.isLeftOut(slot) && !this.session.layout().column(slot).nullable()) {
				this.stage.labels().forEach((model) -> fromClock(model, slot, open + " and s.t = " + model.id()));
			}
			if (slot == this.stage.hierarchy().version()) {
				set(slot, Versions.first(this.session, slot), open + " and " + Stage.column(slot) + " is null");
			}
		}
	}

	/** An identity column need not have a default that SQL could evaluate. */
	private void fromIdentity(Slot slot, String condition) {
		Rows open = this.stage.all().where(condition);
		List<Long> rows = this.database.list(Sql.of(open.select("s.seq") + " order by s.seq"), (row) -> row.getLong(1));
		Sequence identity = this.database.loadDialect()
			.sequenceOf(this.database, this.database.table(slot.table()), this.session.layout().column(slot));
		if (!rows.isEmpty() && identity != null) {
			Iterator<Long> values = this.database.list(Sql.of(identity.reserve(rows.size())), (row) -> row.getLong(1))
				.iterator();
			this.database.batch(rows.stream()
				.map((seq) -> Sql.of("update " + this.stage.table() + " set " + Stage.name(slot) + " = ? where seq = ?",
						Sql.number(values.next()), Sql.number(seq)))
				.toList());
		}
	}

	private void fromClock(ModelPlan model, Slot slot, String condition) {
		Object now = AuditTimestamps.now(model, slot, this.session);
		if (now != null) {
			set(slot, this.database.values().bind(now, this.session.layout().type(slot)), condition);
		}
	}

	private void fromInstance(ModelPlan model, Slot slot, String condition) {
		if (!this.database.any(this.stage.from() + " where " + condition)) {
			return;
		}
		PersistenceUnit.InitialValue one = initialValue(model, slot);
		PersistenceUnit.InitialValue another = initialValue(model, slot);
		if (one == null || another == null) {
			return;
		}
		if (Objects.deepEquals(one.value(), another.value())) {
			set(slot, one.sql(), condition);
			return;
		}
		// Each instance has a value of its own, such as a random token.
		List<Sql> batch = new ArrayList<>();
		this.database.stream(Sql.of("select s.seq from " + this.stage.from() + " where " + condition), (row) -> {
			Sql value = Objects.requireNonNullElse(initialValue(model, slot), one).sql();
			batch.add(Sql.join(" where seq = ",
					List.of(value.wrap("update " + this.stage.table() + " set " + Stage.name(slot) + " = ", ""),
							Sql.of("?", Sql.number(row.getLong(1))))));
			if (batch.size() == BATCH_ROWS) {
				this.database.batch(batch);
				batch.clear();
			}
		});
		this.database.batch(batch);
	}

	private PersistenceUnit.@Nullable InitialValue initialValue(ModelPlan model, Slot slot) {
		return this.session.unit().initialValues(this.session.entityManager(), model).get(slot);
	}

	private void set(Slot slot, Sql value, String condition) {
		this.database.update(
				value.wrap("update " + this.stage.from() + " set " + Stage.name(slot) + " = ", " where " + condition));
	}

}
