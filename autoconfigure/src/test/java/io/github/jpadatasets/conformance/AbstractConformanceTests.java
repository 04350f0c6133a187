package io.github.jpadatasets.conformance;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.Tables;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.atlas.Atlas;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.ObjectUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Runs the cases in {@code conformance/cases} by the rules of the README beside them.
 * {@code -Dconformance.case=TEXT} runs only those whose name contains the text.
 */
abstract class AbstractConformanceTests {

	private final TestApplication application;

	private final Tables tables;

	AbstractConformanceTests(Engine engine) {
		this(Atlas.shared(engine));
	}

	AbstractConformanceTests(TestApplication application) {
		this.application = application;
		this.tables = new Tables(Atlas.shared(application.database().engine()));
	}

	TestApplication application() {
		return this.application;
	}

	@TestFactory
	Stream<DynamicTest> dumps() throws IOException {
		return tests(ConformanceCase.startingWith("dump-"), this::checkDump);
	}

	@TestFactory
	Stream<DynamicTest> loads() throws IOException {
		return tests(ConformanceCase.startingWith("load-"), (scenario) -> checkLoad(scenario, this.application::load));
	}

	/** A dump that can be read twice may be copied straight into empty tables. */
	@TestFactory
	Stream<DynamicTest> loadsThatMayTakeTheShortcut() throws IOException {
		return tests(ConformanceCase.startingWith("load-"),
				(scenario) -> checkLoad(scenario, (dump) -> this.application.service()
					.load(new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8)))));
	}

	private Stream<DynamicTest> tests(List<ConformanceCase> cases, Consumer<ConformanceCase> check) {
		assertThat(cases).isNotEmpty();
		return cases.stream()
			.filter((scenario) -> scenario.name().contains(System.getProperty("conformance.case", "")))
			.map((scenario) -> DynamicTest.dynamicTest(scenario.name(), () -> {
				this.tables.replaceAll(scenario.before());
				this.tables.restartGenerators(1000);
				assertTablesHold(scenario.before(), this.tables.snapshot());
				try {
					check.accept(scenario);
				}
				catch (AssertionError | RuntimeException ex) {
					// Maven reports a dynamic test by its number alone.
					throw new AssertionError(scenario.name() + ": " + ex.getMessage(), ex);
				}
			}));
	}

	private void checkDump(ConformanceCase scenario) {
		List<DatasetSpec> specs = DatasetSpec.fromJson(JsonValues.write(scenario.specs()));
		String dump = this.application.dump(specs.toArray(DatasetSpec[]::new));
		assertThat(dump).endsWith("\n");
		assertThat(JsonValues.object(JsonValues.parse(dump))).containsOnlyKeys("version", "specs", "objects")
			.containsEntry("version", 1L);
		assertThat(withoutAbsentEntries(JsonValues.specsOf(dump))).isEqualTo(withoutAbsentEntries(scenario.specs()));
		assertThat(withSortedTopics(JsonValues.objectsOf(dump)))
			.containsExactlyElementsOf(withSortedTopics(scenario.objects()));
		assertTablesHold(scenario.before(), this.tables.snapshot());
	}

	private void checkLoad(ConformanceCase scenario, Consumer<String> load) {
		if (scenario.fails()) {
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> load.accept(scenario.dump()));
			assertTablesHold(scenario.before(), this.tables.snapshot());
		}
		else {
			load.accept(scenario.dump());
			Map<String, List<Map<String, Object>>> stored = this.tables.snapshot();
			KeyRanks.apply(scenario, stored);
			assertTablesHold(scenario.after(), stored);
		}
		for (String table : this.tables.identityTables()) {
			Long highest = this.application.jdbc()
				.queryForObject("select coalesce(max(id), 0) from " + table, Long.class);
			assertThat(this.tables.nextIdentity(table)).as("next identity of " + table).isGreaterThan(highest);
		}
	}

	private static void assertTablesHold(Map<String, List<Map<String, Object>>> expected,
			Map<String, List<Map<String, Object>>> stored) {
		expected.forEach((table, rows) -> assertThat(stored.getOrDefault(table, List.of())).as(table)
			.containsExactlyInAnyOrderElementsOf(rows));
		assertThat(stored).containsOnlyKeys(expected.keySet());
	}

	private static List<Map<String, Object>> withoutAbsentEntries(List<Map<String, Object>> specs) {
		specs.forEach(
				(spec) -> spec.values().removeIf((value) -> Boolean.FALSE.equals(value) || ObjectUtils.isEmpty(value)));
		return specs;
	}

	private static List<Map<String, Object>> withSortedTopics(List<Map<String, Object>> objects) {
		for (Map<String, Object> object : objects) {
			if (JsonValues.object(object.get("fields")).get("topics") instanceof List<?> topics) {
				topics.sort(Comparator.comparing(Long.class::cast));
			}
		}
		return objects;
	}

}
