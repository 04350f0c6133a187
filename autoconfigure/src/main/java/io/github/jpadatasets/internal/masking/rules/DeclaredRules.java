package io.github.jpadatasets.internal.masking.rules;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.JsonMember;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The application's rules, by the column that each holds for. The rule with the longer
 * path wins, and then the one of the lower class: {@code address__city} beats
 * {@code address}, and a rule of {@code Employee} beats the same path of {@code Person}.
 */
public final class DeclaredRules {

	private static final String PRIMITIVE = "the field has a primitive type, which takes no null. Use a constant";

	private final Map<ModelColumn, Claim> claims = new LinkedHashMap<>();

	private final Map<Members, Claim> wholeCollections = new LinkedHashMap<>();

	/**
	 * Columns that are kept by way of a field which only mirrors them, with the length of
	 * that rule's path.
	 */
	private final Map<ModelColumn, Integer> mirrored = new HashMap<>();

	private final Map<ModelColumn, Map<List<String>, Claim>> insideJson = new LinkedHashMap<>();

	private final Map<ModelColumn, MemberRules> memberRules = new LinkedHashMap<>();

	/** For each column under review, the length of that rule's path. */
	private final Map<ModelColumn, Integer> reviews = new HashMap<>();

	private final Map<List<Object>, Exemption> exemptions = new LinkedHashMap<>();

	private final UnitSession session;

	public DeclaredRules(List<Masking.Entry> entries, UnitSession session) {
		this.session = session;
		Models models = session.models();
		for (Masking.Entry entry : entries) {
			Class<?> type = classOf(entry.model(), models);
			if (type != null) {
				models.all()
					.stream()
					.filter((model) -> type.isAssignableFrom(model.javaType()) && ModelColumn.isSupported(model))
					.filter((model) -> !model.isTable() || model.label().equalsIgnoreCase(entry.model().name()))
					.forEach((model) -> add(model, entry.field(), entry.rule(), type));
			}
		}
		// A review takes a field out of a wider keep, but never out of a mask.
		this.reviews.forEach((place, depth) -> this.claims.computeIfPresent(place,
				(key, claim) -> (claim.keeps() && claim.depth < depth) ? null : claim));
		this.claims.forEach(this::requireReadable);
		this.insideJson.forEach(this::gather);
	}

