package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.OptionalLong;

import io.github.jpadatasets.internal.database.Affixes;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Sequence;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.KeyGenerator;
import io.github.jpadatasets.internal.model.Location;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Tells which values of a counter are in use: stored, or staged to keep.
 */
final class UsedIds {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final Database database;

	UsedIds(StagedDump dump, AssignedIds ids) {
		this.dump = dump;
		this.ids = ids;
		this.database = dump.database();
	}

	/**
	 * Returns the highest number in any column that shares this column's counter, at
	 * least zero.
	 */
	OptionalLong highest(Hierarchy hierarchy, Slot slot) {
		OptionalLong highest = extreme("max", hierarchy, slot);
		return highest.isPresent() ? OptionalLong.of(Math.max(0, highest.getAsLong())) : highest;
	}

	/**
	 * Returns the value from which on a counter gives only free numbers, unless none is
	 * in use.
	 */
	OptionalLong firstFree(Hierarchy hierarchy, Slot slot, Sequence sequence, KeyGenerator.Blocks blocks) {
		OptionalLong highest = highest(hierarchy, slot);
		if (highest.isEmpty()) {
			return highest;
		}
		return OptionalLong.of(sequence.descends()
				? blocks
					.valueBelow(Math.max(Long.MIN_VALUE + blocks.size() + 1, extreme("min", hierarchy, slot).orElse(0)))
				: blocks.valueAbove(Math.min(Long.MAX_VALUE - 1, highest.getAsLong())));
	}

	private OptionalLong extreme(String function, Hierarchy hierarchy, Slot slot) {
		List<String> queries = new ArrayList<>();
		sharing(hierarchy, slot).forEach((column, owner) -> {
			if (Counters.isNumber(this.dump, column)) {
				locations(owner, column).forEach((location) -> queries
					.add("select " + function + "(" + location.columns().get(0) + ") as v from " + location.table()));
				// A deleted row keeps its id in a merge's memory.
				String remembered = this.dump.specs().remembered(owner).known();
				if (remembered != null && column.index() < owner.idSlots().size()) {
					queries.add("select " + function + "(n" + column.index() + ") as v from " + remembered);
				}
				Stage stage = this.dump.findStage(owner);
				if (stage != null) {
					Condition kept = kept(stage);
					Long known = (column.index() == 0 && kept.isAlways() && "max".equals(function)) ? stage.highestId()
							: null;
					queries.add((known != null) ? "select " + known + " as v"
							: stage.where(kept).select(function + "(" + Stage.column(column) + ") as v"));
				}
			}
		});
		if (queries.isEmpty()) {
			return OptionalLong.empty();
		}
		return this.database
			.first(Sql.of("select " + function + "(v) from (" + String.join(" union all ", queries) + ") h"), (row) -> {
				long value = row.getLong(1);
				return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(value);
			})
			.orElseThrow();
	}

	private Map<Slot, Hierarchy> sharing(Hierarchy hierarchy, Slot slot) {
		Map<Slot, Hierarchy> columns = new LinkedHashMap<>(Map.of(slot, hierarchy));
		if (hierarchy.generators().get(slot) instanceof KeyGenerator.Counter counter) {
			this.dump.session()
				.models()
				.hierarchies()
				.forEach((other) -> other.generators().forEach((otherSlot, generator) -> {
					if (generator instanceof KeyGenerator.Counter shared && shared.sharesValuesWith(counter)
							&& !other.root().isSubselect() && this.database.findTable(otherSlot.table()) != null) {
						columns.put(otherSlot, other);
					}
				}));
		}
		return columns;
	}

	private static List<Location> locations(Hierarchy hierarchy, Slot slot) {
		return (hierarchy.isUnion() && slot.index() < hierarchy.idSlots().size())
				? hierarchy.root().locate(List.of(slot))
				: List.of(new Location(slot.table(), List.of(slot.column()), null));
	}

	private Condition kept(Stage stage) {
		return stage.isOf((model) -> this.ids.of(stage.hierarchy()) != null || !this.dump.specs().isCopied(model))
			.and(stage.isRenumbered() ? Condition.ALWAYS : stage.isProvisional().not());
	}

	/**
	 * Reads the numbers in a column's values of one form. No index serves that, so the
	 * stored rows are read only where asked for, or where all came from the dump.
	 */
	Numbers numbersIn(Hierarchy hierarchy, Slot slot, Affixes form, boolean storedToo) {
		Stage stage = this.dump.findStage(hierarchy);
		List<String> queries = new ArrayList<>();
		if (stage != null) {
			queries.add(stage.where(kept(stage)).select(Stage.column(slot)));
		}
		if (storedToo || stage == null) {
			locations(hierarchy, slot).forEach(
					(location) -> queries.add("select " + location.columns().get(0) + " from " + location.table()));
		}
		Numbers numbers = new Numbers(new LongSummaryStatistics(), new ArrayList<>());
		queries.forEach((query) -> this.database.stream(Sql.of(query), (row) -> numbers.add(row.getString(1), form)));
		return numbers;
	}

	/**
	 * The numbers in a column's values.
	 *
	 * @param found those of the values that have the form
	 * @param others the first value that does not
	 */
	record Numbers(LongSummaryStatistics found, List<String> others) {

		private void add(@Nullable String value, Affixes form) {
			if (value != null) {
				form.numberIn(value).ifPresentOrElse(this.found::accept, () -> {
					if (this.others.isEmpty()) {
						this.others.add(value);
					}
				});
			}
		}

		/** Moves a counter past these numbers. */
		void advance(Sequence sequence, KeyGenerator.Blocks blocks) {
			if (this.found.getCount() > 0) {
				long next = sequence.descends() ? blocks.valueBelow(this.found.getMin())
						: blocks.valueAbove(this.found.getMax());
				sequence.requireRights(next);
				sequence.advanceTo(next);
			}
		}

	}

}
