package io.github.jpadatasets.internal.database;

import java.util.Optional;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A counter in the database that gives out numbers: a sequence or an identity column.
 */
public interface Sequence {

	/** Returns the error for a sequence that does not exist. */
	static DatasetException missing(@Nullable String name) {
		return new DatasetException(Reason.DRIFT,
				"The database has no sequence " + name + ", which the mapping expects. Migrate the database first.");
	}

	/** Returns the name for messages. */
	String name();

	/** Returns whether it counts down. */
	default boolean descends() {
		return false;
	}

	/**
	 * Returns the values that it has given out or skipped, without taking one. Returns
	 * nothing if there are none, if it counts down, or if the user may not know.
	 */
	default Optional<Spent> spent() {
		return Optional.empty();
	}

	/** Throws if reaching this next value needs a right that the user lacks. */
	void requireRights(long next);

	/** Makes the next value this one, or one beyond it. It never goes backwards. */
	void advanceTo(long next);

	/**
	 * Makes other connections forget the values that they have taken ahead. Returns
	 * {@code false} if they may still have some.
	 */
	default boolean dropCachedValues() {
		return true;
	}

	/**
	 * Takes values, and returns a query whose column {@code v} has them. The query runs
	 * once.
	 */
	String reserve(long count);

	/**
	 * The values that lie behind a counter.
	 *
	 * @param first the one that it started with
	 * @param next the one that it will give next
	 */
	record Spent(long first, long next) {

		public static Optional<Spent> between(long first, long next) {
			return (next > first) ? Optional.of(new Spent(first, next)) : Optional.empty();
		}

	}

}
