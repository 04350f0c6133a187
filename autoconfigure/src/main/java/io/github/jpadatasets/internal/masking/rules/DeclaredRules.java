package io.github.jpadatasets.internal.masking.rules;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.ValueType;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ReflectionUtils;

/**
 * The application's rules, by the column that each holds for. The rule with the longer
 * path wins, and then the one of the lower class: {@code address__city} beats
 * {@code address}, and a rule of {@code Employee} beats the same path of {@code Person}.
 */
public final class DeclaredRules {

	private final Map<ModelColumn, Claim> claims = new LinkedHashMap<>();

	private final Map<Members, Claim> wholeCollections = new LinkedHashMap<>();

	/** Columns that are kept by way of a field which only mirrors them. */
	private final Set<ModelColumn> mirrored = new HashSet<>();

	public DeclaredRules(List<Masking.Entry> entries, Models models) {
		for (Masking.Entry entry : entries) {
			Class<?> type = classOf(entry.model(), models);
			if (type != null) {
				models.all()
					.stream()
					.filter((model) -> type.isAssignableFrom(model.javaType()) && ModelColumn.isSupported(model))
					.filter((model) -> !model.isTable() || model.label().equalsIgnoreCase(entry.model().name()))
					.forEach((model) -> add(model, FieldPath.of(model, entry.field()), entry.rule(), type));
			}
		}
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

	private void add(ModelPlan model, FieldPath path, MaskingRule rule, Class<?> declaring) {
		if (rule.getKind() == MaskingRule.Kind.REVIEW) {
			return;
		}
		boolean keeps = rule.getKind() == MaskingRule.Kind.KEEP;
		boolean nulls = rule.getKind() == MaskingRule.Kind.NULL;
		if (!keeps && path.leaves().isEmpty()) {
			throw refusal(model, path, rule, "the field is not dumped, as a formula or another model has its values");
		}
		if (nulls && isPrimitive(model, path)) {
			throw refusal(model, path, rule, "the field has a primitive type, which takes no null. Use a constant");
		}
		if (model.isAbstract()) {
			return;
		}
		for (Leaf leaf : path.leaves()) {
			CollectionPlan collection = leaf.collection();
			boolean whole = collection != null && collection != path.collection();
			if (collection != null && whole) {
				claim(this.wholeCollections, new Members(model, collection),
						new Claim(rule, ValueType.STORED, path.depth(), declaring), model, leaf);
			}
			if (keeps || (!(whole && nulls) && !(whole && isMapKey(leaf)))) {
				if (!keeps && !nulls && leaf.isAssociation()) {
					throw refusal(model, path, rule, leaf.name() + " is an association, which takes keep or null."
							+ " To mask the id that it holds, give the rule to the model that it leads to");
				}
				add(model, leaf, (type) -> new Claim(rule, type, path.depth(), declaring), keeps);
			}
		}
	}

	private void add(ModelPlan model, Leaf leaf, Function<ValueType, Claim> claim, boolean keeps) {
		for (Shape.Value value : leaf.shape().values()) {
			ModelColumn place = new ModelColumn(model, value.slot());
			if (keeps && value.shared()) {
				this.mirrored.add(place);
			}
			else if (!value.shared() || leaf.ownSlots().isEmpty()) {
				claim(this.claims, place, claim.apply(value.type()), model, leaf);
			}
		}
	}

	/** The column may take a null, yet the application could not read that row. */
	private static boolean isPrimitive(ModelPlan model, FieldPath path) {
		return Optional.ofNullable(Field.find(model.fields(), path.name()))
			.map((field) -> ReflectionUtils.findField(model.javaType(), field.javaName()))
			.filter((member) -> member.getType().isPrimitive())
			.isPresent();
	}

	private static boolean isMapKey(Leaf leaf) {
		Shape index = Objects.requireNonNull(leaf.collection()).index();
		return index != null && index.slots().containsAll(leaf.shape().slots());
	}

	private static <K> void claim(Map<K, Claim> claims, K key, Claim claim, ModelPlan model, Leaf leaf) {
		claims.merge(key, claim, (one, other) -> {
			if (one.depth != other.depth) {
				return (one.depth > other.depth) ? one : other;
			}
			boolean otherIsLower = one.declaring.isAssignableFrom(other.declaring);
			if (otherIsLower == other.declaring.isAssignableFrom(one.declaring) && !one.rule.equals(other.rule)) {
				throw new DatasetException(Reason.BAD_CONFIGURATION, model + "." + leaf.name()
						+ " has two masking rules, " + one.rule + " and " + other.rule + ". Remove one.", model.label(),
						null, leaf.name(), null);
			}
			return otherIsLower ? other : one;
		});
	}

	private static DatasetException refusal(ModelPlan model, FieldPath path, MaskingRule rule, String reason) {
		return new DatasetException(Reason.BAD_CONFIGURATION,
				"The masking rule " + rule + " does not suit " + model + "." + path.name() + ": " + reason + ".",
				model.label(), null, path.name(), null);
	}

	/** Returns the rules that change values. */
	Map<ModelColumn, Mask> masks() {
		Map<ModelColumn, Mask> masks = new LinkedHashMap<>();
		this.claims.forEach((place, claim) -> {
			if (claim.rule.getKind() != MaskingRule.Kind.KEEP) {
				masks.put(place, new Mask(claim.rule, claim.type));
			}
		});
		return masks;
	}

	boolean covers(ModelColumn place) {
		return this.claims.containsKey(place) || this.mirrored.contains(place);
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

	private record Claim(MaskingRule rule, ValueType type, int depth, Class<?> declaring) {
	}

	private record Members(ModelPlan model, CollectionPlan collection) {
	}

}
