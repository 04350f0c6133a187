package io.github.jpadatasets.internal.load.read;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * The rows that have a name. The models of one hierarchy share their names, as they do
 * their ids.
 */
final class RowNames {

	private final Map<Hierarchy, Map<String, HeldRow>> rows = new LinkedHashMap<>();

	private final UnitSession session;

	private final Problems problems;

	private boolean inUse;

	RowNames(UnitSession session, Problems problems) {
		this.session = session;
		this.problems = problems;
	}

	void add(HeldRow row) {
		Origin origin = row.object().origin();
		this.inUse |= origin != null && origin.standalone();
		String name = row.object().name();
		HeldRow earlier = (name != null)
				? this.rows.computeIfAbsent(row.model().hierarchy(), (key) -> new LinkedHashMap<>())
					.putIfAbsent(name, row)
				: null;
		if (earlier != null) {
			this.problems.add(() -> row.name()
				.failure(Reason.BAD_FILE, null,
						"the row" + earlier.name().where() + " has this name too. Give each row its own."));
		}
	}

	@Nullable HeldRow find(Hierarchy hierarchy, String name) {
		return this.rows.getOrDefault(hierarchy, Map.of()).get(name);
	}

	/** Returns a sentence that offers the nearest name, if there are any. */
	String suggest(Hierarchy hierarchy, String name) {
		return Texts.suggest(name, this.rows.getOrDefault(hierarchy, Map.of()).keySet());
	}

	/**
	 * Refuses the names that a reference could mean as the id of another row. Any text is
	 * a possible text id, so only those count that a row has.
	 */
	void refuseIds(HeldObjects held, RowValues values, TableRows tables) {
		this.rows.forEach((hierarchy, named) -> {
			if (hierarchy.idSlots().size() != 1) {
				return;
			}
			Slot slot = hierarchy.idSlots().get(0);
			Map<List<@Nullable Object>, HeldRow> suspects = new LinkedHashMap<>();
			named.forEach((name, row) -> {
				List<@Nullable Object> id = asId(name, slot, tables);
				if (id != null && !id.equals(idOf(row, values, tables))) {
					suspects.put(id, row);
				}
			});
			if (this.session.layout().type(slot).kind() == ColumnType.Kind.TEXT && !suspects.isEmpty()) {
				suspects.keySet().retainAll(usedIds(hierarchy, suspects.keySet(), held, values, tables));
			}
			suspects.values()
				.forEach((row) -> this.problems.add(() -> row.name()
					.failure(Reason.BAD_FILE, null, "the name is also an id of " + hierarchy
							+ ", so a reference could mean either. Choose another name, or give the id as pk.")));
		});
	}

	private Set<List<@Nullable Object>> usedIds(Hierarchy hierarchy, Set<List<@Nullable Object>> among,
			HeldObjects held, RowValues values, TableRows tables) {
		Set<List<@Nullable Object>> used = new HashSet<>();
		Consumer<@Nullable List<@Nullable Object>> note = (id) -> {
			if (among.contains(id)) {
				used.add(id);
			}
		};
		held.forEach((row) -> note.accept((row.model().hierarchy() == hierarchy) ? idOf(row, values, tables) : null));
		List<Slot> idSlots = hierarchy.idSlots();
		Consumer<Row> found = (row) -> note.accept(tables.comparable(row, idSlots));
		for (List<@Nullable Object> id : among) {
			Row wanted = new Row(1);
			wanted.set(idSlots.get(0), id.get(0));
			tables.forEachStored(hierarchy.root(), idSlots, wanted, found);
			tables.forEachStaged(hierarchy.root(), idSlots, wanted, found);
		}
		return used;
	}

	private @Nullable List<@Nullable Object> asId(String name, Slot slot, TableRows tables) {
		try {
			Row row = new Row(1);
			row.set(slot, this.session.layout().codec(slot).read(name));
			return tables.comparable(row, List.of(slot));
		}
		catch (BadValue ex) {
			return null;
		}
	}

	private static @Nullable List<@Nullable Object> idOf(HeldRow row, RowValues values, TableRows tables) {
		try {
			List<Slot> idSlots = row.model().hierarchy().idSlots();
			return tables.comparable(values.given(row, idSlots), idSlots);
		}
		catch (BadValue ex) {
			// It is reported when the row is staged.
			return null;
		}
	}

	/** Returns whether text that is no id is likely meant as a name. */
	boolean isInUse() {
		return this.inUse;
	}

}
