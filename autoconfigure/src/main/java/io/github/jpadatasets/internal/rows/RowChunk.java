package io.github.jpadatasets.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Sizes;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * The rows that wait for their collections.
 */
final class RowChunk implements AutoCloseable {

	private static final int MOST_ROWS = 2000;

	private static final int MOST_BYTES = 4 << 20;

	/** Takes the place of a row that is no longer needed. */
	private static final Row DELIVERED = new Row(0);

	private final ModelPlan model;

	private final BoundSchema layout;

	private final CollectionRows elements;

	private final ObjectReader.NumberedConsumer consumer;

	private final List<Row> rows = new ArrayList<>();

	private final int[] types = new int[MOST_ROWS];

	private final long[] numbers = new long[MOST_ROWS];

	private long bytes;

	/** Starts with the id of the row that is in hand, or else of the one before. */
	private @Nullable Object @Nullable [] current;

	private boolean inHand;

	RowChunk(ModelPlan model, BoundSchema layout, CollectionRows elements, ObjectReader.NumberedConsumer consumer) {
		this.model = model;
		this.layout = layout;
		this.elements = elements;
		this.consumer = consumer;
	}

	/** Notes the id of a long row that is about to come. */
	void expect(@Nullable Object[] id) {
		this.current = id;
		this.inHand = true;
	}

	void add(long number, int type, Row row) {
		this.numbers[this.rows.size()] = number;
		this.types[this.rows.size()] = type;
		this.rows.add(row);
		this.current = row.values();
		this.bytes += row.memory();
		if (this.rows.size() == MOST_ROWS || this.bytes >= MOST_BYTES) {
			deliver();
		}
		this.inHand = false;
	}

	void deliver() {
		this.layout.database().cancellation().check();
		int done = 0;
		while (done < this.rows.size()) {
			int first = done;
			expect(this.rows.get(first).values());
			done += this.elements.fill(this.rows.subList(first, this.rows.size()), (i) -> deliver(first + i));
		}
		this.rows.clear();
		this.bytes = 0;
		keepOnlyTheId();
	}

	private void deliver(int index) {
		Row row = this.rows.set(index, DELIVERED);
		expect(row.values());
		this.consumer.add(this.numbers[index], this.types[index], row);
		if (index + 1 < this.rows.size()) {
			expect(this.rows.get(index + 1).values());
		}
	}

	private void keepOnlyTheId() {
		if (this.current != null) {
			this.current = Arrays.copyOf(this.current, this.model.hierarchy().idSlots().size());
		}
	}

	DatasetException tooLarge(Throwable cause) {

		Object id = (this.current != null) ? this.layout.plainId(this.model.hierarchy(), this.current) : null;
		String subject = (id == null) ? "The first row of " + this.model
				: (this.inHand ? "" : "The row after ") + this.model + " " + Json.show(id);
		return new DatasetException(Reason.OTHER,
				subject + " does not fit into " + Sizes.heap()
						+ ", which must hold an object whole, with its collections. Raise -Xmx.",
				this.model.label(), this.inHand ? id : null, null, cause);
	}

	@Override
	public void close() {
		this.rows.clear();
		keepOnlyTheId();
		this.elements.close();
	}

}
