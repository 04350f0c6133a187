package io.github.jpadatasets.behaviour;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.atlas.Guide;
import io.github.jpadatasets.testsupport.atlas.Region;
import io.github.jpadatasets.testsupport.atlas.Survey;
import io.github.jpadatasets.testsupport.atlas.Terrain;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.identities;
import static io.github.jpadatasets.behaviour.Dumps.json;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Lookups select the same rows in a dump and in a deletion.
 */
abstract class FilterSuite extends AtlasSuite {

	@BeforeEach
	void storeRows() {
		storeGuides();
		sql("""
				insert into atlas_survey (id, label, is_verified, altitude, recorded_at, opens_at, terrain) values
					(1, 'Zürich 100%', true, 0.1, '2023-12-31 23:30:00+00', '07:00:00', 'COAST'),
					(2, 'it''s a_b', false, 2.5, '2024-01-01 00:30:00+02', '12:00:00', 'FOREST'),
					(3, 'a!b[c]', null, null, '2024-01-01 00:00:00+00', null, null)"""
			.transform((statement) -> (this.engine == Engine.MARIADB)
					? statement.replaceAll("('[-\\d]+ [:\\d]+)(\\+\\d\\d)'", "convert_tz($1', '$2:00', '+00:00')")
					: statement));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			guide   | 'title__istartswith': 'aLP'                                   | 1
			guide   | 'title__iendswith': 'TRAIN'                                   | 2
			guide   | 'title__contains': ''                                         | 1 2 3
			guide   | 'title__gt': 'B'                                              | 2 3
			guide   | 'publishedOn__day': 15                                        | 2
			guide   | 'published_on__year__in': [2023, 2025]                        | 1
			guide   | 'published_on__month__range': [1, 4]                          | 2
			guide   | 'leadEditor__fullName': 'Editor'                              | 1
			guide   | 'lead_editor_id__isnull': true                                | 2 3
			guide   | 'region': null                                                | 3
			guide   | 'region__name__isnull': true                                  | 3
			guide   | 'region__gt': 2                                               | 2
			guide   | 'language__code__startswith': 'd'                             | 1
			guide   | 'topics': 3                                                   | 1
			guide   | 'topics__in': []                                              |
			guide   | 'chapters__anchor__isnull': true                              | 2 3
			guide   | 'chapters__paragraphs__isnull': true                          | 1 3
			guide   | 'topics__slug': 'food', 'topics__name': 'Hiking'              |
			guide   | 'chapters__pk': 12, 'chapters__paragraphs__body_text': 'Walk.' |
			guide   | 'region__parent__children__name': 'Alps'                      | 1 2
			topic   | 'guides__region__name': 'Alps'                                | 1 3
			museum  | 'name': 'Clocks', 'room_count__gte': 6                        | 2
			museum  | 'region__name': 'Alps'                                        |
			place   | 'slug__in': ['clocks']                                        | 2
			survey  | 'is_verified': false                                          | 2
			survey  | 'altitude': 0.1                                               | 1
			survey  | 'terrain__in': ['COAST', 'HIGH_ALPINE']                       | 1
			survey  | 'opens_at__lt': '12:00:00'                                    | 1
			survey  | 'recorded_at__year': 2023                                     | 1 2
			survey  | 'recorded_at__day': 31                                        | 1 2
			survey  | 'recorded_at__date__gte': '2024-01-01'                        | 3
			survey  | 'recorded_at__gt': '2024-01-01T01:00:00+02:00'                | 1 3
			survey  | 'label__icontains': 'ZüRICH'                                  | 1
			survey  | 'label__iendswith': '0%'                                      | 1
			survey  | 'label__istartswith': '_'                                     |
			survey  | 'label__contains': '!b['                                      | 3
			survey  | 'label__contains': '\\u0027s'                                 | 2
			survey  | 'label': 'x\\u0027 or \\u00271\\u0027 = \\u00271'             |
			""")
	void aFilterSelectsTheSameRowsForDumpAndDeletion(String model, String filter, String keys) {
		List<String> expected = (keys != null) ? List.of(keys.split(" ")) : List.of();
		String spec = "{'model': 'atlas." + model + "', 'filter': {" + filter + "}, 'delete_missing': true}";
		String dump = dumpOf(DatasetSpec.fromJson(json("[" + spec + "]")).get(0));
		assertThat(keysOf(dump)).isEqualTo(expected);

		List<String> others = new ArrayList<>(rows("select id from atlas_" + model));
		others.removeAll(expected);
		assertThat(load(dump).hasChanges()).isFalse();
		load(dump(spec));
		assertRows("select id from atlas_" + model, others.toArray(String[]::new));
	}

	@Test
	void javaValuesAreWrittenSoThatTheDumpLoadsAgain() {
		Region alps = new Region();
		alps.id = 2L;
		String dump = dumpOf(
				DatasetSpec.of(Guide.class)
					.filter("region", alps)
					.filter("pk__in", new int[] { 1, 2 })
					.filter("published_on__lt", LocalDate.of(2024, 1, 1))
					.deleteMissing(),
				DatasetSpec.of(Survey.class)
					.filter("terrain", Terrain.FOREST)
					.filter("recorded_at__lte", Instant.parse("2024-01-01T00:00:00Z"))
					.deleteMissing());
		assertThat(identities(dump)).containsExactly("atlas.guide 1", "atlas.survey 2");
		assertThat(JsonValues.specsOf(dump)).extracting((spec) -> spec.get("filter"))
			.containsExactly(Map.of("region", 2L, "pk__in", List.of(1L, 2L), "published_on__lt", "2024-01-01"),
					Map.of("terrain", "FOREST", "recorded_at__lte", "2024-01-01T00:00:00Z"));
		assertThat(load(dump).hasChanges()).isFalse();
	}

	@Test
	void aLazyReferenceIsAFilterValue() {
		this.application.inTransaction((entityManager) -> assertThat(keysOf(
				dumpOf(DatasetSpec.of(Guide.class).filter("region", entityManager.getReference(Region.class, 3L)))))
			.containsExactly("2"));
	}

	@Test
	void anUnsavedEntityIsNotReadAsNull() {
		assertMentions(refused(() -> dumpOf(DatasetSpec.of(Guide.class).filter("region", new Region()))), "region");
	}

	@Test
	void aListMayHoldMoreValuesThanAStatementHasParameters() {
		List<Long> keys = LongStream.range(2, 70_000).boxed().toList();
		assertThat(keysOf(dumpOf(DatasetSpec.of(Topic.class).filter("pk__in", keys)))).containsExactly("2", "3");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			'titel': 'x'                        | title
			'title__icontain': 'x'              | icontains
			'region__nam': 'x'                  | name
			'chapter__title': 'x'               | chapters
			'published_on__yaer': 2024          | year
			'title__year': 2024                 | year
			'title__exact__exact': 'x'          | exact
			'title__': 'x'                      | title
			'': 1                               | filter
			'pk__in': 1                         | pk__in
			'pk__in': null                      | pk__in
			'pk': 'one'                         | one
			'pk': 1.5                           | 1.5
			'pk': [1, 2]                        | pk
			'pk__gt': null                      | pk__gt
			'title__contains': null             | title__contains
			'pk__range': [1]                    | pk__range
			'region__isnull': 'maybe'           | region__isnull
			'published_on__lt': '2024-02-30'    | 2024-02-30
			""")
	void aFilterThatCannotBeReadIsNeverWidened(String filter, String hint) {
		String spec = "{'model': 'atlas.guide', 'filter': {" + filter + "}, 'delete_missing': true}";
		assertMentions(refused(() -> dumpOf(DatasetSpec.fromJson(json("[" + spec + "]")).get(0))), hint);
		assertMentions(refused(dump(spec), DEFAULTS.ignoreNonexistent()), "atlas.guide", hint);
	}

	private static List<String> keysOf(String dump) {
		return JsonValues.objectsOf(dump).stream().map((object) -> object.get("pk").toString()).toList();
	}

}
