package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.filter.FilterEntry;
import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Turns the dumped ids of matched models in a deleting spec's filter into this database's
 * ids: if the dumped district 42 is district 7 here, {@code district = 42} becomes
 * {@code district = 7}. What cannot be translated fails the load: it would delete among
 * other rows than the dump covers.
 */
public final class FilterTranslation {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final BoundSchema layout;

	private final ResolvedSpec spec;

	public FilterTranslation(StagedDump dump, AssignedIds ids, ResolvedSpec spec) {
		this.dump = dump;
		this.ids = ids;
		this.layout = dump.layout();
		this.spec = spec;
	}

	/** Returns whether a mapped entry's ids are translated here, not being of copies. */
	boolean translates(ModelPlan mapped) {
		return mapped.family().stream().noneMatch(this.dump.specs()::isCopied)
				&& !MatchedAssociations.in(this.dump.specs(), mapped, mapped.hierarchy().idSlots()).isEmpty();
	}

	public Filter apply(Filter filter) {
		return this.dump.specs().translatesIds() ? filter.withValues(this::translate) : filter;
	}

	private List<List<@Nullable Object>> translate(String name, FilterEntry entry) {
		ModelPlan mapped = this.spec.mapped().get(name);
		if (entry.values().isEmpty() || (mapped != null && !translates(mapped))) {
			return entry.values();
		}
		MatchedAssociations matched = idsIn(name, entry, mapped);
		if (matched.isEmpty()) {
			return entry.values();
		}
		ModelPlan target = Objects.requireNonNullElseGet(matched.incomplete(),
				() -> matched.associations().get(0).target());
		String advice = " Name whole ids with exact or in, or filter on other fields.";
		if (entry.formula() != null) {
			throw failure(name, target, "it reads ids of " + target + " through a formula.", advice);
		}
		if (dependsOnOtherFilter(name, entry, matched)) {
			throw failure(name, target, "it compares a value that is an id of " + target + " in some rows only.",
					" Filter on the field that tells them apart too, or on other fields.");
		}
		if (matched.incomplete() != null) {
			throw failure(name, target, "it compares only a part of the id of " + target + ".", advice);
		}
		if (!entry.byEquality()) {
			throw failure(name, target, "it compares ids of " + target + " by " + entry.lookup() + ".", advice);
		}
		List<List<@Nullable Object>> values = entry.values()
			.stream()
			.<List<@Nullable Object>>map(ArrayList::new)
			.toList();
		matched.associations().forEach((association) -> translate(name, entry, association, values));
		return values.stream().filter((value) -> !value.isEmpty()).toList();
	}

	/** The spec's own filter says what the rows that it compares refer to. */
	private CombinedSpecs specsFor(String name) {
		return FilterTarget.of(this.spec.model(), name).isOwn() ? this.dump.specs().within(this.spec)
				: this.dump.specs();
	}

	private boolean dependsOnOtherFilter(String name, FilterEntry entry, MatchedAssociations matched) {
		return matched.associations()
			.stream()
			.map(Association::guard)
			.anyMatch((guard) -> guard != null && guard.discriminator() == null)
				|| specsFor(name).references()
					.all()
					.stream()
					.map(DeclaredReference::association)
					.anyMatch(
							(association) -> association.guard() != null && association.target() == matched.incomplete()
									&& entry.slots().containsAll(association.slots()));
	}

	private MatchedAssociations idsIn(String name, FilterEntry entry, @Nullable ModelPlan mapped) {
		CombinedSpecs specs = specsFor(name);
		CollectionPlan collection = entry.collection();
		List<Slot> slots = ((collection != null) ? collection.slots() : entry.model().hierarchy().slots()).stream()
			.filter((slot) -> entry.slots().contains(slot)
					|| (entry.formula() != null && Names.mentions(entry.formula(), slot)))
			.toList();
		MatchedAssociations matched = (collection != null)
				? MatchedAssociations.in(specs, collection.associations(), slots)
				: MatchedAssociations.in(specs, entry.model(), slots);
		if (mapped == null || !matched.isEmpty()) {
			return matched;
		}
		if (entry.slots().size() != mapped.hierarchy().idSlots().size()) {
			throw failure(name, mapped, "it is mapped to ids of " + mapped + ", and holds none.", "");
		}
		return MatchedAssociations.in(specs,
				new Association(name, entry.slots(), mapped, List.of(), false, false, null));
	}

