package io.github.jpadatasets.internal.masking.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * The part of a model that a rule names.
 *
 * @param name the path, in the names of a dump
 * @param shape what it leads to
 * @param collection the collection that it leads into, if any
 * @param depth how many names it has
 * @param javaType the attribute's type, as far as reflection finds it
 * @param inside the rest of the path, which leads into the field's JSON
 */
record FieldPath(String name, Shape shape, @Nullable CollectionPlan collection, int depth, ResolvableType javaType,
		JsonPath inside) {

	private static final JsonPath WHOLE = new JsonPath(List.of());

	private static final Pattern BREAKS = Pattern.compile("[-_]");

	static FieldPath of(ModelPlan model, String path, BoundSchema layout) {
		List<String> words = JsonPath.parse(path).steps();
		FieldPath found = new FieldPath("", new Shape.Group(membersOf(model)), null, 0,
				ResolvableType.forClass(model.javaType()), WHOLE);
		for (int i = 0; i < words.size(); i++) {
			Field member = find(found.members(), words.get(i));
			FieldPath element = found.element();
			if (member != null) {
				found = found.enter(member);
			}
			else if (element != found && words.get(i).equals(JsonPath.EACH)) {
				found = (i + 1 < words.size()) ? element : found;
			}
			else if (element.shape instanceof Shape.Value value && !words.contains("")
					&& JsonField.holdsJson(new ModelColumn(model, value.slot()), layout)) {
				return new FieldPath(element.name, value, element.collection, element.depth, element.javaType,
						new JsonPath(words.subList(i, words.size())));
			}
			else {
				throw unknown(model, path, found.members().isEmpty()
						? " It leads into a field that has no parts and holds no JSON. An association takes the rules of its model."
						: Texts.suggest(words.get(i), Field.names(found.members())));
			}
		}
		return found;
	}

	static DatasetException unknown(ModelPlan model, String path, String hint) {
		return new DatasetException(Reason.BAD_CONFIGURATION,
				"A masking rule for " + model + " names the unknown field " + Json.show(path) + "." + hint,
				model.label(), null, path, null);
	}

	private static List<Field> membersOf(ModelPlan model) {
		List<Field> members = new ArrayList<>(model.fields());
		members.add(0, new Field(Leaf.KEY, Objects.requireNonNullElse(model.keyName(), Leaf.KEY),
				model.hierarchy().key(), false));
		return members;
	}

	/**
	 * Properties may have dashes in a name, and environment variables lose its breaks.
	 */
	private static @Nullable Field find(List<Field> members, String word) {
		Field exact = Field.find(members, word);
		List<Field> similar = members.stream()
			.filter((member) -> loose(member.name()).equals(loose(word))
					|| loose(member.javaName()).equals(loose(word)))
			.toList();
		return (exact == null && similar.size() == 1) ? similar.get(0) : exact;
	}

	static List<String> loose(List<String> names) {
		return names.stream().map(FieldPath::loose).toList();
	}

	static String loose(String name) {
		return BREAKS.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
	}

	private List<Field> members() {
		List<Field> members = new ArrayList<>();
		Shape inner = this.shape;
		if (inner instanceof Shape.Many many && many.travels()) {
			inner = many.collection().element();
			if (many.collection().kind() == CollectionPlan.Kind.MAP) {
				members.add(new Field(Leaf.MAP_KEY, Leaf.MAP_KEY, Objects.requireNonNull(many.collection().index()),
						false));
				members.add(new Field(Leaf.MAP_VALUE, Leaf.MAP_VALUE, inner, false));
			}
		}
		if (inner instanceof Shape.Group group) {
			members.addAll(group.fields());
		}
		return members;
	}

	/** Returns the elements of a collection, and anything else as it is. */
	private FieldPath element() {
		if (!(this.shape instanceof Shape.Many many) || !many.travels()) {
			return this;
		}
		ResolvableType type = this.javaType.isArray() ? this.javaType.getComponentType()
				: (many.collection().kind() == CollectionPlan.Kind.MAP) ? this.javaType.asMap().getGeneric(1)
						: this.javaType.asCollection().getGeneric();
		return new FieldPath(this.name, many.collection().element(), many.collection(), this.depth, type, WHOLE);
	}

	private FieldPath enter(Field member) {
		FieldPath owner = element();
		ResolvableType type;
		if (member.shape() == owner.shape) {
			type = owner.javaType;
		}
		else if (this.shape instanceof Shape.Many many && member.shape() == many.collection().index()) {
			type = this.javaType.asMap().getGeneric(0);
		}
		else {
			type = Optional.ofNullable(ReflectionUtils.findField(owner.javaType.toClass(), member.javaName()))
				.map((field) -> ResolvableType.forField(field, owner.javaType))
				.orElse(ResolvableType.NONE);
		}
		return new FieldPath((this.depth > 0) ? this.name + Leaf.SEPARATOR + member.name() : member.name(),
				member.shape(), owner.collection, this.depth + 1, type, WHOLE);
	}

	/** The column may take a null, yet the application could not read that row. */
	boolean isPrimitive() {
		return this.javaType.toClass().isPrimitive();
	}

	List<Leaf> leaves() {
		return Leaf.within(this.name, this.shape, this.collection);
	}

}
