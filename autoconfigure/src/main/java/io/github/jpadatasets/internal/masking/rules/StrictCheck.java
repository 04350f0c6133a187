package io.github.jpadatasets.internal.masking.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.JsonMember;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.TableModels;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;

/**
 * Fails a dump that would hold a value for which nobody has decided on a rule.
 */
public final class StrictCheck {

	private final MaskPlan plan;

	private final BoundSchema layout;

	private final Map<String, Set<String>> missing = new TreeMap<>();

	private final Predicate<ModelColumn> needsRule;

	private final String complaint;

	private StrictCheck(MaskPlan plan, BoundSchema layout, Predicate<ModelColumn> needsRule, String complaint) {
		this.plan = plan;
		this.layout = layout;
		this.needsRule = needsRule;
		this.complaint = complaint;
	}

	/**
	 * Checks every field.
	 * @param cause says why, at the start of the error
	 */
	public static StrictCheck ofAllFields(MaskPlan plan, BoundSchema layout, String cause) {
		return new StrictCheck(plan, layout, (place) -> true, cause + ", and these fields have no masking rule.");
	}

	/** Checks the text in tables without an entity. A reference has its target's rule. */
	public static StrictCheck ofDeclaredTables(MaskPlan plan, BoundSchema layout, TableModels tables) {
		return new StrictCheck(plan, layout,
				(place) -> tables.has(place.slot()) && plan.targetsOf(place).isEmpty()
						&& (layout.column(place.slot()).largeObject() || holdsText(layout.type(place.slot()))),
				"These text and JSON columns of datasets.tables may hold copies of masked values, and have no masking rule.");
	}

	private static boolean holdsText(ColumnType type) {
		return switch (type.kind()) {
			case TEXT, JSON, OTHER -> type.labels().isEmpty();
			case ARRAY -> holdsText(Objects.requireNonNull(type.element()));
			default -> false;
		};
	}

	public void check(List<ResolvedSpec> specs) {
		for (ResolvedSpec spec : specs) {
			ModelColumn.concrete(spec.model().family())
				.forEach((model) -> checkFields(model, spec.source().isIncludeHidden()));
			spec.source().getFilter().forEach((key, value) -> checkFilter(FilterTarget.of(spec.model(), key), value));
		}
		if (!this.missing.isEmpty()) {
			throw failure(this.complaint, this.missing);
		}
	}

	/** Returns the error for members that a row's JSON turns out to have. */
	public static DatasetException failure(ModelPlan model, Set<String> members) {
		return failure("The dump is masked in strict mode, and these members of a JSON value have no masking rule.",
				Map.of(model.label(), members));
	}

	private static DatasetException failure(String complaint, Map<String, Set<String>> missing) {
		StringBuilder message = new StringBuilder(complaint + " Give each one; keep lets it through.");
		missing.forEach((model, fields) -> message.append("\n  ")
			.append(fields.stream().map((field) -> model + "." + field).collect(Collectors.joining(", "))));
		List<Problem> problems = new ArrayList<>();
		missing.forEach((model, fields) -> fields.forEach((field) -> problems
			.add(new Problem(model + "." + field + " has no masking rule.", model, null, field))));
		return new DatasetException(Reason.GUARD, message.toString(), problems, null);
	}

	private void checkFields(ModelPlan model, boolean withSoftDeleted) {
		model.hierarchy().idSlots().forEach((slot) -> requireSettled(new ModelColumn(model, slot)));
		List<CollectionPlan> emptied = this.plan.declared().emptied(model);
		for (Field field : model.fields()) {
			// The soft-deleted rows of a collection have the rules of the others.
			if (field.hiddenOnly() && (!withSoftDeleted || field.shape() instanceof Shape.Many)) {
				continue;
			}
			for (Leaf leaf : Leaf.within(field.name(), field.shape(), null)) {
				boolean dumped = leaf.collection() == null || !emptied.contains(leaf.collection());
				if (dumped && this.layout.writable(leaf.ownSlots())
					.stream()
					.map((slot) -> new ModelColumn(model, slot))
					.filter(this.needsRule)
					.anyMatch((place) -> !this.plan.declared().covers(place) && !place.isSoftDeleteColumn())) {
					add(model, leaf.name());
				}
				else if (dumped) {
					leaf.ownSlots().forEach((slot) -> checkMembers(new ModelColumn(model, slot), leaf.name()));
				}
			}
		}
	}

	/** An embeddable's members are known beforehand; others are checked in each row. */
	private void checkMembers(ModelColumn place, String field) {
		MemberRules rules = this.plan.declared().memberRules().get(place);
		if (rules == null || !this.needsRule.test(place)) {
			return;
		}
		for (JsonMember member : place.slot().type().members()) {
			MemberRules here = rules.at(member.keys());
			if (here.inForce() == null && !here.goesDeeper()) {
				add(place.model(),
						field + Leaf.SEPARATOR + Texts.snakeCase(String.join(Leaf.SEPARATOR, member.attributes())));
			}
		}
	}

	/** A filter brings values into the dump, also those of models that are not in it. */
	private void checkFilter(FilterTarget target, @Nullable Object value) {
		if (target.isNullTest() || ObjectUtils.isEmpty(value)) {
			return;
		}
		for (ModelPlan model : ModelColumn.concrete(target.model().family())) {
			target.shape().slots().forEach((slot) -> requireSettled(new ModelColumn(model, slot)));
		}
	}

	private void requireSettled(ModelColumn place) {
		if (this.needsRule.test(place) && !isSettled(place, new HashSet<>())) {
			add(place.model(), place.field());
		}
	}

	/** A generated id says nothing about anybody, and needs no rule. */
	private boolean isSettled(ModelColumn place, Set<ModelColumn> path) {
		if (this.plan.hasRule(place)
				|| (place.isKey() && (place.model().hierarchy().generators().containsKey(place.slot())
						|| (place.isStored(this.layout.database()) && this.layout.column(place.slot()).identity())))) {
			return true;
		}
		Set<ModelColumn> longer = new HashSet<>(path);
		longer.add(place);
		List<ModelColumn> targets = this.plan.targetsOf(place)
			.stream()
			.filter((target) -> target.slot() != place.slot() && !longer.contains(target))
			.toList();
		return !targets.isEmpty() && targets.stream().allMatch((target) -> isSettled(target, longer));
	}

	private void add(ModelPlan model, String field) {
		this.missing.computeIfAbsent(model.label(), (key) -> new TreeSet<>()).add(field);
	}

}
