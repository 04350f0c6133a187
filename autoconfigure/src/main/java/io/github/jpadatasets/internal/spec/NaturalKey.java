package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * The fields by which the objects of a model and its subclasses are matched with stored
 * rows.
 *
 * @param model the model
 * @param fields the columns of each field, by the field's name
 */
public record NaturalKey(ModelPlan model, Map<String, List<Slot>> fields) {

	private static final Set<ColumnType.Kind> INCOMPARABLE = EnumSet.of(ColumnType.Kind.JSON, ColumnType.Kind.ARRAY);

	/** Returns the names of the fields that a spec matches a model by, if any. */
	static List<String> namesIn(DatasetSpec spec, ModelPlan model) {
		if (!spec.isMatchByNaturalId()) {
			return spec.getMatchBy();
		}
		if (model.naturalId().isEmpty()) {
			throw invalid(model, null,
					"matches by the natural id, and the entity has no @NaturalId. Name the fields with matchBy.");
		}
		return model.naturalId();
	}

	/**
	 * Returns a spec's natural key, if it has one, after all the checks that need no
	 * database. A field that the model lacks is never skipped: the rest would match other
	 * rows.
	 */
	public static Optional<NaturalKey> of(DatasetSpec spec, ModelPlan model) {
		Map<String, List<Slot>> fields = new LinkedHashMap<>();
		namesIn(spec, model).forEach((name) -> fields.put(Texts.snakeCase(name), slotsOf(model, name)));
		return fields.isEmpty() ? Optional.empty()
				: Optional.of(new NaturalKey(model, Collections.unmodifiableMap(fields)));
	}

	/** Adds up the natural keys of a dump's specs, so that no row has two. */
	public static List<NaturalKey> allOf(List<ResolvedSpec> specs) {
		List<NaturalKey> keys = new ArrayList<>();
		for (ResolvedSpec spec : specs) {
			of(spec.source(), spec.model()).ifPresent((key) -> {
				specs.forEach((other) -> key.refuseCopies(other.source(), other.model()));
				keys.forEach(key::requireAgreement);
				if (keys.stream().noneMatch((other) -> key.model.isA(other.model))) {
					keys.removeIf((other) -> other.model.isA(key.model));
					keys.add(key);
				}
			});
		}
		return List.copyOf(keys);
	}

	void refuseCopies(DatasetSpec spec, ModelPlan copied) {
		if (spec.isSaveAsNew() && copied.sharesRowsWith(this.model)) {
			throw invalid(this.model, null, "has match_by, and " + copied
					+ " has save_as_new. A row is either matched or copied: drop one of the two.");
		}
	}

	private void requireAgreement(NaturalKey other) {
		if (other.model.sharesRowsWith(this.model) && !Set.copyOf(slots()).equals(Set.copyOf(other.slots()))) {
			throw invalid(this.model, null, "matches by " + this + ", and a spec for " + other.model + " by " + other
					+ ". A row has one natural key: give both the same.");
		}
	}

	private static List<Slot> slotsOf(ModelPlan model, String name) {
		Shape shape = new Shape.Group(model.fields());
		for (String word : name.split("__", -1)) {
			List<Field> members = (shape instanceof Shape.Group group) ? group.fields() : List.of();
			Field field = Field.find(members, word);
			if (field == null) {
				throw unknown(model, name, shape, Texts.suggest(word, Field.names(members)));
			}
			shape = field.shape();
		}
		if (!isMadeOfColumns(shape)) {
			throw invalid(model, name, "matches by " + name + ", which is not stored in columns of its own rows."
					+ " A natural key is made of values, embeddables and owned to-one associations.");
		}
		Hierarchy hierarchy = model.hierarchy();
		for (Slot slot : shape.slots()) {
			boolean isKey = hierarchy.idSlots().equals(List.of(slot)) && shape instanceof Shape.Value;
			if (isKey || hierarchy.generators().containsKey(slot)) {
				throw matchesByKey(model, name);
			}
			if (slot == hierarchy.version()) {
				throw invalid(model, name, "matches by the version " + name + ", which a load changes.");
			}
		}
		return shape.slots();
	}

	private static boolean isMadeOfColumns(Shape shape) {
		return !shape.slots().isEmpty() && (!(shape instanceof Shape.Group group)
				|| group.fields().stream().allMatch((field) -> isMadeOfColumns(field.shape())));
	}

	private static DatasetException unknown(ModelPlan model, String name, Shape reached, String suggestion) {
		String keyName = model.keyName();
		if ("pk".equals(name) || (keyName != null && Texts.snakeCase(name).equals(Texts.snakeCase(keyName)))) {
			return matchesByKey(model, name);
		}
		if (reached instanceof Shape.ToOne toOne) {
			return invalid(model, name,
					"matches by " + name + ", a field of another row. Match by the association "
							+ toOne.association().field() + ", and give " + toOne.association().target()
							+ " a match_by of its own.");
		}
		return invalid(model, name, "matches by the unknown field " + Json.show(name) + "." + suggestion);
	}

	private static DatasetException matchesByKey(ModelPlan model, String name) {
		return invalid(model, name, "matches by " + name + ", which is its id. For that, leave match_by out.");
	}

	/**
	 * Fails on columns whose values a dump does not hold, or that cannot be looked up.
	 */
	public void requireComparable(BoundSchema layout) {
		this.fields.forEach((name, slots) -> slots.forEach((slot) -> {
			StoredColumn column = layout.column(slot);
			if (column.generated()) {
				throw invalid(this.model, name, "matches by " + name
						+ ", which the database computes and a dump does not hold. Match by the fields that it is computed from.");
			}
			if (!isComparable(slot, layout)) {
				throw invalid(this.model, name,
						"matches by " + name + ", but rows cannot be looked up by JSON, arrays or large objects.");
			}
		}));
	}

	/** Returns whether rows can be looked up by a column's type. */
	public static boolean isComparable(Slot slot, BoundSchema layout) {
		ColumnType type = layout.type(slot);
		return !INCOMPARABLE.contains(type.kind()) && slot.type().lob() == ValueType.Lob.NONE
				&& !type.sql().toLowerCase(Locale.ROOT).contains("large object");
	}

	private static DatasetException invalid(ModelPlan model, @Nullable String field, String problem) {
		return new DatasetException(Reason.BAD_REQUEST, "The spec for " + model + " " + problem, model.label(), null,
				field, null);
	}

	public List<Slot> slots() {
		return this.fields.values().stream().flatMap(List::stream).distinct().toList();
	}

	/** Returns the names of the fields, for messages. */
	@Override
	public String toString() {
		return String.join(", ", this.fields.keySet());
	}

}
