package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.masking.rules.JsonField;
import io.github.jpadatasets.internal.masking.rules.Leaf;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.JsonMember;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.value.BoundSchema;

/**
 * Something in a dump that a rule can name: a field, or a member of a JSON field.
 *
 * @param name its path, as rules spell it
 * @param leaf the field
 * @param place the field's column, or the first of an association's
 * @param column that column in the catalogue
 * @param steps the path inside the column
 * @param java what the classes say of it
 * @param clues what it is judged by
 */
record Candidate(String name, Leaf leaf, ModelColumn place, StoredColumn column, List<String> steps, JavaMember java,
		Clues clues) {

	/** Returns a model's id and the fields that a dump holds, with no values yet. */
	static List<Candidate> of(ModelPlan model, BoundSchema layout) {
		List<Leaf> leaves = new ArrayList<>(Leaf.within(Leaf.KEY, model.hierarchy().key(), null));
		for (Field field : model.fields()) {
			// The soft-deleted rows of a collection have the rules of the others.
			if (!(field.hiddenOnly() && field.shape() instanceof Shape.Many)) {
				leaves.addAll(Leaf.within(field.name(), field.shape(), null));
			}
		}
		List<Candidate> candidates = new ArrayList<>();
		for (Leaf leaf : leaves) {
			List<Slot> slots = isId(leaf) ? leaf.shape().slots() : leaf.ownSlots();
			slots.stream()
				.map((slot) -> new ModelColumn(model, slot))
				.filter((place) -> place.isStored(layout.database()) && !place.isSoftDeleteColumn()
						&& (isId(leaf) || !layout.column(place.slot()).generated()))
				.findFirst()
				.ifPresent((place) -> candidates.add(of(leaf, place, layout.column(place.slot()))));
		}
		return candidates;
	}

	private static Candidate of(Leaf leaf, ModelColumn place, StoredColumn column) {
		List<String> path = new ArrayList<>(List.of(leaf.name().split(Leaf.SEPARATOR)));
		ModelPlan model = place.model();
		if (isId(leaf) && model.keyName() != null) {
			path.set(0, model.keyName());
		}
		JavaMember java = JavaMember.of(model.javaType());
		for (String step : path) {
			java = java.member(step);
		}
		CollectionPlan collection = leaf.collection();
		// A rule on the map itself could keep its keys too.
		boolean mapValue = collection != null && collection.kind() == CollectionPlan.Kind.MAP
				&& leaf.shape() == collection.element();
		return new Candidate(mapValue ? leaf.name() + Leaf.SEPARATOR + Leaf.MAP_VALUE : leaf.name(), leaf, place,
				column, List.of(), java, new Clues(path, Names.plain(place.slot().column()),
						Form.of(place.slot().type(), column.type()), java.markers(), List.of()));
	}

	private static boolean isId(Leaf leaf) {
		return (leaf.name() + Leaf.SEPARATOR).startsWith(Leaf.KEY + Leaf.SEPARATOR);
	}

	/** Returns the steps as stored, which in an embeddable are the names of columns. */
	List<String> keys() {
		for (JsonMember member : this.place.slot().type().members()) {
			int length = member.attributes().size();
			if (Collections.indexOfSubList(this.steps, member.attributes()) == 0) {
				return Stream.concat(member.keys().stream(), this.steps.stream().skip(length)).toList();
			}
		}
		return this.steps;
	}

	Form form() {
		return this.clues.form();
	}

	/** Returns this field with its sample, or its members if rules can name them. */
	List<Candidate> with(Map<Slot, List<Object>> samples, BoundSchema layout) {
		List<Object> values = samples.getOrDefault(this.place.slot(), List.of());
		Candidate whole = new Candidate(this.name, this.leaf, this.place, this.column, List.of(), this.java,
				new Clues(this.clues.path(), this.clues.column(), form(), this.clues.markers(), Sampler.texts(values)));
		boolean hasMembers = form() == Form.JSON || (whole.holdsJsonAsText() && JsonField.holdsJson(this.place, layout)
				&& values.stream().map(Object::toString).allMatch(JsonMembers::isJson));
		return (hasMembers && this.column.type().element() == null && !this.place.isKey()) ? members(values)
				: List.of(whole);
	}

	List<Candidate> members(List<Object> documents) {
		return JsonMembers.of(documents, this.java, this.place.slot().type().members())
			.stream()
			.map(this::member)
			.filter((member) -> member.clues.form() != Form.KEYS || ValueEvidence.findInKeys(member.clues).isPresent())
			.toList();
	}

	private Candidate member(JsonMembers.Member member) {
		List<String> inside = member.steps();
		List<String> path = Stream
			.concat(this.clues.path().stream(), inside.stream().filter((step) -> !JsonPath.EACH.equals(step)))
			.toList();
		Form form = member.ofKeys() ? Form.KEYS : inside.isEmpty() ? Form.JSON : member.form();
		return new Candidate(inside.isEmpty() ? this.name : this.name + Leaf.SEPARATOR + new JsonPath(inside),
				this.leaf, this.place, this.column, inside, member.java(),
				new Clues(path, "", form, member.java().markers(), Sampler.texts(member.values())));
	}

	/** Returns whether this is a column of text with JSON in it. */
	boolean holdsJsonAsText() {
		List<String> values = this.clues.values();
		return form() == Form.TEXT && this.steps.isEmpty() && !values.isEmpty()
				&& values.stream().allMatch((value) -> value.matches("(?s)\\{\\s*[\"}].*|\\[\\s*[\"{\\]].*"));
	}

}
