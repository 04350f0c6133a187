package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Stored rows that a reference by fields would find, had it not found a row of the load.
 * Such a reference is ambiguous unless the load overwrites those fields in the stored
 * row, as it does when both are the same.
 */
public final class RivalRows {

	private final Map<List<Slot>, List<Rival>> byFields = new LinkedHashMap<>();

	public void add(Row stored, List<Slot> compared, Supplier<DatasetException> failure) {
		this.byFields.computeIfAbsent(compared, (key) -> new ArrayList<>()).add(new Rival(stored, failure));
	}

	/** To be called when the staged rows have their final ids. */
	public void requireOverwritten(Stage stage) {
		Database database = stage.database();
		List<Slot> idSlots = stage.hierarchy().idSlots();
		this.byFields.forEach((compared, rivals) -> {
			TemporaryTable table = database.temporary()
				.columns("k", stage.layout().types(idSlots))
				.column("n", ColumnType.BIGINT)
				.index("n")
				.create();
			RowWriter writer = database.writer(table);
			for (int i = 0; i < rivals.size(); i++) {
				@Nullable Object[] values = Arrays.copyOf(rivals.get(i).row().values(), idSlots.size() + 1);
				values[idSlots.size()] = i + 1L;
				writer.add(values);
			}
			writer.flush();
			database.prepare(table, rivals.size());
			Condition overwritten = stage
				.where(Condition.all(compared.stream().map((slot) -> stage.isGiven(slot.index())).toList()))
				.where(Sql.equal(stage.key(), TemporaryTable.numbered("v.k", idSlots.size())))
				.exist();
			long first = database.number(Rows.of(table + " v").where(overwritten.not()).select("min(v.n)"));
			if (first > 0) {
				throw rivals.get((int) first - 1).failure().get();
			}
		});
	}

	private record Rival(Row row, Supplier<DatasetException> failure) {
	}

}
