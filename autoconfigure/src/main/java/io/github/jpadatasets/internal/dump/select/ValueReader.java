package io.github.jpadatasets.internal.dump.select;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.ValueOrder;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.IdsInValue;

/**
 * Reads the ids that a traversal finds inside JSON values or arrays, which no join can
 * reach.
 */
public final class ValueReader {

	private static final int FETCH_SIZE = 50;

	private final Traversal traversal;

	private final BoundSchema layout;

	private final IdColumns targetIds;

	public ValueReader(Traversal traversal, BoundSchema layout) {
		this.traversal = traversal;
		this.layout = layout;
		this.targetIds = new IdColumns(traversal.target().hierarchy(), layout);
	}

	/**
	 * Hands over the ids in the rows that meet a condition, with how often each occurs in
	 * its batch.
	 */
	public void forEachBatch(RowSource source, Sql where, Consumer<Map<Object, Long>> action) {
		Slot slot = this.traversal.association().slots().get(0);
		IdsInValue values = new IdsInValue(slot, this.layout);
		Database database = this.layout.database();
		Map<Object, Long> batch = new TreeMap<>(ValueOrder::compare);
		Runnable flush = () -> {
			action.accept(batch);
			batch.clear();
		};
		Sql query = source.select(this.layout.content(source.column(slot), slot),
				where.wrap("", " and " + this.traversal.condition(source)));
		database.stream(query, FETCH_SIZE, (row) -> {
			try {
				values.forEach(Objects.requireNonNull(database.values().read(row, 1, this.layout.type(slot))),
						List.of(this.traversal.association()), (reference, id) -> {
							batch.merge(id, 1L, Long::sum);
							if (batch.size() == this.targetIds.batchSize()) {
								flush.run();
							}
						});
			}
			catch (BadValue ex) {
				throw new DatasetException(Reason.BAD_REQUEST,
						"In a row of " + this.traversal.origin() + ", field " + this.traversal.association().field()
								+ ": " + ex.getMessage() + ".",
						this.traversal.origin().label(), null, this.traversal.association().field(), null);
			}
		});
		if (!batch.isEmpty()) {
			flush.run();
		}
	}

	/** Returns the condition that a row of the target has one of a batch's ids. */
	public Sql among(RowSource target, Map<Object, Long> batch) {
		return this.targetIds.among(target, List.copyOf(batch.keySet()));
	}

}
