package io.github.jpadatasets.internal.load.write;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Orders updates of which one must wait for another, as that gives up a unique value. If
 * row 3 waits for 2 and 2 for 1, then 1 has the level 0 and 2 the level 1. Row 3 is in
 * nobody's way and has none, nor has a row that waits in a circle.
 * <p>
 * Rows are known by their place in the dump. Each wait takes about 30 bytes of the heap.
 */
final class UpdateOrder {

	/** Stands for a stored row that no update moves out of the way. */
	static final int UNMOVED = 0;

	private final LongStream.Builder collected = LongStream.builder();

	void add(long waiting, long inTheWay) {
		this.collected.add(((long) Math.toIntExact(inTheWay) << Integer.SIZE) | Math.toIntExact(waiting));
	}

	/** Hands over each row that can get out of another's way, the lowest level first. */
	void forEach(Ranked consumer) {
		long[] waits = this.collected.build().sorted().toArray();
		int[] rows = IntStream.range(0, waits.length)
			.filter((i) -> i == 0 || inTheWay(waits[i]) != inTheWay(waits[i - 1]))
			.map((i) -> inTheWay(waits[i]))
			.filter((row) -> row != UNMOVED)
			.toArray();
		int[] open = new int[rows.length];
		LongStream.of(waits)
			.mapToInt((wait) -> Arrays.binarySearch(rows, (int) wait))
			.filter((i) -> i >= 0)
			.forEach((i) -> open[i]++);
		int[] free = IntStream.range(0, rows.length).filter((i) -> open[i] == 0).map((i) -> rows[i]).toArray();
		for (long level = 0; free.length > 0; level++) {
			IntStream.Builder next = IntStream.builder();
			for (int row : free) {
				consumer.accept(row, level);
				// No row has the place 0, so the search ends just before this row's
				// waits.
				int first = -Arrays.binarySearch(waits, (long) row << Integer.SIZE) - 1;
				for (int i = first; i < waits.length && inTheWay(waits[i]) == row; i++) {
					int waiting = Arrays.binarySearch(rows, (int) waits[i]);
					if (waiting >= 0 && --open[waiting] == 0) {
						next.add(rows[waiting]);
					}
				}
			}
			free = next.build().toArray();
		}
	}

	private static int inTheWay(long wait) {
		return (int) (wait >>> Integer.SIZE);
	}

	/**
	 * Takes a row and its level.
	 */
	@FunctionalInterface
	interface Ranked {

		void accept(long row, long level);

	}

}
