package io.github.jpadatasets.internal.load.stage;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a hierarchy's staging table: {@code c0..} for its slots, and then the
 * {@link Extra} ones.
 * <p>
 * An object may leave fields out. Each slot, and after them each collection, has a
 * position in the column {@code given}. For an entity with an id, a name and a list of
 * tags, {@code 101} says that the object left out the name.
 */
public final class StageColumns {

	private final Hierarchy hierarchy;

	private final BoundSchema layout;

	private final List<CollectionPlan> collections;

	private final int slots;

	StageColumns(Hierarchy hierarchy, BoundSchema layout) {
		this.hierarchy = hierarchy;
		this.layout = layout;
		this.collections = hierarchy.collections();
		this.slots = hierarchy.slots().size();
	}

	public TemporaryTable newTable() {
		TemporaryTable.Builder table = this.layout.database()
			.temporary()
			.columns("c", this.hierarchy.slots().stream().map(this::typeOf).toList());
		Extra.ALL.forEach((extra) -> table.column(extra.column, (extra == Extra.GIVEN) ? maskType() : extra.type));
		return table.index(Extra.SEQ.column).index(Stage.names(this.hierarchy.idSlots()), Extra.SEQ.column).create();
	}

	/** Text without a limit would cost PostgreSQL a second table, for long values. */
	private ColumnType maskType() {
		return ColumnType.of(ColumnType.Kind.TEXT, "varchar(" + positions() + ")", positions(), 0);
	}

	private ColumnType typeOf(Slot slot) {
		return this.layout.column(slot).generated() ? ColumnType.INT : this.layout.type(slot);
	}

	public int width() {
		return this.slots + Extra.ALL.size();
	}

	public int positions() {
		return this.slots + this.collections.size();
	}

	public int position(CollectionPlan collection) {
		return this.slots + this.collections.indexOf(collection);
	}

	/** Returns the positions that a model has. */
	public BitSet positionsOf(ModelPlan model) {
		BitSet positions = new BitSet();
		Stream.concat(this.hierarchy.idSlots().stream(), this.layout.writable(model.slots()).stream())
			.forEach((slot) -> positions.set(slot.index()));
		this.collections.stream()
			.filter((each) -> model.isA(each.owner()))
			.forEach((each) -> positions.set(position(each)));
		return positions;
	}

	/** Returns positions as the column {@code given} holds them. */
	public String mask(BitSet given) {
		char[] mask = new char[positions()];
		for (int i = 0; i < mask.length; i++) {
			mask[i] = given.get(i) ? '1' : '0';
		}
		return new String(mask);
	}

	/**
	 * Sets the extra columns of a row.
	 * @param given the positions that the object gave, or null if those are all that its
	 * model has
	 */
	public void fill(@Nullable Object[] row, long seq, ModelPlan model, int flags, @Nullable BitSet given) {
		row[index(Extra.SEQ)] = seq;
		row[index(Extra.DUMPED_MODEL)] = (long) model.id();
		row[index(Extra.MODEL)] = (long) model.id();
		row[index(Extra.STORED_MODEL)] = null;
		row[index(Extra.FLAGS)] = (long) flags;
		row[index(Extra.GIVEN)] = (given != null) ? mask(given) : null;
	}

	public long seq(@Nullable Object[] row) {
		return number(row, Extra.SEQ);
	}

	public ModelPlan dumpedModel(@Nullable Object[] row) {
		return this.hierarchy.models().get((int) number(row, Extra.DUMPED_MODEL));
	}

	public int flags(@Nullable Object[] row) {
		return (int) number(row, Extra.FLAGS);
	}

	/**
	 * Returns the positions that a row's object gave, or null if it gave all that its
	 * model has.
	 */
	public @Nullable BitSet given(@Nullable Object[] row) {
		if (!(row[index(Extra.GIVEN)] instanceof String mask)) {
			return null;
		}
		BitSet given = new BitSet();
		IntStream.range(0, mask.length()).filter((i) -> mask.charAt(i) == '1').forEach(given::set);
		return given;
	}

	private long number(@Nullable Object[] row, Extra extra) {
		return ((Number) Objects.requireNonNull(row[index(extra)])).longValue();
	}

	private int index(Extra extra) {
		return this.slots + extra.ordinal();
	}

	private enum Extra {

		/** The object's place in the dump, from 1. */
		SEQ("seq", ColumnType.BIGINT),

		/** The model that the object is labelled with. */
		DUMPED_MODEL("m", ColumnType.INT),

		/** The model that the row will have, which may be a stored subclass. */
		MODEL("t", ColumnType.INT),

		/**
		 * The model of the stored row, once the compare step has looked; null for a new
		 * row.
		 */
		STORED_MODEL("o", ColumnType.INT),

		FLAGS("flags", ColumnType.INT),

		GIVEN("given", ColumnType.VARCHAR);

		static final List<Extra> ALL = List.of(values());

		private final String column;

		private final ColumnType type;

		Extra(String column, ColumnType type) {
			this.column = column;
			this.type = type;
		}

	}

}
