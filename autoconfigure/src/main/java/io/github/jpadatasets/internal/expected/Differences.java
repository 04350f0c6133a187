package io.github.jpadatasets.internal.expected;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.print.TextDiff;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Words how the paired rows differ, and which have no partner.
 */
final class Differences {

	private static final int ROWS_SHOWN = 100;

	private static final String INDENT = "    ";

	private final RowMatcher matcher;

	private final BoundSchema layout;

	private final List<Supplier<List<String>>> entries = new ArrayList<>();

	Differences(List<ExpectedRow> rows, Map<Hierarchy, List<StoredRow>> stored, RowMatcher matcher,
			BoundSchema layout) {
		this.matcher = matcher;
		this.layout = layout;
		Set<StoredRow> taken = new HashSet<>(matcher.pairs().values());
		List<StoredRow> others = stored.values()
			.stream()
			.flatMap(List::stream)
			.filter((row) -> !taken.contains(row))
			.toList();
		for (ExpectedRow row : rows) {
			StoredRow partner = matcher.pairs().get(row);
			if (partner == null) {
				this.entries.add(() -> missing(row, others));
			}
			else if (!matcher.matches(row, partner)) {
				this.entries.add(() -> under("~ " + nameOf(partner), contrast(row, partner)));
			}
		}
		others.stream()
			.filter(StoredRow::isClaimed)
			.forEach((row) -> this.entries.add(() -> under("- " + nameOf(row), values(row))));
	}

	private List<String> missing(ExpectedRow row, List<StoredRow> others) {
		List<String> details = new ArrayList<>();
		fieldsOf(row, new Row(row.row().values().length))
			.forEach((name, value) -> details.add(name + ": " + Json.show(value)));
		others.stream()
			.filter((other) -> other.model().hierarchy() == row.model().hierarchy())
			.map((other) -> Map.entry(other, contrast(row, other)))
			.min(Comparator.comparingInt((entry) -> entry.getValue().size()))
			.ifPresent((nearest) -> {
				List<String> changes = !nearest.getValue().isEmpty() ? nearest.getValue()
						: List.of(this.matcher.isFree(row) ? whyUnpaired(row, nearest.getKey())
								: "Only the id differs. If it is generated, leave it out of the file.");
				details.addAll(under("The nearest stored row is " + nameOf(nearest.getKey()) + ":", changes));
			});
		return under("+ " + row.name(), details);
	}

	private String whyUnpaired(ExpectedRow expected, StoredRow stored) {
		return this.matcher.matches(expected, stored)
				? "The values are equal, but other rows refer to them differently."
				: "The id differs, in a part or in the row that it refers to.";
	}

	private List<String> contrast(ExpectedRow expected, StoredRow stored) {
		List<String> lines = new ArrayList<>();
		if (!expected.fitsClassOf(stored)) {
			lines.add("model: " + stored.model() + " -> " + expected.model());
		}
		Map<String, Part> parts = this.layout.fields(stored.model(), true).written();
		fieldsOf(expected, stored.row()).forEach((name, value) -> {
			Part part = parts.get(name);
			Object old = (part != null) ? part.write(stored.row()) : null;
			if (!Objects.equals(Values.comparable(old), Values.comparable(value))) {
				lines.add(name + ": " + TextDiff.contrast(Json.write(old), Json.write(value)));
			}
		});
		return lines;
	}

	/** Returns the given fields, with what they leave out taken from another row. */
	private Map<String, @Nullable Object> fieldsOf(ExpectedRow expected, Row other) {
		RowMatcher.Demand demand = this.matcher.demand(expected);
		Row row = overlay(demand, other);
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		this.layout.fields(expected.model(), true).written().forEach((name, part) -> {
			Shape shape = Objects.requireNonNull(Field.find(expected.model().fields(), name)).shape();
			ExpectedRow target = demand.references().get(shape.slots());
			if (target != null && !this.matcher.pairs().containsKey(target)) {
				fields.put(name, Objects.requireNonNullElse(target.ownName(), target.name().toString()));
			}
			else if (demand.gives(shape)) {
				fields.put(name, part.write(row));
			}
		});
		return fields;
	}

	private Row overlay(RowMatcher.Demand demand, Row other) {
		Row row = new Row(other.values().clone());
		demand.slots().forEach((slot) -> row.set(slot, demand.row().get(slot)));
		demand.references().forEach((slots, target) -> {
			StoredRow partner = this.matcher.pairs().get(target);
			for (int i = 0; i < slots.size(); i++) {
				row.set(slots.get(i), (partner != null) ? partner.row().values()[i] : demand.row().get(slots.get(i)));
			}
		});
		demand.collections()
			.forEach((plan, elements) -> elements
				.forEach((element) -> row.open(plan).add(overlay(element, element.row()))));
		return row;
	}

	private List<String> values(StoredRow row) {
		List<String> lines = new ArrayList<>();
		this.layout.fields(row.model(), false)
			.written()
			.forEach((name, part) -> lines.add(name + ": " + Json.show(part.write(row.row()))));
		return lines;
	}

	private String nameOf(StoredRow row) {
		return row.model() + " " + Json.show(this.layout.plainId(row.model().hierarchy(), row.row().values()));
	}

	private static List<String> under(String heading, List<String> details) {
		return Stream.concat(Stream.of(heading), details.stream().map(INDENT::concat)).toList();
	}

	/** Returns the text, which is empty if nothing differs. */
	String text() {
		Stream<String> more = (this.entries.size() > ROWS_SHOWN)
				? Stream.of("... and " + Texts.count(this.entries.size() - ROWS_SHOWN, "more row")) : Stream.empty();
		return Stream.concat(this.entries.stream().limit(ROWS_SHOWN).flatMap((entry) -> entry.get().stream()), more)
			.map(Texts::printable)
			.collect(Collectors.joining("\n"));
	}

}
