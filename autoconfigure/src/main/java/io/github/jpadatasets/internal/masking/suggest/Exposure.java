package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.MaskingSuggestions;
import io.github.jpadatasets.MaskingSuggestions.Suggestion;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.MemberRule;
import io.github.jpadatasets.internal.masking.rules.MemberRules;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import org.jspecify.annotations.Nullable;

/**
 * What a masked dump let through, for its report.
 *
 * @param unmasked the text and JSON fields that no rule changed
 * @param suggested the suggested rules that it used, by field
 * @param review the fields for which nothing better than review was suggested
 * @param warnings what deserves a look
 */
public record Exposure(List<String> unmasked, Map<String, String> suggested, List<String> review,
		List<String> warnings) {

	public static final Exposure NONE = new Exposure(List.of(), Map.of(), List.of(), List.of());

	/**
	 * Looks at the models of which a dump has objects. It reads no rows.
	 * @param words the application's own words for personal data
	 * @param suggested the suggestions, if the dump used them
	 */
	public static Exposure of(List<ModelPlan> models, MaskPlan plan, UnitSession session, Collection<String> words,
			@Nullable MaskingSuggestions suggested) {
		Detector detector = Suggester.detectorFor(session, words);
		List<String> unmasked = new ArrayList<>();
		List<String> personal = new ArrayList<>();
		for (ModelPlan model : models) {
			List<Candidate> fields = Candidate.of(model, session.layout());
			List<Optional<Finding>> findings = Suggester.find(detector, model, fields);
			for (int i = 0; i < fields.size(); i++) {
				Candidate field = fields.get(i);
				if (isUnmaskedText(field, plan)) {
					unmasked.add(model + "." + field.name());
					if (findings.get(i).isPresent() && !plan.hasRule(field.place())) {
						personal.add(model + "." + field.name());
					}
				}
			}
		}
		if (suggested != null) {
			return withSuggestions(unmasked, suggested, models);
		}
		return new Exposure(List.copyOf(unmasked), Map.of(), List.of(),
				personal.isEmpty() ? List.of()
						: List.of("These fields look personal by their names, and went out unmasked: "
								+ String.join(", ", personal) + ". Give each a masking rule; keep ends this warning."));
	}

	private static boolean isUnmaskedText(Candidate field, MaskPlan plan) {
		return (field.form() == Form.TEXT || field.form() == Form.JSON) && !field.leaf().isAssociation()
				&& !Suggester.isEmptied(field, plan) && !isMaskedWhole(field, plan);
	}

	/** Rules inside JSON leave the rest of it as it is. */
	private static boolean isMaskedWhole(Candidate field, MaskPlan plan) {
		return plan.masksOf(field.place()).stream().anyMatch((mask) -> {
			MemberRules members = mask.members();
			return members == null
					|| (members.inForce() != null && members.all().stream().allMatch(MemberRule::changes));
		});
	}

	private static Exposure withSuggestions(List<String> unmasked, MaskingSuggestions all, List<ModelPlan> models) {
		List<Suggestion> used = all.fields()
			.stream()
			.filter((field) -> models.stream()
				.anyMatch((model) -> model.hierarchy()
					.models()
					.stream()
					.anyMatch((above) -> model.isA(above) && above.label().equals(field.model()))))
			.toList();
		List<Suggestion> open = used.stream()
			.filter((field) -> field.rule().getKind() == MaskingRule.Kind.REVIEW && !isInMasked(field, used))
			.toList();
		List<String> warnings = new ArrayList<>(all.warnings());
		addWarning(
				"These fields look personal, but no rule is sure to fit them, so they went out unmasked. Give each one:",
				open.stream().filter(Suggestion::personal).toList(), warnings);
		addWarning(
				"Detection misses things. It found nothing in these fields, which went out unmasked and need review:",
				open.stream().filter((field) -> !field.personal()).toList(), warnings);
		Map<String, String> rules = new LinkedHashMap<>();
		used.stream()
			.filter((field) -> field.personal() && !open.contains(field))
			.forEach((field) -> rules.put(nameOf(field), field.rule().toString()));
		return new Exposure(List.copyOf(unmasked), Collections.unmodifiableMap(rules),
				open.stream().map(Exposure::nameOf).toList(), List.copyOf(warnings));
	}

	private static boolean isInMasked(Suggestion member, List<Suggestion> all) {
		return member.field().contains("__") && all.stream()
			.anyMatch((outer) -> outer.rule().getKind() != MaskingRule.Kind.REVIEW && outer.personal()
					&& nameOf(member).startsWith(nameOf(outer) + "__"));
	}

	private static String nameOf(Suggestion field) {
		return field.model() + "." + field.field();
	}

	private static void addWarning(String start, List<Suggestion> fields, List<String> warnings) {
		if (!fields.isEmpty()) {
			warnings.add(start + " " + fields.stream().map(Exposure::nameOf).collect(Collectors.joining(", ")) + ".");
		}
	}

}
