package io.github.jpadatasets.mapping;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.MaskingSuggestions.Suggestion;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.masking.values.FakeSource;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.LoadPolicy;
import io.github.jpadatasets.internal.service.Monitor;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.context.ApplicationContext;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Masks as much of an application as the rules accept: each key and each field that
 * strict mode lists gets the first one-to-one rule that suits it.
 */
final class MaskCheck {

	private static final List<MaskingRule> CHOICES = List.of(MaskingRule.hash(), MaskingRule.shiftDates(9),
			MaskingRule.keep());

	private static final Pattern FIELD = Pattern.compile("(?m)(?:^  |, )(\\w+\\.\\w+)\\.([^,\\n]+)");

	private final ApplicationContext context;

	/** The choice for each label and field. */
	private final Map<List<String>, Integer> choices = new LinkedHashMap<>();

	MaskCheck(TestApplication application) {
		this.context = application.context();
	}

	String dump(String unmasked) {
		FIELD.matcher(catchThrowableOfType(DatasetException.class, () -> dump()).getMessage())
			.results()
			.forEach((field) -> this.choices.put(List.of(field.group(1), field.group(2)), 0));
		Dumps.objects(unmasked)
			.stream()
			.filter((object) -> !(object.get("pk") instanceof Map))
			.forEach((object) -> this.choices.put(List.of((String) object.get("model"), "pk"), 0));
		while (true) {
			try {
				return dump();
			}
			catch (DatasetException ex) {
				// The rule may be that of a superclass.
				List<String> field = this.choices.keySet()
					.stream()
					.filter((each) -> each.get(1).equals(ex.getField()) && this.choices.get(each) < CHOICES.size() - 1)
					.min(Comparator.comparing((each) -> !each.get(0).equals(ex.getModel())))
					.orElseThrow(() -> ex);
				if (!ex.getMessage().contains("does not suit")) {
					throw ex;
				}
				this.choices.merge(field, 1, Integer::sum);
			}
		}
	}

	private String dump() {
		Masking rules = Masking.rules();
		for (Map.Entry<List<String>, Integer> field : this.choices.entrySet()) {
			rules = rules.mask(field.getKey().get(0), field.getKey().get(1), CHOICES.get(field.getValue()));
		}
		return dump(rules);
	}

	/** Dumps in strict mode under the suggested rules, with keep for each review. */
	String dumpAsSuggested() {
		Masking rules = Masking.rules();
		for (Suggestion field : serviceWith(rules).suggestMasking().fields()) {
			rules = rules.mask(field.model(), field.field(),
					field.rule().equals(MaskingRule.review()) ? MaskingRule.keep() : field.rule());
		}
		return dump(rules);
	}

	private String dump(Masking rules) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		serviceWith(rules).dump(List.of(MappingSuite.EVERYTHING), out);
		return out.toString(StandardCharsets.UTF_8);
	}

	private DefaultDatasetService serviceWith(Masking rules) {
		return new DefaultDatasetService(this.context.getBean(Units.class), this.context.getBean(DatasetRegistry.class),
				new LoadPolicy(false, LoadOptions.defaults()), new MaskingPolicy(rules::getEntries, true, true,
						"secret", new FakeSource(Locale.US, null), List.of("name", "code", "label")),
				this.context, Monitor.NONE, null);
	}

}
