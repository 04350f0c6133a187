package io.github.jpadatasets.internal.masking.suggest;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Measures the detection on model-labelled tables. {@code -Ddetection.errors=true} lists
 * the mistakes in those that are for tuning.
 */
class DetectionRateTests {

	private static final Map<String, Form> FORMS = Map.of("n", Form.NUMBER, "d", Form.DATE, "c", Form.CHOICE, "b",
			Form.BYTES);

	@ParameterizedTest
	@CsvSource({ "tuning, 0.85, 0.6", "held-out, 0.85, 0.6" })
	void findsMostPersonalColumnsAndFewOthers(String set, double leastFound, double leastRight) throws IOException {
		List<String> tables = new ClassPathResource("personal-data/" + set + ".txt")
			.getContentAsString(StandardCharsets.UTF_8)
			.lines()
			.filter((line) -> !line.isBlank() && !line.startsWith("#"))
			.toList();
		List<String> missed = new ArrayList<>();
		List<String> wrong = new ArrayList<>();
		int found = 0;
		int columns = 0;
		for (String table : tables) {
			String model = table.substring(0, table.indexOf(": "));
			List<String> labelled = List.of(table.substring(model.length() + 2).split(" "));
			List<Clues> fields = labelled.stream().map(DetectionRateTests::cluesOf).toList();
			List<Optional<Finding>> findings = new Detector(List.of(), List.of(model)).find(List.of(model), fields,
					List.of());
			for (int i = 0; i < fields.size(); i++, columns++) {
				boolean personal = labelled.get(i).startsWith("+");
				if (personal != findings.get(i).isPresent()) {
					(personal ? missed : wrong).add(model + "." + fields.get(i));
				}
				else if (personal) {
					found++;
				}
			}
		}
		double foundShare = (double) found / (found + missed.size());
		double rightShare = (double) found / (found + wrong.size());
		System.out.printf("%s: %d tables, %d columns, %d personal; %.1f%% found, %.1f%% of the flagged right%n", set,
				tables.size(), columns, found + missed.size(), 100 * foundShare, 100 * rightShare);
		if (Boolean.getBoolean("detection.errors") && "tuning".equals(set)) {
			System.out.printf("Missed: %s%nWrongly flagged: %s%n", missed, wrong);
		}
		assertThat(foundShare).isGreaterThanOrEqualTo(leastFound);
		assertThat(rightShare).isGreaterThanOrEqualTo(leastRight);
	}

	private static Clues cluesOf(String column) {
		String[] nameAndValues = column.replaceFirst("^\\+", "").split("=", 2);
		String[] nameAndType = nameAndValues[0].split(":");
		List<String> values = Stream.of(nameAndValues)
			.skip(1)
			.flatMap((list) -> Stream.of(list.replace('~', ' ').split("\\|")))
			.toList();
		return new Clues(List.of(nameAndType[0]), "", (nameAndType.length > 1) ? FORMS.get(nameAndType[1]) : Form.TEXT,
				Set.of(), values);
	}

}
