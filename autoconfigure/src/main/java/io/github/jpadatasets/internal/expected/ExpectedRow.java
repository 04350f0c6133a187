package io.github.jpadatasets.internal.expected;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.SelectList;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * A row of the file, read back from its staging table, where the database has given each
 * value the form that it would store.
 */
final class ExpectedRow {

	private final Stage stage;

	private final long seq;

	private final ModelPlan model;

	private final Row row;

	private final boolean exact;

	private final boolean withoutId;

	private ExpectedRow(Stage stage, long seq, ModelPlan model, Row row, boolean exact, boolean withoutId) {
		this.stage = stage;
		this.seq = seq;
		this.model = model;
		this.row = row;
		this.exact = exact;
		this.withoutId = withoutId;
	}

	static List<ExpectedRow> all(Stage stage) {
		BoundSchema layout = stage.layout();
		Database database = stage.database();
		Hierarchy hierarchy = stage.hierarchy();
		List<Slot> slots = Stream.concat(hierarchy.idSlots().stream(), layout.writable(hierarchy.slots()).stream())
			.distinct()
			.toList();
		SelectList select = new SelectList();
		int seq = select.add("s.seq");
		int type = select.add("s.t");
		int exact = select.add(asNumber(stage.hasFlag(Stage.EXACT)));
		int withoutId = select.add(asNumber(stage.isWithoutId()));
		int firstValue = select.add(Stage.columns(slots));
		int firstGiven = select.add(IntStream.range(0, stage.columns().positions())
			.mapToObj((position) -> asNumber(stage.isGiven(position)))
			.toList());
		Map<Long, ExpectedRow> rows = new LinkedHashMap<>();
		database.stream(select.from(Sql.of(stage.from() + " order by s.seq")), (result) -> {
			Row row = new Row(hierarchy.slots().size());
			@Nullable Object[] values = database.read(result, firstValue, layout.types(slots));
			for (int i = 0; i < values.length; i++) {
				if (i < hierarchy.idSlots().size() || result.getInt(firstGiven + slots.get(i).index()) == 1) {
					row.set(slots.get(i), values[i]);
				}
			}
			for (CollectionStage collection : stage.collections()) {
				if (result.getInt(firstGiven + stage.columns().position(collection.plan())) == 1) {
					row.open(collection.plan());
				}
			}
			rows.put(result.getLong(seq),
					new ExpectedRow(stage, result.getLong(seq), hierarchy.models().get(result.getInt(type)), row,
							result.getInt(exact) == 1, result.getInt(withoutId) == 1));
		});
		for (CollectionStage collection : stage.collections()) {
			List<Slot> all = collection.plan().slots();
			database.stream(
					Sql.of("select e.seq, " + Sql.list(Sql.qualify("e", Stage.names(all))) + " from "
							+ collection.table() + " e order by e.n"),
					(result) -> Objects.requireNonNull(rows.get(result.getLong(1))).row.open(collection.plan())
						.add(new Row(database.read(result, 2, layout.types(all)))));
		}
		return List.copyOf(rows.values());
	}

	private static String asNumber(Condition condition) {
		return "case when " + condition + " then 1 else 0 end";
	}

	ModelPlan model() {
		return this.model;
	}

	/** Returns its values. Those that the file leaves out are not given. */
	Row row() {
		return this.row;
	}

	boolean isWithoutId() {
		return this.withoutId;
	}

	boolean fitsClassOf(StoredRow stored) {
		return this.exact ? stored.model() == this.model : stored.model().isA(this.model);
	}

	/** Returns the collections that the file gives for it. */
	List<CollectionStage> collections() {
		return this.stage.collections()
			.stream()
			.filter((collection) -> this.row.get(collection.plan()) != null)
			.toList();
	}

	RowName name() {
		return this.stage.name(this.seq);
	}

	/** Returns the name by which other rows of the file refer to it. */
	@Nullable String ownName() {
		Origin origin = this.stage.origins().of(this.seq);
		return (origin != null) ? origin.name() : null;
	}

}
