package io.github.jpadatasets.internal.dump.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.dump.select.Selection;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.rows.DuplicateIds;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.ValueOrder;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two rows with one id out of a dump, where a load would make one row of them.
 */
public final class DistinctIds {

	private final BoundSchema layout;

	private final BiFunction<ModelPlan, Object, Object> shown;

	/**
	 * Prepares the checks.
	 * @param shown gives an id as errors may show it
	 */
	public DistinctIds(BoundSchema layout, BiFunction<ModelPlan, Object, Object> shown) {
		this.layout = layout;
		this.shown = shown;
	}

	/**
	 * Checks what no single spec's rows would show.
	 * @param followed tells whether following may lead into a model
	 */
	public void checkAcross(List<Selection> selections, Predicate<ModelPlan> followed) {
		Database database = this.layout.database();
		DuplicateIds.refuseNestedTables(selections.stream().map(Selection::model).toList(), database);
		for (Selection selection : selections) {
			Hierarchy hierarchy = selection.model().hierarchy();
			boolean shared = followed.test(hierarchy.root()) || selections.stream()
				.anyMatch((other) -> other.model().hierarchy() == hierarchy && other.model() != selection.model());
			if (shared && DuplicateIds.spanTables(hierarchy)) {
				selection.forEachBatch((batch) -> {
					RowSource source = selection.rows();
					Sql where = batch.apply(source);
					// The table of a sibling class may be missing, or closed to this
					// role.
					database
						.attempt(() -> DuplicateIds.findAmong(hierarchy, source.key(), source.from(where.text()), where,
								this.layout))
						.flatMap(Function.identity())
						.ifPresent((id) -> refuse(hierarchy.root(), id));
				});
			}
		}
	}

	/** Returns what is to see each row of one spec. They come in id order. */
	public Consumer<Row> watch(ModelPlan model) {
		int width = model.hierarchy().idSlots().size();
		@Nullable Object[] previous = new Object[width];
		return (row) -> {
			boolean otherNumber = previous[0] instanceof Long last && row.values()[0] instanceof Long next
					&& !last.equals(next);
			if (!otherNumber && previous[0] != null
					&& Arrays.equals(previous, 0, width, row.values(), 0, width, ValueOrder::compare)) {
				refuse(model, this.layout.plainId(model.hierarchy(), row.values()));
			}
			System.arraycopy(row.values(), 0, previous, 0, width);
		};
	}

	private void refuse(ModelPlan model, Object id) {
		throw DuplicateIds.refusal(model, this.shown.apply(model, id));
	}

}
