package io.github.jpadatasets.internal.seed;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.fixture.PlainObject;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.UsedNames;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * One seed file, with the rows that it holds.
 */
final class SeedFile {

	private final PlainDump dump;

	private final SeedModels models;

	private final SingletonSupplier<List<PlainObject>> objects;

	private final SingletonSupplier<Set<Row>> rows = SingletonSupplier
		.of(() -> objects().stream().map(this::rowOf).collect(Collectors.toSet()));

	private final SingletonSupplier<UsedNames> names = SingletonSupplier.of(this::readNames);

	SeedFile(PlainDump dump, SeedModels models) {
		this.dump = dump;
		this.models = models;
		this.objects = SingletonSupplier.of(dump::objects);
	}

	PlainDump dump() {
		return this.dump;
	}

	List<PlainObject> objects() {
		return this.objects.obtain();
	}

	/** Returns whether loading one of two files can undo what the other wrote. */
	boolean overlaps(SeedFile other) {
		Set<String> shared = familiesOf(this.dump.labels().stream());
		shared.retainAll(familiesOf(other.dump.labels().stream()));
		if (shared.isEmpty()) {
			return false;
		}
		Set<String> deleted = familiesOf(Stream.concat(this.dump.specs().stream(), other.dump.specs().stream())
			.filter(DatasetSpec::isDeleteMissing)
			.map(PlainDump::labelOf));
		// Only a load can tell which row one without an id is.
		Set<String> unidentified = familiesOf(Stream.concat(objects().stream(), other.objects().stream())
			.filter((object) -> !object.source().hasId())
			.map(PlainObject::label));
		return !Collections.disjoint(shared, deleted) || !Collections.disjoint(shared, unidentified)
				|| !Collections.disjoint(this.rows.obtain(), other.rows.obtain());
	}

	/**
	 * Returns whether this file uses the "pk" of a row that an earlier one matches by a
	 * natural key. Loaded alone, it would refer to whichever row has that id.
	 */
	boolean refersToMatchedRowOf(SeedFile earlier) {
		if (earlier.dump.specs().stream().allMatch((spec) -> spec.getMatchBy().isEmpty())) {
			return false;
		}
		Set<Row> matched = earlier.objects()
			.stream()
			.filter((object) -> earlier.rowOf(object).natural())
			.map(this::keyOf)
			.collect(Collectors.toCollection(HashSet::new));
		objects().forEach((object) -> matched.remove(keyOf(object)));
		return objects().stream().anyMatch((object) -> {
			ModelPlan model = this.models.find(object.label());
			return model != null && SeedReferences.of(object, model).anyMatch(matched::contains);
		});
	}

	boolean isWrittenByHand() {
		return objects().stream().map(PlainObject::source).anyMatch((object) -> object.origin() != null);
	}

	boolean sharesNamesWith(SeedFile other) {
		return (this.dump.hasNames() || other.dump.hasNames())
				&& this.names.obtain().areSharedWith(other.names.obtain());
	}

	private UsedNames readNames() {
		UsedNames used = new UsedNames((text) -> true);
		objects().forEach((object) -> Optional.ofNullable(this.models.find(object.label()))
			.ifPresent((model) -> used.add(model, object.source())));
		return used;
	}

	private Row keyOf(PlainObject object) {
		return new Row(familyOf(object.label()), object.key(), false);
	}

	/** Returns whether this file deletes a row of an earlier one, whatever its values. */
	boolean drops(PlainObject object, Row row) {
		ModelPlan model = this.models.find(object.label());
		return model != null && this.dump.specs().stream().anyMatch((spec) -> {
			ModelPlan covered = this.models.find(PlainDump.labelOf(spec));
			return spec.isDeleteMissing() && spec.getFilter().isEmpty() && covered != null && model.isA(covered);
		}) && !(object.source().hasId() && this.rows.obtain().contains(row));
	}

	boolean holds(String label, Object key) {
		String family = familyOf(label);
		return objects().stream()
			.anyMatch(
					(object) -> object.key().equals(PlainObject.spell(key)) && familyOf(object.label()).equals(family));
	}

	/** Names an object's row by its natural key where the file matches by one. */
	Row rowOf(PlainObject object) {
		Map<String, @Nullable Object> values = new HashMap<>();
		naturalKeyOf(object.label()).forEach((path) -> values.put(path, object.valueAt(path)));
		return values.isEmpty() ? keyOf(object) : new Row(familyOf(object.label()), PlainObject.spell(values), true);
	}

	/** Returns the fields by which this file finds a model's rows: none if by id. */
	SortedSet<String> naturalKeyOf(String label) {
		ModelPlan model = this.models.find(label);
		SortedSet<String> fields = new TreeSet<>();
		for (DatasetSpec spec : this.dump.specs()) {
			ModelPlan matched = spec.getMatchBy().isEmpty() ? null : this.models.find(PlainDump.labelOf(spec));
			if (model != null && matched != null && model.isA(matched)) {
				spec.getMatchBy().forEach((field) -> fields.add(Texts.snakeCase(field)));
			}
		}
		return fields;
	}

	private Set<String> familiesOf(Stream<String> labels) {
		return labels.map(this::familyOf).collect(Collectors.toCollection(HashSet::new));
	}

	private String familyOf(String label) {
		ModelPlan model = this.models.find(label);
		return (model != null) ? model.hierarchy().root().label() : label;
	}

	/**
	 * A row of the database.
	 *
	 * @param family the label of its hierarchy's root
	 * @param key its id, or its natural key
	 * @param natural whether that is a natural key
	 */
	record Row(String family, String key, boolean natural) {
	}

}
