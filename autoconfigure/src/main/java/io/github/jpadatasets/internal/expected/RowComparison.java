package io.github.jpadatasets.internal.expected;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.read.ReadStep;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * An expected file beside the rows of its models. It holds both in memory, as a test's
 * data is small.
 */
public final class RowComparison {

	private final UnitSession session;

	private final CombinedSpecs specs;

	private final Supplier<WrittenForms> forms;

	private final BoundSchema layout;

	private final List<ExpectedRow> expected;

	private final Map<Hierarchy, List<StoredRow>> stored = new LinkedHashMap<>();

	private final RowMatcher matcher;

	/**
	 * Reads both sides, and pairs their rows.
	 * @param ignoresIds says whose ids only tie references together
	 */
	public RowComparison(Resource file, UnitSession session, LoadOptions options, Predicate<ModelPlan> ignoresIds) {
		this.layout = session.layout();
		StagedDump dump = new ReadStep(session, options.noDelete(),
				new LoadRecorder(options, List.of(), session.database().cancellation()))
			.run(file);
		this.session = session;
		this.specs = dump.specs();
		this.forms = () -> new WrittenForms(file, session, options);
		this.expected = dump.stages().stream().flatMap((stage) -> ExpectedRow.all(stage).stream()).toList();
		Stream
			.concat(dump.specs().specs().stream().map(ResolvedSpec::model),
					this.expected.stream().map(ExpectedRow::model))
			.forEach((model) -> this.stored.computeIfAbsent(model.hierarchy(),
					(hierarchy) -> StoredRow.all(hierarchy, dump.specs(), session)));
		this.matcher = new RowMatcher(this.expected, dump.specs(), this.layout, ignoresIds);
		Pairing.find(this.expected, this.stored, this.matcher);
	}

	/** Returns whether the file leaves the id of any row open. */
	public boolean hasRowsWithoutId() {
		return this.expected.stream().anyMatch(this.matcher::isWithoutId);
	}

	/** Returns the models that the file or its specs name, with their relatives. */
	public List<ModelPlan> models() {
		return this.stored.keySet().stream().flatMap((hierarchy) -> hierarchy.models().stream()).toList();
	}

	/** Returns the names of the fields that any row of the file gives. */
	public Set<String> givenFields() {
		return this.expected.stream()
			.flatMap((row) -> WrittenFields.of(row.model())
				.all()
				.stream()
				.filter((field) -> this.matcher.demand(row).gives(field.shape())))
			.map(Field::name)
			.collect(Collectors.toSet());
	}

	/** Returns the differences as text, which is empty if there are none. */
	public String differences() {
		return new Differences(this.expected, this.stored, this.matcher, this.layout).text();
	}

	/**
	 * Returns the stored rows as the file would say them: under its names, and without
	 * ids where it has none.
	 * @param withNames whether references may be names, which a spreadsheet lacks
	 */
	public List<DumpObject> storedObjects(boolean withNames) {
		StoredReferences references = new StoredReferences(this.forms.get(), this.layout,
				(hierarchy) -> StoredRow.all(hierarchy, this.specs, this.session));
		return new NamedRows(this.expected, this.stored, this.matcher, references, this.layout).objects(withNames);
	}

	/** Returns some of an object's fields as a spreadsheet's cells, by header. */
	public Map<String, String> cellsOf(String label, Map<String, @Nullable Object> fields) {
		return SheetCells.of(this.session.models().require(label), fields, this.layout);
	}

}
