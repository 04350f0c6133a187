package io.github.jpadatasets.internal.model;

import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;

import jakarta.persistence.EntityManager;
import org.jspecify.annotations.Nullable;

/**
 * Where Hibernate takes new ids from. Identity columns and defaults are the catalogue's
 * business.
 */
public sealed interface KeyGenerator {

	/**
	 * A sequence or a table row, each of whose values stands for a block of ids.
	 *
	 * @param name the sequence or table, ready for SQL
	 * @param row how to find the value in a table; {@code null} for a sequence
	 * @param blocks how values become ids
	 * @param reset drops the block that this JVM holds
	 * @param perThread whether each thread holds a block, and only the caller's is
	 * dropped
	 * @param custom the application's own generator, if one makes the ids from these
	 * numbers
	 */
	record Counter(String name, @Nullable CounterRow row, Blocks blocks, Runnable reset, boolean perThread,
			@Nullable Custom custom) implements KeyGenerator {

		public boolean sharesValuesWith(Counter other) {
			return source().equals(other.source());
		}

		/** Returns what is equal for counters that share their values. */
		public List<String> source() {
			String plain = Names.plain(this.name);
			return (this.row != null) ? List.of(plain, this.row.segment()) : List.of(plain);
		}

	}

	/**
	 * A subclass of one of Hibernate's generators, which may turn 7 into {@code T-7}.
	 *
	 * @param name the name of its class
	 * @param ids makes an id
	 * @param lastValue returns the counter's value from which the last id was made
	 */
	record Custom(String name, InMemory ids, LongSupplier lastValue) {
	}

	/**
	 * Java code that makes an id, such as a UUID.
	 *
	 * @param next returns a new id as its column holds it
	 */
	record InMemory(Function<EntityManager, Object> next) implements KeyGenerator {
	}

	/**
	 * The highest stored id plus one, which Hibernate reads once and then counts on from.
	 *
	 * @param reset makes it read again
	 */
	record Increment(Runnable reset) implements KeyGenerator {
	}

	/**
	 * The row of a table generator.
	 *
	 * @param valueColumn the column with the counter
	 * @param segmentColumn the column that names the row, if the table has several
	 * @param segment the row's name
	 * @param initial what the counter holds before its first use
	 * @param step what each use adds to it
	 */
	record CounterRow(String valueColumn, @Nullable String segmentColumn, String segment, long initial, long step) {
	}

	/**
	 * The value {@code v} stands for {@code size} ids from {@code v * factor + offset}
	 * on. With the {@code pooled} optimizer and an increment of 50, the value 100 stands
	 * for the ids 51 to 100.
	 *
	 * @param factor how far the first id moves when the value grows by one
	 * @param offset the first id of the value 0
	 * @param size the number of ids in a block
	 */
	record Blocks(long factor, long offset, long size) {

		public long firstKey(long value) {
			return value * this.factor + this.offset;
		}

		/** Returns the highest value whose ids are all below an id. */
		public long valueBelow(long id) {
			return Math.floorDiv(Math.subtractExact(id, this.offset + this.size), this.factor);
		}

		/** Returns the lowest value whose ids are all above an id. */
		public long valueAbove(long key) {
			return Math.addExact(Math.floorDiv(Math.subtractExact(key, this.offset), this.factor), 1);
		}

	}

}
