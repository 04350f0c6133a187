package io.github.jpadatasets.internal.expected;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * Spells stored rows for an expected file that is rewritten. A generated id differs in
 * the next run, so a model whose rows had none gets names instead, and references use
 * those.
 */
final class NamedRows {

	private final BoundSchema layout;

	private final StoredReferences references;

	private final List<StoredRow> rows;

	private final Set<Hierarchy> withoutIds = new HashSet<>();

	/** Those of which the file leaves open even the parts that are no references. */
	private final Set<Hierarchy> whollyOpen = new HashSet<>();

	private final Map<List<Object>, String> names = new HashMap<>();

	NamedRows(List<ExpectedRow> expected, Map<Hierarchy, List<StoredRow>> stored, RowMatcher matcher,
			StoredReferences references, BoundSchema layout) {
		this.layout = layout;
		this.references = references;
		this.rows = stored.values().stream().flatMap(List::stream).filter(StoredRow::isSelected).toList();
		Set<Hierarchy> named = new HashSet<>();
		Map<Hierarchy, Deque<String>> spare = new HashMap<>();
		Set<String> used = new HashSet<>();
		for (ExpectedRow row : expected) {
			Hierarchy hierarchy = row.model().hierarchy();
			String name = row.ownName();
			StoredRow partner = matcher.pairs().get(row);
			if (matcher.isWithoutId(row) || (name != null && matcher.isFree(row))) {
				this.withoutIds.add(hierarchy);
			}
			if (matcher.isWithoutId(row)) {
				this.whollyOpen.add(hierarchy);
			}
			if (name != null) {
				named.add(hierarchy);
				used.add(name);
				if (partner != null) {
					this.names.put(keyOf(partner), name);
				}
				else {
					spare.computeIfAbsent(hierarchy, (key) -> new ArrayDeque<>()).add(name);
				}
			}
		}
		for (StoredRow row : this.rows) {
			Hierarchy hierarchy = row.model().hierarchy();
			if (named.contains(hierarchy) || isWithoutId(row.model())) {
				this.names.computeIfAbsent(keyOf(row),
						(key) -> Optional.ofNullable(spare.get(hierarchy))
							.map(Deque::poll)
							.orElseGet(() -> freeName(row.model(), used)));
			}
		}
		this.names.keySet().retainAll(this.rows.stream().map(this::keyOf).collect(Collectors.toSet()));
	}

	private static String freeName(ModelPlan model, Set<String> used) {
		String stem = model.label().substring(model.label().indexOf('.') + 1) + "_";
		return IntStream.iterate(1, (number) -> number + 1)
			.mapToObj((number) -> stem + number)
			.filter(used::add)
			.findFirst()
			.orElseThrow();
	}

	private List<Object> keyOf(StoredRow row) {
		return List.of(row.model().hierarchy(), idOf(row));
	}

	private Object idOf(StoredRow row) {
		return this.layout.plainId(row.model().hierarchy(), row.row().values());
	}

	List<DumpObject> objects(boolean withNames) {
		this.references.useNames(withNames ? this.names : Map.of());
		return this.rows.stream().map(this::toObject).toList();
	}

	/** An id that holds another row's is as unknown as that one. */
	private boolean isWithoutId(ModelPlan model) {
		return this.withoutIds.contains(model.hierarchy()) || associationsInId(model).stream()
			.map((field) -> ((Shape.ToOne) field.shape()).association().target())
			.anyMatch((target) -> this.references.isFoundByFields(target)
					|| (target.hierarchy() != model.hierarchy() && isWithoutId(target)));
	}

	private static List<Field> associationsInId(ModelPlan model) {
		return Stream.concat(model.fields().stream(), partsOfId(model).stream())
			.filter((field) -> field.shape() instanceof Shape.ToOne
					&& model.hierarchy().idSlots().containsAll(field.shape().slots()))
			.toList();
	}

	private static List<Field> partsOfId(ModelPlan model) {
		return (model.hierarchy().key() instanceof Shape.Group id) ? id.fields() : List.of();
	}

	/** Returns the fields that say as much of an id as stays the same in each run. */
	private List<Field> inPlaceOfId(ModelPlan model) {
		List<Field> fields = new ArrayList<>(associationsInId(model));
		List<Slot> referring = fields.stream().flatMap((field) -> field.shape().slots().stream()).toList();
		if (!fields.isEmpty() && !this.whollyOpen.contains(model.hierarchy())) {
			partsOfId(model).stream()
				.filter((part) -> Collections.disjoint(part.shape().slots(), referring))
				.forEach(fields::add);
		}
		return fields;
	}

	private DumpObject toObject(StoredRow row) {
		ModelPlan model = row.model();
		boolean withoutId = isWithoutId(model);
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		for (Field field : withoutId ? inPlaceOfId(model) : List.<Field>of()) {
			fields.put(field.name(),
					this.references.walk(field.shape(), this.layout.whole(field.shape()).write(row.row())));
		}
		this.layout.fields(model, false)
			.written()
			.forEach((name, part) -> fields.put(name,
					this.references.member(model.fields(), name, part.write(row.row()))));
		return new DumpObject(model.label(), withoutId ? DumpObject.NO_ID : idOf(row), false, fields,
				new Origin(null, 0, this.names.get(keyOf(row)), true, Map.of()));
	}

}
