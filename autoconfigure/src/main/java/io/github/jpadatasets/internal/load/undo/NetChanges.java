package io.github.jpadatasets.internal.load.undo;

import java.io.Serializable;
import java.util.Comparator;
import java.util.function.BiConsumer;

import io.github.jpadatasets.internal.spill.ExternalSort;
import org.jspecify.annotations.Nullable;

/**
 * Makes one change of those that several dumps of a transaction make to a row: from the
 * first one's old image to the last one's result.
 */
final class NetChanges implements AutoCloseable {

	private static final long HEAP_BYTES = 4 << 20;

	private static final int ENTRY_BYTES = 200;

	private final ExternalSort<Change> changes = new ExternalSort<>(
			Comparator.comparing(Change::row).thenComparingLong(Change::number), HEAP_BYTES);

	private long count;

	private @Nullable Change open;

	void add(String row, byte @Nullable [] before, byte @Nullable [] after) {
		this.changes.add(new Change(row, this.count++, before, after),
				ENTRY_BYTES + ((before != null) ? before.length : 0L) + ((after != null) ? after.length : 0L));
	}

	void drain(BiConsumer<byte @Nullable [], byte @Nullable []> consumer) {
		this.changes.drain((change) -> {
			Change earlier = this.open;
			if (earlier != null && earlier.row().equals(change.row())) {
				this.open = new Change(change.row(), change.number(), earlier.before(), change.after());
			}
			else {
				handOver(consumer);
				this.open = change;
			}
		});
		handOver(consumer);
	}

	private void handOver(BiConsumer<byte @Nullable [], byte @Nullable []> consumer) {
		if (this.open != null) {
			consumer.accept(this.open.before(), this.open.after());
			this.open = null;
		}
	}

	@Override
	public void close() {
		this.changes.close();
	}

	private record Change(String row, long number, byte @Nullable [] before,
			byte @Nullable [] after) implements Serializable {

	}

}
