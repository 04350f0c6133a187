package io.github.jpadatasets.internal.value;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Sizes;
import org.jspecify.annotations.Nullable;

/**
 * The stored values of one object or collection element, by slot.
 */
public final class Row {

	/** The bytes of a row and its arrays. */
	private static final int OVERHEAD = 80;

	private final @Nullable Object[] values;

	private final boolean[] given;

	/** What the values took when that was first asked, or zero. */
	private long ownBytes;

	private @Nullable Map<CollectionPlan, List<Row>> collections;

	private @Nullable List<Object> met;

	/** Creates a row in which nothing is given yet. */
	public Row(int size) {
		this(new Object[size]);
	}

	/** Wraps values that were read from the database. */
	public Row(@Nullable Object[] values) {
		this.values = values;
		this.given = new boolean[values.length];
	}

	public @Nullable Object get(Slot slot) {
		return this.values[slot.index()];
	}

	/** Returns the array behind this row. */
	public @Nullable Object[] values() {
		return this.values;
	}

	/** Returns the values of some slots in a form that is equal where they are. */
	public List<@Nullable Object> identity(List<Slot> slots) {
		List<@Nullable Object> identity = new ArrayList<>(slots.size());
		slots.forEach((slot) -> identity.add((get(slot) instanceof byte[] bytes) ? ByteBuffer.wrap(bytes) : get(slot)));
		return identity;
	}

	/** Estimates the bytes that the row and its collections take. */
	public long memory() {
		if (this.ownBytes == 0) {
			this.ownBytes = OVERHEAD;
			for (Object value : this.values) {
				this.ownBytes += Sizes.of(value);
			}
		}
		long size = this.ownBytes;
		if (this.collections != null) {
			for (List<Row> elements : this.collections.values()) {
				for (Row element : elements) {
					size += element.memory();
				}
			}
		}
		return size;
	}

	public boolean isGiven(Slot slot) {
		return this.given[slot.index()];
	}

	public void set(Slot slot, @Nullable Object value) {
		this.values[slot.index()] = value;
		this.given[slot.index()] = true;
	}

	/** Notes that the row, as it is stored, meets a guard or another condition. */
	public void meet(Object condition) {
		if (this.met == null) {
			this.met = new ArrayList<>(1);
		}
		this.met.add(condition);
	}

	/** Returns whether the row is known to meet a condition. */
	public boolean meets(Object condition) {
		return this.met != null && this.met.contains(condition);
	}

	/** Returns a collection's rows, or {@code null} if the object leaves it out. */
	public @Nullable List<Row> get(CollectionPlan collection) {
		return (this.collections != null) ? this.collections.get(collection) : null;
	}

	/** Leaves all collections out again. */
	public void forgetCollections() {
		this.collections = null;
	}

	/** Returns a collection's rows to add to, which makes it given. */
	public List<Row> open(CollectionPlan collection) {
		if (this.collections == null) {
			this.collections = new HashMap<>(4);
		}
		return this.collections.computeIfAbsent(collection, (key) -> new ArrayList<>());
	}

}
