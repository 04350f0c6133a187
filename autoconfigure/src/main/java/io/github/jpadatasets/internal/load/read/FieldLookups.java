package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.PaddedReference;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import io.github.jpadatasets.internal.value.ShapeWalk;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one row that an object of fields describes, such as {@code {code: free}}, in
 * the load or else among the stored rows.
 * <p>
 * Where both have such a row, the load's is taken. Only the id step tells whether the two
 * are the same, so the stored one is noted as a {@link RivalRows rival}.
 */
final class FieldLookups {

	/** From so many on, one pass over a table beats a query each, index or not. */
	private static final int MANY = 200;

	private final RowValues values;

	private final BoundSchema layout;

	private final TableRows tables;

	private final Map<List<Object>, Lookup> lookups = new HashMap<>();

	private final Map<Search, Map<List<@Nullable Object>, Candidates>> searches = new LinkedHashMap<>();

	private final List<Lookup> used = new ArrayList<>();

	private @Nullable Place place;

	FieldLookups(RowValues values, BoundSchema layout, TableRows tables) {
		this.values = values;
		this.layout = layout;
		this.tables = tables;
	}

	/** Notes the objects of fields in a row, so that one pass finds their candidates. */
	void collect(HeldRow row) {
		Collector collector = new Collector();
		List<Field> fields = this.values.fieldsOf(row.model()).all();
		row.object().fields().forEach((name, value) -> {
			if (value instanceof Map<?, ?> || value instanceof List<?>) {
				collector.member(fields, name, value);
			}
		});
		collector.walk(row.model().hierarchy().key(), row.object().key());
	}

	void findCandidates(HeldObjects held) {
		if (this.searches.isEmpty()) {
			return;
		}
		held.forEach((row) -> this.searches.forEach((search, wanted) -> {
			try {
				if (row.model().isA(search.model())) {
					offer(search, wanted, this.values.given(row, search.plain()), (each) -> each.loaded.add(row));
				}
			}
			catch (BadValue ex) {
				// It is reported when the row is staged.
			}
		}));
		this.searches.forEach((search, wanted) -> {
			if (wanted.size() >= MANY) {
				Row any = new Row(search.model().hierarchy().slots().size());
				wanted.values().forEach((each) -> each.complete = true);
				this.tables.forEachStaged(search.model(), search.columns(), any,
						(row) -> offer(search, wanted, row, (each) -> each.loaded.add(new ReferredRow.InTable(row))));
				this.tables.forEachStored(search.model(), search.columns(), any,
						(row) -> offer(search, wanted, row, (each) -> each.stored.add(row)));
			}
		});
	}

	private void offer(Search search, Map<List<@Nullable Object>, Candidates> wanted, Row row,
			Consumer<Candidates> add) {
		Candidates candidates = wanted.get(this.tables.comparable(row, search.plain()));
		if (candidates != null) {
			add.accept(candidates);
		}
	}

	/** Says which field is being read, for the errors that come later. */
	void at(RowName row, String field) {
		this.place = new Place(row, field);
	}

	ReferredRow find(Association association, Map<?, ?> entries) {
		return resolve(lookupOf(association, entries));
	}