	/** Returns {@code null} for a model of another persistence unit. */
	private static @Nullable Class<?> classOf(ModelSelector selector, Models models) {
		if (selector.types().isEmpty()) {
			try {
				return models.isElsewhere(selector.name()) ? null : models.require(selector.name()).javaType();
			}
			catch (DatasetException ex) {
				throw new DatasetException(Reason.BAD_CONFIGURATION,
						"A masking rule cannot be used. " + ex.getMessage(), selector.name(), null, null, null);
			}
		}
		Class<?> type = selector.types().get(0);
		if (models.everywhere().noneMatch((model) -> type.isAssignableFrom(model.javaType()))) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"A masking rule is given for " + type.getName() + ", which is no entity and has none below it."
							+ " An embeddable's fields are named from the entity, as in address__street.");
		}
		return type;
	}

	private void add(ModelPlan model, String field, MaskingRule rule, Class<?> declaring) {
		if (field.equals(JsonPath.EACH)) {
			keepAll(model, rule, declaring);
			return;
		}
		FieldPath path = FieldPath.of(model, field, this.session.layout());
		Claim claim = new Claim(rule, ValueType.STORED, path.depth(), declaring, exemptionOf(model, rule, declaring),
				path.inside());
		if (!path.inside().steps().isEmpty()) {
			addInside(model, path, claim);
		}
		else if (rule.getKind() == MaskingRule.Kind.REVIEW) {
			path.leaves()
				.forEach((leaf) -> leaf.ownSlots()
					.forEach((slot) -> this.reviews.merge(new ModelColumn(model, slot), path.depth(), Math::max)));
		}
		else {
			add(model, path, claim);
		}
	}

	private void keepAll(ModelPlan model, MaskingRule rule, Class<?> declaring) {
		if (rule.getKind() != MaskingRule.Kind.KEEP) {
			throw refusal(model, JsonPath.EACH, rule, "only keep can be given to all fields at once");
		}
		Claim claim = new Claim(rule, ValueType.STORED, 0, declaring, null, new JsonPath(List.of()));
		if (!model.isAbstract()) {
			Leaf.of(model).forEach((leaf) -> add(model, leaf, claim));
		}
	}

	/** The subclasses of a rule's model share one test. */
	private @Nullable Exemption exemptionOf(ModelPlan model, MaskingRule rule, Class<?> declaring) {
		if (rule.getUnless().isEmpty()) {
			return null;
		}
		ModelPlan highest = ModelColumn.lineOf(model)
			.filter((above) -> declaring.isAssignableFrom(above.javaType()))
			.reduce(model, (one, other) -> one.isA(other) ? other : one);
		return this.exemptions.computeIfAbsent(List.of(highest, rule.getUnless()),
				(key) -> Exemption.of(highest, rule, this.session));
	}

	private void addInside(ModelPlan model, FieldPath path, Claim claim) {
		Shape.Value value = (Shape.Value) path.shape();
		List<JsonMember> members = value.type().members();
		String name = path.name() + Leaf.SEPARATOR + path.inside();
		List<JsonPath> found = JsonField.keysOf(path.inside(), members);
		if (found.isEmpty()) {
			throw FieldPath.unknown(model, name,
					Texts.suggest(path.inside().toString(),
							members.stream()
								.map((member) -> Texts.snakeCase(new JsonPath(member.attributes()).toString()))
								.toList()));
		}
		for (JsonPath keys : model.isAbstract() ? List.<JsonPath>of() : found) {
			claim(this.insideJson
				.computeIfAbsent(new ModelColumn(model, value.slot()), (place) -> new LinkedHashMap<>()),
					FieldPath.loose(keys.steps()),
					new Claim(claim.rule, value.type(),
							(int) new MemberRule(path.inside(), claim.rule, null).namedSteps(), claim.declaring,
							claim.exemption, keys),
					model, name);
		}
	}

	/** The rule of the whole column holds for the members that have none. */
	private void gather(ModelColumn place, Map<List<String>, Claim> inside) {
		if (inside.values().stream().allMatch(Claim::isReview) && !this.claims.containsKey(place)) {
			return;
		}
		MemberRules rules = MemberRules
			.of(Stream.concat(inside.values().stream(), Stream.ofNullable(this.claims.get(place)))
				.map((claim) -> new MemberRule(claim.inside, claim.rule, claim.exemption))
				.toList());
		for (JsonMember member : place.slot().type().members()) {
			MemberRule rule = rules.at(member.keys()).inForce();
			String objection = (rule != null) ? JsonField.objectionTo(rule.rule(), member) : null;
			if (rule != null && objection != null) {
				throw place.refuse(rule.rule(), objection);
			}
		}
		this.memberRules.put(place, rules);
	}

	private void add(ModelPlan model, FieldPath path, Claim claim) {
		MaskingRule rule = claim.rule;
		boolean keeps = rule.getKind() == MaskingRule.Kind.KEEP;
		boolean nulls = rule.getKind() == MaskingRule.Kind.NULL;
		if (!keeps && path.leaves().isEmpty()) {
			throw refusal(model, path.name(), rule,
					"the field is not dumped, as a formula or another model has its values");
		}
		if (nulls && path.isPrimitive()) {
			throw refusal(model, path.name(), rule, PRIMITIVE);
		}
		if (model.isAbstract()) {
			return;
		}
		for (Leaf leaf : path.leaves()) {
			CollectionPlan collection = leaf.collection();
			boolean whole = collection != null && collection != path.collection();
			if (collection != null && whole) {
				claim(this.wholeCollections, new Members(model, collection), claim, model, leaf.name());
			}
			if (keeps || (!(whole && nulls) && !(whole && isMapKey(leaf)))) {
				if (!keeps && !nulls && leaf.isAssociation()) {
					throw refusal(model, path.name(), rule,
							leaf.name() + " is an association, which takes keep or null."
									+ " To mask the id that it holds, give the rule to the model that it leads to");
				}
				add(model, leaf, claim);
			}
		}
	}

	private void add(ModelPlan model, Leaf leaf, Claim claim) {
		for (Shape.Value value : leaf.shape().values()) {
			ModelColumn place = new ModelColumn(model, value.slot());
			if (claim.keeps() && value.shared()) {
				this.mirrored.merge(place, claim.depth, Math::max);
			}
			else if (!value.shared() || leaf.ownSlots().isEmpty()) {
				claim(this.claims, place, claim.on(value.type()), model, leaf.name());
			}
		}
	}

	/** A primitive may be null only where its whole embeddable is. */
	private void requireReadable(ModelColumn place, Claim claim) {
		if (claim.rule.getKind() != MaskingRule.Kind.NULL) {
			return;
		}
		ModelPlan model = place.model();
		for (Leaf leaf : Leaf.of(model)) {
			int end = leaf.name().lastIndexOf(Leaf.SEPARATOR);
			if (end < 0 || !leaf.ownSlots().contains(place.slot())
					|| !FieldPath.of(model, leaf.name(), this.session.layout()).isPrimitive()) {
				continue;
			}
			FieldPath embeddable = FieldPath.of(model, leaf.name().substring(0, end), this.session.layout());
			if (embeddable.leaves()
				.stream()
				.flatMap((other) -> other.ownSlots().stream())
				.map((slot) -> this.claims.get(new ModelColumn(model, slot)))
				.anyMatch((other) -> other == null || !other.rule.equals(claim.rule))) {
				throw place.refuse(claim.rule, PRIMITIVE);
			}
		}
	}

	private static boolean isMapKey(Leaf leaf) {
		Shape index = Objects.requireNonNull(leaf.collection()).index();
		return index != null && index.slots().containsAll(leaf.shape().slots());
	}

	private static <K> void claim(Map<K, Claim> claims, K key, Claim claim, ModelPlan model, String name) {
		claims.merge(key, claim, (one, other) -> {
			if (one.isReview() != other.isReview() && (one.depth == other.depth || !(one.keeps() || other.keeps()))) {
				return one.isReview() ? other : one;
			}
			if (one.depth != other.depth) {
				return (one.depth > other.depth) ? one : other;
			}
			boolean otherIsLower = one.declaring.isAssignableFrom(other.declaring);
			if (otherIsLower == other.declaring.isAssignableFrom(one.declaring) && !one.rule.equals(other.rule)) {
				throw new DatasetException(Reason.BAD_CONFIGURATION, model + "." + name + " has two masking rules, "
						+ one.rule + " and " + other.rule + ". Remove one.", model.label(), null, name, null);
			}
			return otherIsLower ? other : one;
		});
	}

	private static DatasetException refusal(ModelPlan model, String name, MaskingRule rule, String reason) {
		return new DatasetException(Reason.BAD_CONFIGURATION,
				"The masking rule " + rule + " does not suit " + model + "." + name + ": " + reason + ".",
				model.label(), null, name, null);
	}

	/** Returns the rules that change values. */
	Map<ModelColumn, Mask> masks() {
		Map<ModelColumn, Mask> masks = new LinkedHashMap<>();
		this.claims.forEach((place, claim) -> {
			if (!claim.keeps()) {
				masks.put(place, new Mask(claim.rule, claim.type, claim.exemption, null));
			}
		});
		this.memberRules.forEach((place, rules) -> {
			if (rules.all().stream().anyMatch(MemberRule::changes)) {
				masks.put(place, Mask.of(rules, place.slot().type()));
			}
		});
		return masks;
	}

	/** Returns the columns that have rules inside their JSON. */
	public Map<ModelColumn, MemberRules> memberRules() {
		return this.memberRules;
	}

	public Collection<Exemption> exemptions() {
		return this.exemptions.values();
	}

	public boolean covers(ModelColumn place) {
		return this.claims.containsKey(place) || this.memberRules.containsKey(place)
				|| (this.mirrored.containsKey(place) && !this.reviews.containsKey(place));
	}

	/** Returns whether a rule covers a column that is not one for all of its model. */
	boolean names(ModelColumn place) {
		Claim claim = this.claims.get(place);
		return (claim != null && claim.depth > 0) || this.memberRules.containsKey(place)
				|| this.mirrored.getOrDefault(place, 0) > 0;
	}

	/** Returns the rows that keep their members in an {@link #emptied} collection. */
	public @Nullable Exemption exemptionOf(ModelPlan model, CollectionPlan emptied) {
		return ModelColumn.collectionsOf(model)
			.stream()
			.filter((collection) -> collection == emptied || collection.hiddenRows() == emptied)
			.flatMap((collection) -> Stream.ofNullable(this.wholeCollections.get(new Members(model, collection))))
			.flatMap((claim) -> Stream.ofNullable(claim.exemption))
			.findFirst()
			.orElse(null);
	}

	/**
	 * Returns the collections of a model that are dumped empty, with their soft-deleted
	 * rows.
	 */
	public List<CollectionPlan> emptied(ModelPlan model) {
		return ModelColumn.collectionsOf(model).stream().filter((collection) -> {
			Claim claim = this.wholeCollections.get(new Members(model, collection));
			return claim != null && claim.rule.getKind() == MaskingRule.Kind.NULL;
		})
			.flatMap((collection) -> Stream.concat(Stream.of(collection), Stream.ofNullable(collection.hiddenRows())))
			.toList();
	}

	private record Claim(MaskingRule rule, ValueType type, int depth, Class<?> declaring, @Nullable Exemption exemption,
			JsonPath inside) {

		boolean keeps() {
			return this.rule.getKind() == MaskingRule.Kind.KEEP;
		}

		boolean isReview() {
			return this.rule.getKind() == MaskingRule.Kind.REVIEW;
		}

		Claim on(ValueType attribute) {
			return new Claim(this.rule, attribute, this.depth, this.declaring, this.exemption, this.inside);
		}

	}

	private record Members(ModelPlan model, CollectionPlan collection) {
	}

}