	private void translate(String name, FilterEntry entry, Association association,
			List<List<@Nullable Object>> results) {
		List<Slot> idSlots = association.targetSlots();
		List<Integer> positions = association.slots().stream().map(entry.slots()::indexOf).toList();
		Map<Integer, Row> dumpedIds = new LinkedHashMap<>();
		for (int i = 0; i < results.size(); i++) {
			List<@Nullable Object> value = entry.values().get(i);
			if (applies(association, entry, value)
					&& positions.stream().anyMatch((position) -> value.get(position) != null)) {
				Row id = new Row(idSlots.size());
				idSlots.forEach((slot) -> id.set(slot,
						convert(value.get(positions.get(slot.index())), association.slots().get(slot.index()), slot)));
				dumpedIds.put(i, id);
			}
		}
		Map<List<@Nullable Object>, Row> found = lookUp(association.target(), dumpedIds.values());
		dumpedIds.forEach((i, id) -> {
			Row stored = found.get(id.identity(idSlots));
			if (results.get(i).isEmpty()) {
				return;
			}
			// A merge deletes only rows that it knows, so another id stays or matches
			// none.
			if (stored == null && !this.dump.specs().mayBeMatched(association.target())) {
				if (!isGivenToAnother(association.target(), id)) {
					return;
				}
				if ("in".equals(entry.lookup())) {
					results.get(i).clear();
					return;
				}
			}
			if (stored == null) {
				throw failure(name, association.target(),
						"it names " + association.target() + " "
								+ Json.show(this.layout.key(association.target().hierarchy()).write(id))
								+ ", which is not in the dump.",
						" Add that row to the dump, or filter on its natural key.");
			}
			idSlots.forEach((slot) -> results.get(i)
				.set(positions.get(slot.index()),
						convert(stored.get(slot), slot, association.slots().get(slot.index()))));
		});
	}

	private boolean isGivenToAnother(ModelPlan target, Row id) {
		KeyMap map = this.ids.of(target.hierarchy());
		Database database = this.dump.database();
		List<Slot> idSlots = target.hierarchy().idSlots();
		if (map == null || id.identity(idSlots).contains(null)) {
			return false;
		}
		List<Sql> same = idSlots.stream()
			.map((slot) -> database.values()
				.equalTo(map.given("x").get(slot.index()), Objects.requireNonNull(id.get(slot)),
						this.layout.type(slot)))
			.toList();
		return database
			.number(Sql.join(" and ", same).wrap("select count(*) from " + map.table() + " x where ", "")) > 0;
	}

	private boolean applies(Association association, FilterEntry entry, List<@Nullable Object> value) {
		Association.Guard guard = association.guard();
		if (guard == null) {
			return true;
		}
		Slot discriminator = Objects.requireNonNull(guard.discriminator());
		Object stored = value.get(entry.slots().indexOf(discriminator));
		return stored != null && guard.isNamedBy(this.layout.codec(discriminator).write(stored));
	}

	/** A join column may be of another type than the id that it refers to. */
	private @Nullable Object convert(@Nullable Object value, Slot from, Slot to) {
		if (value == null || this.layout.type(from).kind() == this.layout.type(to).kind()) {
			return value;
		}
		return this.layout.codecs()
			.of(to.type(), this.layout.type(to).unbounded())
			.read(this.layout.codec(from).write(value));
	}

	/** Returns this database's id for each of the ids that the dump has. */
	private Map<List<@Nullable Object>, Row> lookUp(ModelPlan target, Collection<Row> dumpedIds) {
		Map<List<@Nullable Object>, Row> found = new HashMap<>();
		KeyMap map = this.ids.of(target.hierarchy());
		List<Slot> idSlots = target.hierarchy().idSlots();
		List<Object> firstParts = dumpedIds.stream()
			.map((id) -> id.get(idSlots.get(0)))
			.filter(Objects::nonNull)
			.toList();
		if (map == null || firstParts.isEmpty()) {
			return found;
		}
		Database database = this.dump.database();
		List<ColumnType> types = this.layout.types(idSlots);
		String select = "select x.t, " + Sql.list(map.dumped("x")) + ", " + Sql.list(map.given("x")) + " from "
				+ map.table() + " x where ";
		database.stream(database.values().in("x.o0", firstParts, types.get(0)).wrap(select, ""), (row) -> {
			// As without natural keys, the id of a copied row stands for the original.
			boolean copied = this.dump.specs().isCopied(target.hierarchy().models().get(row.getInt(1)));
			Row dumped = new Row(database.read(row, 2, types));
			found.put(dumped.identity(idSlots), copied ? dumped : new Row(database.read(row, 2 + types.size(), types)));
		});
		return found;
	}

	private DatasetException failure(String name, ModelPlan target, String problem, String advice) {
		return new DatasetException(Reason.BAD_FILE,
				"The filter " + Json.show(name) + " on " + this.spec.model() + " cannot be translated: " + problem + " "
						+ this.dump.specs().whyKeysDiffer(target) + advice,
				this.spec.model().label(), null, name, null);
	}

}
