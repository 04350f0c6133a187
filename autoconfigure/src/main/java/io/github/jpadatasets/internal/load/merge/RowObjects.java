package io.github.jpadatasets.internal.load.merge;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows of a side as a dump would spell them, to show them in conflicts.
 */
final class RowObjects {

	private RowObjects() {
	}

	/**
	 * Returns the rows of a side that have the ids of some others.
	 * @param rows the others, which are of the side {@code named}
	 * @return the objects by the others' {@code seq}
	 */
	static Map<Long, Values> read(Side side, Side named, Rows rows) {
		Stage stage = side.stage();
		Hierarchy hierarchy = stage.hierarchy();
		Database database = stage.database();
		Rows pairs = rows.join(side.from(), side.sameId(named)).where(side.hasFlag(StoredCopy.FOREIGN).not());
		Map<Long, Row> found = new HashMap<>();
		database.stream(
				Sql.of(pairs.select(named.seq() + ", " + Sql.list(Sql.qualify(side.alias(), stage.table().columns())))),
				(row) -> found.put(row.getLong(1), new Row(database.read(row, 2, stage.table().types()))));
		for (CollectionStage collection : stage.collections()) {
			CollectionPlan plan = collection.plan();
			List<String> columns = Sql.qualify("e", Stage.names(plan.slots()));
			database.stream(Sql.of(side.withElements(pairs, plan).select(named.seq() + ", " + Sql.list(columns))),
					(row) -> Objects.requireNonNull(found.get(row.getLong(1)))
						.open(plan)
						.add(new Row(database.read(row, 2, stage.layout().types(plan.slots())))));
		}
		Map<Long, Values> objects = new HashMap<>();
		found.forEach((seq, row) -> objects.put(seq, toValues(stage, hierarchy, row)));
		return objects;
	}

	private static Values toValues(Stage stage, Hierarchy hierarchy, Row row) {
		ModelPlan model = stage.columns().dumpedModel(row.values());
		BitSet given = Objects.requireNonNullElseGet(stage.columns().given(row.values()),
				() -> stage.columns().positionsOf(model));
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		stage.layout().fields(model, true).written().forEach((name, part) -> {
			Shape shape = Objects.requireNonNull(Field.find(model.fields(), name)).shape();
			if (shape.slots().stream().anyMatch((slot) -> given.get(slot.index())) || MergeField.collectionsIn(shape)
				.anyMatch((plan) -> stage.findCollection(plan) != null && given.get(stage.columns().position(plan)))) {
				fields.put(name, write(part, row));
			}
		});
		return new Values(model, stage.layout().plainId(hierarchy, row.values()), Collections.unmodifiableMap(fields));
	}

	/** A stored value that no dump can hold must not hide the conflict. */
	private static @Nullable Object write(Part part, Row row) {
		try {
			return part.write(row);
		}
		catch (BadValue ex) {
			return "(" + ex.getMessage() + ")";
		}
	}

	/**
	 * One side's row.
	 *
	 * @param model its class
	 * @param key its id in this database
	 * @param fields the fields that the side gives
	 */
	record Values(ModelPlan model, Object key, Map<String, @Nullable Object> fields) {

		@Nullable Object of(@Nullable MergeField field) {
			return (field == null) ? this.fields
					: (field == MergeField.CLASS) ? this.model.label() : this.fields.get(field.nameIn(this.model));
		}

	}

}
