package io.github.jpadatasets.internal.load.keys;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * Takes the values that only new rows get out of the objects whose rows are stored. Later
 * steps see them as left out, and keep the stored ones.
 */
final class InsertOnlyFields {

	private final StagedDump dump;

	private final Database database;

	private final Set<Stage> copied = new HashSet<>();

	InsertOnlyFields(StagedDump dump) {
		this.dump = dump;
		this.database = dump.database();
	}

	/** To be called when the rows have their final ids. */
	void keepStored() {
		for (Stage stage : this.dump.stages()) {
			Supplier<Condition> isStored = SingletonSupplier.of(() -> isStored(stage));
			for (ResolvedSpec spec : this.dump.specs().specs()) {
				BitSet positions = positionsOf(spec, stage);
				if (!positions.isEmpty()) {
					leaveOut(stage, positions, isStored.get().and(stage.isOf((model) -> model.isA(spec.model()))));
				}
			}
			if (stage.origins().areRelativeDatesInsertOnly()) {
				stage.origins().relativeDates().forEach((position, rows) -> {
					BitSet positions = new BitSet();
					positions.set(position);
					leaveOut(stage, positions, isStored.get().and(isAmong(rows)));
				});
			}
		}
	}

	private static BitSet positionsOf(ResolvedSpec spec, Stage stage) {
		BitSet positions = new BitSet();
		if (spec.model().hierarchy() == stage.hierarchy()) {
			for (Shape shape : spec.insertOnlyFields()) {
				shape.values()
					.stream()
					.filter((value) -> !value.shared())
					.forEach((value) -> positions.set(value.slot().index()));
				shape.collections().forEach((collection) -> positions.set(stage.columns().position(collection)));
			}
		}
		return positions;
	}

	private Condition isStored(Stage stage) {
		RowSource stored = new RowSource(stage.hierarchy().root(), "r");
		TemporaryTable table = newTable();
		return isIn(table, this.database.update("insert into " + table + " "
				+ stage.all().join(stored.from(""), Sql.equal(stored.key(), stage.key())).select("distinct s.seq")));
	}

	private Condition isAmong(BitSet rows) {
		TemporaryTable table = newTable();
		RowWriter writer = this.database.writer(table);
		rows.stream().forEach((seq) -> writer.add(new Object[] { (long) seq }));
		writer.flush();
		return isIn(table, rows.cardinality());
	}

	private TemporaryTable newTable() {
		return this.database.temporary().column("seq", ColumnType.BIGINT).index("seq").create();
	}

	private Condition isIn(TemporaryTable table, long rows) {
		this.database.prepare(table, rows);
		return (rows == 0) ? Condition.NEVER : Rows.of(table + " i").where("i.seq = s.seq").exist();
	}

	/** Rows differ in few ways in what they give, so each way takes one statement. */
	private void leaveOut(Stage stage, BitSet positions, Condition rows) {
		if (rows.isNever()) {
			return;
		}
		if (this.copied.add(stage)) {
			stage.continueOnCopies();
		}
		for (CollectionStage collection : stage.collections()) {
			if (positions.get(stage.columns().position(collection.plan()))) {
				this.database.update("delete from " + collection.table() + " where seq in ("
						+ stage.where(rows).select("s.seq") + ")");
			}
		}
		List<Form> forms = this.database.list(Sql.of(stage.where(rows).select("distinct s.m, s.given")),
				(row) -> new Form(row.getInt(1), row.getString(2)));
		for (Form form : forms) {
			StringBuilder mask = new StringBuilder(Objects.requireNonNullElseGet(form.given(), () -> stage.columns()
				.mask(stage.columns().positionsOf(stage.hierarchy().models().get(form.model())))));
			positions.stream().forEach((position) -> mask.setCharAt(position, '0'));
			this.database.update(
					"update " + stage.from() + " set given = '" + mask + "' where " + rows.and("s.m = " + form.model())
						.and((form.given() != null) ? "s.given = '" + form.given() + "'" : "s.given is null"));
		}
		positions.stream().forEach(stage::leftOut);
	}

	private record Form(int model, @Nullable String given) {
	}

}
