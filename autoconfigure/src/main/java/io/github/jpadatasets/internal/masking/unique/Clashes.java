package io.github.jpadatasets.internal.masking.unique;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.values.Secret;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spill.ExternalSort;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows that differed in a unique key and no longer do. It sorts keyed digests, so
 * neither the heap nor a temporary file holds the values. If a function turns both
 * {@code ann@a.org} and {@code ann@b.org} into {@code ann}, their entries end up side by
 * side, with equal digests of the result and different ones of the original.
 */
public final class Clashes implements AutoCloseable {

	private static final long BUDGET = 4 << 20;

	// The parts of an entry, in the order that it is sorted by. The first is two longs.
	private static final int MASKED_LOOSELY = 0;

	private static final int MASKED = 2;

	private static final int ORIGINAL = 3;

	private static final int ORIGINAL_LOOSELY = 4;

	private static final int CHECK = 5;

	private static final int ENTRY_BYTES = 72;

	private final Secret secret;

	private final Database database;

	private final ExternalSort<long[]> entries = new ExternalSort<>(Arrays::compare, BUDGET);

	private final List<Check> checks = new ArrayList<>();

	/**
	 * Models that share a key, and the soft-deleted rows of a collection, share a number.
	 */
	private final Map<List<Slot>, Integer> numbers = new HashMap<>();

	private final Map<Slot, Boolean> ignoresAccents = new HashMap<>();

	private long @Nullable [] previous;

	public Clashes(Secret secret, Database database) {
		this.secret = secret;
		this.database = database;
	}

	public void add(Check check, Row original, Row masked) {
		List<Slot> slots = check.key().slots();
		if (check.key().nullsDistinct() && slots.stream().anyMatch((slot) -> masked.get(slot) == null)) {
			return;
		}
		int number = this.numbers.computeIfAbsent(slots, (key) -> {
			this.checks.add(check);
			return this.checks.size() - 1;
		});
		String purpose = "unique " + number;
		String after = Spellings.exact(masked, slots);
		String before = Spellings.exact(original, slots);
		ByteBuffer loosely = ByteBuffer.wrap(this.secret.digest(purpose, Spellings.loose(after)));
		this.entries.add(new long[] { loosely.getLong(), loosely.getLong(), this.secret.number(purpose, after),
				this.secret.number(purpose, before), this.secret.number(purpose, Spellings.loose(before)), number },
				ENTRY_BYTES);
	}

	public void throwIfAny() {
		this.entries.drain((entry) -> {
			this.database.cancellation().check();
			long[] last = this.previous;
			if (last != null && Arrays.equals(last, MASKED_LOOSELY, MASKED, entry, MASKED_LOOSELY, MASKED)) {
				Check check = this.checks.get((int) entry[CHECK]);
				if ((last[MASKED] == entry[MASKED]) ? last[ORIGINAL] != entry[ORIGINAL]
						: last[ORIGINAL_LOOSELY] != entry[ORIGINAL_LOOSELY] && comparesLoosely(check)) {
					throw check.failure();
				}
			}
			this.previous = entry;
		});
	}

	/** A union compares in the collation of its column. */
	private boolean comparesLoosely(Check check) {
		return check.hashed() == null || this.ignoresAccents.computeIfAbsent(check.hashed(),
				(slot) -> this.database.number("select count(*) from (select " + slot.column() + " from " + slot.table()
						+ " where " + Condition.NEVER + " union select 'e' union select '\u00e9') spellings") == 1);
	}

	@Override
	public void close() {
		this.entries.close();
	}

	/**
	 * A key to check.
	 *
	 * @param model a model that has it
	 * @param key the key
	 * @param hashed a masked column of text, if all the key's rules are one-to-one
	 */
	public record Check(ModelPlan model, UniqueKey key, @Nullable Slot hashed) {

		DatasetException failure() {
			List<String> fields = this.key.valueSlots()
				.stream()
				.map((slot) -> new ModelColumn(this.model, slot).field())
				.distinct()
				.toList();
			return new DatasetException(Reason.CONSTRAINT, "Masking gave two rows of " + this.model + " the same "
					+ Texts.list(fields) + ", which must be unique. "
					+ ((this.hashed != null)
							? "They differ only in accents, which the column ignores. Try another secret."
							: "Use hash, which keeps different values different, or try another secret if it spares rows."),
					this.model.label(), null, fields.get(0), null);
		}

	}

}
