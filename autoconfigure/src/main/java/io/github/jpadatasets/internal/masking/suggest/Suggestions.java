package io.github.jpadatasets.internal.masking.suggest;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.MaskingSuggestions;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * The suggestions, and their YAML.
 *
 * @param fields the suggestions, model by model
 * @param warnings what limited the search
 */
public record Suggestions(List<Suggestion> fields, List<String> warnings) implements MaskingSuggestions {

	private static final String HEADER = """
			# Suggested masking rules. Detection misses things, so read each line.
			# Replace each review with keep or another rule: strict mode refuses it.
			""";

	public Suggestions {
		fields = List.copyOf(fields);
		warnings = List.copyOf(warnings);
	}

	/** Joins those of several units. Units that share a model share its rules. */
	public static Suggestions join(List<Suggestions> units) {
		Map<String, Map<String, Suggestion>> byModel = new LinkedHashMap<>();
		units.stream()
			.flatMap((unit) -> unit.fields.stream())
			.forEach((field) -> byModel.computeIfAbsent(field.model(), (model) -> new LinkedHashMap<>())
				.merge(field.field(), field, (one, other) -> (other.personal() && !one.personal()) ? other : one));
		return new Suggestions(byModel.values().stream().flatMap((fields) -> fields.values().stream()).toList(),
				units.stream().flatMap((unit) -> unit.warnings.stream()).toList());
	}

	/**
	 * Returns the rules that mask. All else is under review, which keeps a rule for
	 * {@code *} away from the keys that are named beside it.
	 */
	public List<Masking.Entry> toEntries() {
		return this.fields.stream()
			.flatMap((field) -> Masking.rules()
				.mask(field.model(), field.field(), field.personal() ? field.rule() : MaskingRule.review())
				.getEntries()
				.stream())
			.toList();
	}

	@Override
	public String toYaml() {
		if (this.fields.isEmpty()) {
			return "# Every field has a masking rule.\n";
		}
		StringBuilder yaml = new StringBuilder(HEADER + "datasets:\n  masking:\n    rules:\n");
		Set<String> taken = new HashSet<>();
		String model = "";
		for (Suggestion field : this.fields) {
			if (!field.model().equals(model)) {
				model = field.model();
				yaml.append("      ").append(key(model, "", taken)).append(":\n");
			}
			String rule = field.rule().toString();
			yaml.append("        ")
				.append(key(field.field(), model, taken))
				.append(": ")
				.append(rule.matches("(?!null)[a-z-]+(:\\d+)?") ? rule : Json.write(rule))
				.append("  # ")
				.append(field.personal() ? "personal: " : "")
				.append(field.reason())
				.append('\n');
		}
		return yaml.toString();
	}

	/**
	 * Outside brackets, Spring Boot drops most characters from a key and takes
	 * {@code a_b} for {@code ab}, and YAML reads some words as booleans.
	 */
	private static String key(String name, String parent, Set<String> taken) {
		boolean plain = name.matches("(?!(null|true|false|yes|no|on|off)$)[a-z][a-z\\d_]*(\\.[a-z][a-z\\d_]*)?");
		return (plain && taken.add(parent + " " + name.replace("_", ""))) ? name
				: Texts.printable(Json.write("[" + name + "]"));
	}

}
