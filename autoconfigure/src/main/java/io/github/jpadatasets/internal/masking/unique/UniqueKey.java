package io.github.jpadatasets.internal.masking.unique;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableDesign;
import io.github.jpadatasets.internal.masking.rules.MappedTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Columns in which no two rows may agree.
 *
 * @param slots the columns, in the order of their row
 * @param collection the collection whose rows they are in, if any
 * @param nullsDistinct whether a null keeps two rows from clashing
 */
public record UniqueKey(List<Slot> slots, @Nullable CollectionPlan collection, boolean nullsDistinct) {

	public UniqueKey {
		slots = slots.stream().distinct().sorted(Comparator.comparingInt(Slot::index)).toList();
	}

	/**
	 * Returns what is unique about a model's rows and collections. An index on
	 * expressions, or on some rows, counts as one on all rows of the columns it names.
	 */
	public static List<UniqueKey> of(ModelPlan model, Database database) {
		Set<UniqueKey> keys = new LinkedHashSet<>();
		keys.add(new UniqueKey(model.hierarchy().idSlots(), null, true));
		for (MappedTable table : MappedTable.of(model, database)) {
			CollectionPlan collection = table.collection();
			if (collection != null && collection.kind() == CollectionPlan.Kind.MAP) {
				keys.add(new UniqueKey(collection.placeColumns(), collection, false));
			}
			database.keys(table.stored())
				.unique()
				.forEach((unique) -> keys.add(in(table, unique.columns().stream(), unique.nullsDistinct())));
			database.design(table.stored())
				.indexes()
				.stream()
				.filter(TableDesign.Index::unique)
				.forEach((index) -> keys.add(in(table, columnsOf(index, table.stored()), true)));
		}
		return List.copyOf(keys);
	}

	private static Stream<String> columnsOf(TableDesign.Index index, StoredTable table) {
		return index.parts()
			.stream()
			.flatMap((part) -> Names.wordsOf(part.text()))
			.flatMap((word) -> Stream.ofNullable(table.find(word)))
			.map(StoredColumn::sql);
	}

	private static UniqueKey in(MappedTable table, Stream<String> columns, boolean nullsDistinct) {
		return new UniqueKey(columns.flatMap((column) -> Stream.ofNullable(table.slots().get(column))).toList(),
				table.collection(), nullsDistinct);
	}

	/** Returns whether this only says that a set has no member twice. */
	boolean isOfSetMembers() {
		return this.collection != null && this.collection.kind() == CollectionPlan.Kind.SET
				&& this.slots.containsAll(this.collection.ownerColumns())
				&& this.slots.containsAll(this.collection.element().slots());
	}

	/** Returns the columns without those that say whose a collection's row is. */
	List<Slot> valueSlots() {
		List<Slot> owner = (this.collection != null) ? this.collection.ownerColumns() : List.of();
		return this.slots.stream().filter((slot) -> !owner.contains(slot)).toList();
	}

}
