package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.MaskingSuggestions.Suggestion;
import io.github.jpadatasets.internal.masking.rules.MappedTable;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.values.ColumnMasks;
import io.github.jpadatasets.internal.masking.values.FakeSource;
import io.github.jpadatasets.internal.masking.values.Secret;
import io.github.jpadatasets.internal.masking.values.TextLimits;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Suggests a rule for each field of a persistence unit that has none. It looks at all
 * models, so that a value is masked alike in every dump, whatever that holds.
 */
public final class Suggester {

	private final UnitSession session;

	private final MaskPlan plan;

	private final Detector detector;

	private final Sampler sampler;

	private final RuleChoice choice;

	/**
	 * Prepares the search.
	 * @param plan the application's own rules
	 * @param words the application's own words for personal data
	 */
	public Suggester(UnitSession session, MaskPlan plan, FakeSource fakes, Collection<String> words) {
		this.session = session;
		this.plan = plan;
		this.detector = detectorFor(session, words);
		this.sampler = new Sampler(session.layout());
		this.choice = new RuleChoice(
				new ColumnMasks(Secret.random(), session.layout().codecs(), new TextLimits(), fakes),
				fakes.isPresent());
	}

	static Detector detectorFor(UnitSession session, Collection<String> words) {
		return new Detector(words,
				session.models().all().stream().map((model) -> ModelFacts.namesOf(model).get(0)).toList());
	}

	public Suggestions suggest() {
		List<ModelPlan> models = ModelColumn.concrete(this.session.models().all());
		Map<ModelPlan, List<Suggestion>> found = new HashMap<>();
		models.stream()
			.filter((model) -> !this.session.models().isAmbiguous(model.label()))
			.forEach((model) -> found.put(model, suggest(model)));
		List<Suggestion> suggestions = models.stream()
			.flatMap((model) -> found.getOrDefault(model, List.of())
				.stream()
				.filter((own) -> !isInherited(own, model, found)))
			.toList();
		Set<String> unread = this.sampler.unread();
		return new Suggestions(suggestions,
				unread.isEmpty() ? List.of() : List.of("The database refused to show " + Texts.list(unread)
						+ ", so only names and types were judged there. Grant SELECT to have the values judged too."));
	}

	/** A rule holds for subclasses, where it may only be sharpened. All share the ids. */
	private static boolean isInherited(Suggestion own, ModelPlan model, Map<ModelPlan, List<Suggestion>> found) {
		for (ModelPlan above = model.parent(); above != null; above = above.parent()) {
			if (found.getOrDefault(above, List.of())
				.stream()
				.anyMatch((other) -> other.field().equals(own.field()) && (other.personal() || !own.personal()))) {
				return true;
			}
		}
		return false;
	}

	private List<Suggestion> suggest(ModelPlan model) {
		List<Candidate> columns = Candidate.of(model, this.session.layout());
		if (columns.stream().noneMatch(this::lacksRule)) {
			return List.of();
		}
		Map<Slot, List<Object>> samples = new HashMap<>();
		// The first table has the ids of the whole hierarchy.
		MappedTable.of(model, this.session.database())
			.forEach((table) -> this.sampler.sample(table).forEach(samples::putIfAbsent));
		List<Candidate> fields = columns.stream()
			.flatMap((field) -> field.with(samples, this.session.layout()).stream())
			.toList();
		List<Optional<Finding>> findings = find(this.detector, model, fields);
		ModelFacts facts = new ModelFacts(model, this.plan, this.session.database());
		List<Suggestion> suggested = new ArrayList<>();
		Set<String> names = new HashSet<>();
		for (int i = 0; i < fields.size(); i++) {
			Candidate field = fields.get(i);
			boolean isSplit = field.steps().isEmpty() && field.form() != Form.KEYS
					&& this.plan.declared().memberRules().containsKey(field.place());
			// A column with rules for its members needs none as a whole.
			if (lacksRule(field) && !isSplit && names.add(field.name())) {
				Optional<Finding> finding = field.place().isKey() ? findInId(field) : findings.get(i);
				suggested.add(suggest(field, finding.or(() -> findInJsonText(field)), facts));
			}
		}
		return suggested;
	}