	private Lookup lookupOf(Association association, Map<?, ?> entries) {
		List<Object> key = List.of(association.target(), association.targetSlots(), entries);
		Lookup known = this.lookups.get(key);
		if (known != null) {
			return known;
		}
		ModelPlan model = association.target();
		Map<?, ?> written = PaddedReference.asWritten(entries);
		List<LookupTerm> terms = LookupTerm.of(written, model, this.values.fieldsOf(model).all(), this.layout);
		terms.forEach((term) -> new Collector().walk(term.shape(), term.value()));
		List<Slot> slots = terms.stream()
			.flatMap((term) -> term.shape().slots().stream())
			.distinct()
			.sorted(Comparator.comparingInt(Slot::index))
			.toList();
		// Other references decide on these, and cannot be followed yet.
		List<Slot> plain = new ArrayList<>(slots);
		model.hierarchy()
			.models()
			.forEach((each) -> each.declaredAssociations().forEach((other) -> plain.removeAll(other.slots())));
		Search search = new Search(model, plain, slots,
				Stream.of(model.hierarchy().idSlots(), association.targetSlots(), slots)
					.flatMap(List::stream)
					.distinct()
					.toList());
		Row row = new Row(model.hierarchy().slots().size());
		terms.forEach((term) -> this.values.assign(term.shape(), term.value(), plain, row));
		Lookup lookup = new Lookup(search, terms, written,
				this.searches.computeIfAbsent(search, (each) -> new HashMap<>())
					.computeIfAbsent(this.tables.comparable(row, plain), (each) -> new Candidates()));
		this.lookups.put(key, lookup);
		Map<?, ?> trimmed = PaddedReference.trimmed(entries);
		lookup.trimmed = (trimmed != null) ? lookupOf(association, trimmed) : null;
		return lookup;
	}

	private ReferredRow resolve(Lookup lookup) {
		if (lookup.found != null) {
			return lookup.found;
		}
		if (lookup.inProgress) {
			throw new BadValue(lookup + " depends on itself");
		}
		lookup.inProgress = true;
		try {
			List<ReferredRow> loaded = inLoad(lookup);
			lookup.stored = stored(lookup);
			int count = loaded.isEmpty() ? lookup.stored.size() : loaded.size();
			Lookup trimmed = lookup.trimmed;
			if (count == 0 && trimmed != null) {
				lookup.found = resolve(trimmed);
				lookup.stored = trimmed.stored;
				return lookup.found;
			}
			if (count != 1) {
				throw new BadValue((count == 0)
						? lookup + " finds no " + lookup.search.model() + ", neither in the load nor in the database"
						: lookup.ambiguity(count + " rows", loaded.isEmpty() ? "in the database" : "in the load"));
			}
			lookup.found = loaded.isEmpty() ? new ReferredRow.InTable(lookup.stored.get(0)) : loaded.get(0);
			lookup.inLoad = !loaded.isEmpty();
			lookup.place = this.place;
			this.used.add(lookup);
			return lookup.found;
		}
		finally {
			lookup.inProgress = false;
		}
	}

	private List<ReferredRow> inLoad(Lookup lookup) {
		Search search = lookup.search;
		Row wanted = wanted(lookup, false);
		List<ReferredRow> candidates = new ArrayList<>(lookup.candidates.loaded);
		if (!lookup.candidates.complete) {
			this.tables.forEachStaged(search.model(), search.columns(), wanted,
					(row) -> candidates.add(new ReferredRow.InTable(row)));
		}
		// Several objects of a dump may be parts of one row.
		Map<List<@Nullable Object>, ReferredRow> byId = new LinkedHashMap<>();
		for (ReferredRow candidate : candidates) {
			try {
				Row row = (candidate instanceof HeldRow held) ? this.values.complete(held, search.columns())
						: ((ReferredRow.InTable) candidate).values();
				if (agree(row, wanted, search)) {
					byId.put(this.tables.comparable(row, search.model().hierarchy().idSlots()), candidate);
				}
			}
			catch (BadValue ex) {
				// A row whose own reference is the one being looked for is not its
				// target.
			}
		}
		return List.copyOf(byId.values());
	}

	private List<Row> stored(Lookup lookup) {
		Row wanted = wanted(lookup, true);
		List<Row> rows = new ArrayList<>(lookup.candidates.stored);
		if (!lookup.candidates.complete) {
			this.tables.forEachStored(lookup.search.model(), lookup.search.columns(), wanted, rows::add);
		}
		rows.removeIf((row) -> !agree(row, wanted, lookup.search));
		return rows;
	}

	private boolean agree(Row row, Row wanted, Search search) {
		return this.tables.comparable(row, search.compared()).equals(this.tables.comparable(wanted, search.compared()));
	}