	/** Judges a model's fields. Associations only tell what it is about. */
	static List<Optional<Finding>> find(Detector detector, ModelPlan model, List<Candidate> fields) {
		List<String> associations = new ArrayList<>();
		List<Clues> clues = new ArrayList<>();
		for (Candidate field : fields) {
			if (field.leaf().shape() instanceof Shape.ToOne toOne && field.leaf().collection() == null) {
				associations.addAll(List.of(field.name(), ModelFacts.namesOf(toOne.association().target()).get(0)));
			}
			clues.add(field.leaf().isAssociation() ? new Clues(List.of(""), "", Form.OTHER, Set.of(), List.of())
					: field.clues());
		}
		return detector.find(ModelFacts.namesOf(model), clues, associations);
	}

	/**
	 * All models of a hierarchy must mask their ids alike, so only what they share
	 * counts.
	 */
	private Optional<Finding> findInId(Candidate id) {
		return this.detector
			.findInId(id.place().model().hierarchy().isUnion() ? id.clues().withoutValues() : id.clues());
	}

	private Optional<Finding> findInJsonText(Candidate field) {
		if (!field.holdsJsonAsText()) {
			return Optional.empty();
		}
		return find(this.detector, field.place().model(), field.members(List.copyOf(field.clues().values()))).stream()
			.flatMap(Optional::stream)
			.findFirst()
			.map((finding) -> new Finding(finding.category(),
					"it holds JSON with what seems " + finding.category().description()));
	}

	private boolean lacksRule(Candidate field) {
		return lacksRule(field, this.plan);
	}

	static boolean lacksRule(Candidate field, MaskPlan plan) {
		boolean byMembers = plan.declared().memberRules().containsKey(field.place());
		return !isEmptied(field, plan)
				&& (byMembers ? !plan.hasRule(field.place(), field.keys()) : !plan.declared().covers(field.place()));
	}

	static boolean isEmptied(Candidate field, MaskPlan plan) {
		return field.leaf().collection() != null
				&& plan.declared().emptied(field.place().model()).contains(field.leaf().collection());
	}

	private Suggestion suggest(Candidate field, Optional<Finding> finding, ModelFacts facts) {
		if (facts.refers(field)) {
			return harmless(field, MaskingRule.keep(), "a reference, which has the rule of what it refers to");
		}
		if (facts.isTechnical(field)) {
			return harmless(field, MaskingRule.keep(),
					(field.place().slot() == field.place().model().hierarchy().version()) ? "a version" : "an id");
		}
		if (this.plan.maskOf(field.place()) != null && !this.plan.declared().covers(field.place())) {
			// Any rule of its own would replace the other entity's.
			return harmless(field, MaskingRule.review(),
					"masked by the rule of another entity on its table. Repeat that rule");
		}
		if (finding.isPresent()) {
			Optional<MaskingRule> rule = this.choice.choose(field, finding.get().category(),
					facts.constraintsOf(field));
			return new Suggestion(field.place().model().label(), field.name(), true, rule.orElse(MaskingRule.review()),
					finding.get().reason() + (rule.isPresent() ? "" : ", but no rule is sure to fit its column"));
		}
		if (field.place().isKey()) {
			return harmless(field, MaskingRule.keep(), "an id");
		}
		// Keeping each key would keep whatever a later one holds.
		return (field.form() == Form.CHOICE && !field.name().endsWith(JsonPath.EACH))
				? harmless(field, MaskingRule.keep(), "a boolean or an enum")
				: harmless(field, MaskingRule.review(), "nothing found");
	}

	private static Suggestion harmless(Candidate field, MaskingRule rule, String reason) {
		return new Suggestion(field.place().model().label(), field.name(), false, rule, reason);
	}

}