	/**
	 * Returns the values to look for.
	 * @param amongStored whether a nested object stands for its stored row, if it has one
	 */
	private Row wanted(Lookup lookup, boolean amongStored) {
		Row row = new Row(lookup.search.model().hierarchy().slots().size());
		for (LookupTerm term : lookup.terms) {
			Object value = this.values.walk(term.shape(), term.value());
			if (amongStored && term.shape() instanceof Shape.ToOne reference
					&& term.value() instanceof Map<?, ?> entries && reference.isByFields(entries)) {
				List<Row> stored = lookupOf(reference.association(), entries).stored;
				value = stored.isEmpty() ? value
						: this.values.referenceTo(new ReferredRow.InTable(stored.get(0)), reference);
			}
			this.values.part(term.shape()).read(value, row);
		}
		return row;
	}

	/** Hands what only the id step can judge to the stages. */
	void finish(StagedDump dump, Problems problems) {
		for (Lookup lookup : this.used) {
			ModelPlan model = lookup.search.model();
			Place where = lookup.place;
			if (where == null) {
				continue;
			}
			if (lookup.inLoad) {
				lookup.stored.forEach((row) -> dump.stage(model.hierarchy())
					.rivals()
					.add(row, lookup.search.compared(), () -> where
						.failure(lookup.ambiguity("two rows", "one in the load and another in the database") + ".")));
			}
			else {
				Function<String, DatasetException> failure = (why) -> where
					.failure(lookup + " finds a " + model + " that is not in the load. " + why
							+ " Add that row to the file, or leave pk out of the model's rows.");
				if (dump.specs().mayBeMatched(model)) {
					problems.add(() -> failure.apply(dump.specs().whyKeysDiffer(model)));
				}
				dump.storedLookups().putIfAbsent(model.hierarchy(), failure);
			}
		}
	}

	/**
	 * What lookups of one form share.
	 *
	 * @param model where they look
	 * @param plain the compared columns that are no references
	 * @param compared all compared columns
	 * @param columns those, and what a reference to the row needs
	 */
	private record Search(ModelPlan model, List<Slot> plain, List<Slot> compared, List<Slot> columns) {
	}

	private record Place(RowName row, String field) {

		DatasetException failure(String problem) {
			return this.row.failure(Reason.BAD_FILE, this.field, problem);
		}

	}

	/** The rows that have some values in the plain columns of a search. */
	private static final class Candidates {

		private final List<ReferredRow> loaded = new ArrayList<>(1);

		private final List<Row> stored = new ArrayList<>(1);

		/** Whether the tables were searched too. */
		private boolean complete;

	}

	private static final class Lookup {

		private final Search search;

		private final List<LookupTerm> terms;

		private final Map<?, ?> written;

		private final Candidates candidates;

		private List<Row> stored = List.of();

		/** What to look for if this finds nothing. */
		private @Nullable Lookup trimmed;

		private @Nullable ReferredRow found;

		private @Nullable Place place;

		private boolean inLoad;

		private boolean inProgress;

		Lookup(Search search, List<LookupTerm> terms, Map<?, ?> written, Candidates candidates) {
			this.search = search;
			this.terms = terms;
			this.written = written;
			this.candidates = candidates;
		}

		String ambiguity(String rows, String where) {
			return this + " finds " + rows + " of " + this.search.model() + ", " + where
					+ ". Add fields that tell them apart, or refer to the row by its name or id";
		}

		@Override
		public String toString() {
			return Json.show(this.written);
		}

	}

	private final class Collector extends ShapeWalk {

		@Override
		protected Object value(Shape.Value column, Object value) {
			return value;
		}

		@Override
		protected Object reference(Shape.ToOne reference, Object value) {
			try {
				if (value instanceof Map<?, ?> entries && reference.isByFields(entries)) {
					lookupOf(reference.association(), entries);
				}
				else if (value instanceof Map<?, ?> && reference.association().isToId()) {
					walk(reference.association().target().hierarchy().key(), value);
				}
			}
			catch (BadValue ex) {
				// It is reported when the row is staged.
			}
			return value;
		}

	}

}
