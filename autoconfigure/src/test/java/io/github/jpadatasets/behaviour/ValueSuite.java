package io.github.jpadatasets.behaviour;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.atlas.Survey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.json;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * How values are spelled: what is written, what else is read, and what is refused.
 */
abstract class ValueSuite extends AtlasSuite {

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			head_count  | '12'                                | 12
			head_count  | 12.0                                | 12
			head_count  | 1e3                                 | 1000
			visit_total | '9007199254740993'                  | 9007199254740993
			visit_total | 9007199254740993.0                  | 9007199254740993
			altitude    | '0.1'                               | 0.1
			altitude    | 0.30000000000000004                 | 0.30000000000000004
			altitude    | 1.7976931348623157e308              | 1.7976931348623157e308
			altitude    | 'NaN'                               | 'NaN'
			altitude    | 'Infinity'                          | 'Infinity'
			altitude    | '-Infinity'                         | '-Infinity'
			entry_fee   | 123456789012345678.9012             | '123456789012345678.9012'
			entry_fee   | 7                                   | '7.0000'
			entry_fee   | '1.500000'                          | '1.5000'
			entry_fee   | '1E+2'                              | '100.0000'
			surveyed_on | '1582-10-10'                        | '1582-10-10'
			surveyed_on | '0001-01-01'                        | '0001-01-01'
			opens_at    | '07:05'                             | '07:05:00'
			opens_at    | '23:59:59.999999'                   | '23:59:59.999999'
			opens_at    | '07:05:09.1234'                     | '07:05:09.123400'
			recorded_at | '2024-03-01 23:30:00Z'              | '2024-03-01T23:30:00Z'
			recorded_at | '2024-03-02T01:30:00.5+02:00'       | '2024-03-01T23:30:00.500Z'
			recorded_at | '2024-03-01 23:30:00.000001+00:00'  | '2024-03-01T23:30:00.000001Z'
			recorded_at | '1500-03-01T00:00:00Z'              | '1500-03-01T00:00:00Z'
			terrain     | 'high_alpine'                       | 'HIGH_ALPINE'
			field_notes | '\\\\N'                             | '\\\\N'
			field_notes | 'a\\n\\\\.\\n\\u001b\\u2028 '       | 'a\\n\\\\.\\n\\u001b\\u2028 '
			extra_data  | 'text'                              | 'text'
			extra_data  | '{}'                                | '{}'
			extra_data  | [0.1234567890123456789012, false]   | [0.1234567890123456789012, false]
			extra_data  | {'a.b': [123456789012345678901234]} | {'a.b': [123456789012345678901234]}
			""")
	void aValueIsReadAndWrittenBackInItsOneSpelling(String field, String given, String written) {
		if (this.engine == Engine.MARIADB && given.matches("'(NaN|-?Infinity)'")) {
			assertMentions(refused(survey(field, given)), "atlas.survey 5", field, "finite");
			return;
		}
		load(survey(field, given));
		String dump = dumpOf(DatasetSpec.of(Survey.class));
		assertThat(JsonValues.object(JsonValues.objectsOf(dump).get(0).get("fields"))).containsEntry(field,
				JsonValues.parse(json(written)));
		assertCounts(load(dump), "atlas.survey", "unchanged 1");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			head_count  | 2147483648
			head_count  | 12.5
			head_count  | 'twelve'
			head_count  | ''
			head_count  | true
			head_count  | [1]
			head_count  | 1e999999999
			visit_total | 9223372036854775808
			altitude    | 1e400
			altitude    | 1e-400
			altitude    | '1.5f'
			altitude    | 9007199254740993
			entry_fee   | '0.00001'
			entry_fee   | '1234567890123456789'
			entry_fee   | '1,5'
			entry_fee   | 1e-999999999
			is_verified | 'maybe'
			is_verified | 2
			surveyed_on | '01/03/2024'
			surveyed_on | '2023-02-29'
			surveyed_on | '2024-03-01T10:00:00Z'
			surveyed_on | 20240301
			opens_at    | '25:00:00'
			opens_at    | '07:05:09.1234567'
			recorded_at | '2024-03-01T23:30:00'
			recorded_at | '2024-03-01'
			recorded_at | '2024-02-30T00:00:00Z'
			recorded_at | '2024-03-01T23:30:00.123456789Z'
			raw_data    | 'not base64!'
			raw_data    | 'AAAAA'
			terrain     | 'DESERT'
			field_notes | {'a': 1}
			""")
	void aValueThatDoesNotFitIsRefusedWithItsPlace(String field, String value) {
		DatasetException failure = refused(survey(field, value));
		assertPlace(failure, "atlas.survey", 5L, field);
		assertMentions(failure, "atlas.survey", "5", field);
	}

	@Test
	void numbersInJsonKeepAllTheirDigits() {
		Random random = new Random(1);
		for (String outcome : List.of("inserted 1", "updated 1")) {
			List<BigDecimal> numbers = Stream
				.generate(() -> Stream.of(BigDecimal.valueOf(random.nextDouble(-180, 180)),
						BigDecimal.valueOf(random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300))),
						new BigDecimal(new BigInteger(random.nextInt(1, 110), random), random.nextInt(30))))
				.limit(300)
				.flatMap((some) -> some)
				.toList();
			String key = "é \"*\\";
			String document = "{" + JsonValues.write(key) + ": " + numbers + "}";
			assertCounts(load(survey("extra_data", document)), "atlas.survey", outcome);
			String dump = dumpOf(DatasetSpec.of(Survey.class));
			Object dumped = JsonValues.object(JsonValues.objectsOf(dump).get(0).get("fields")).get("extra_data");
			assertThat((List<?>) JsonValues.object(dumped).get(key)).map((number) -> new BigDecimal(number.toString()))
				.usingElementComparator(BigDecimal::compareTo)
				.isEqualTo(numbers);
			assertCounts(load(dump), "atlas.survey", "unchanged 1");
		}
	}

	@Test
	void textIsNeverCutToFit() {
		String longest = "é".repeat(100);
		load(dump(upsert("atlas.region"), region(1, longest)));
		assertRows("select name from atlas_region", longest);
		// SQL lets a database drop trailing spaces that do not fit.
		for (String surplus : List.of("x", " ")) {
			DatasetException failure = refused(dump(upsert("atlas.region"), region(2, longest + surplus)));
			assertPlace(failure, "atlas.region", 2L, "name");
			assertMentions(failure, "100");
		}
	}

	@Test
	void theLengthOfTheColumnCountsWhereTheMappingStatesNone() {
		storeGuides();
		assertPlace(refused(dump(upsert("atlas.guide"), object("atlas.guide", 1, "'language': 'de         '"))),
				"atlas.guide", 1L, "language");
	}

	@Test
	void halfASurrogatePairIsKeptOrRefusedAsTheDatabaseAllows() {
		String dump = survey("field_notes", "'a\\ud83cb'");
		if (this.engine == Engine.H2) {
			load(dump);
			assertRows("select field_notes from atlas_survey", "a\ud83cb");
			assertCounts(load(dumpOf(DatasetSpec.of(Survey.class))), "atlas.survey", "unchanged 1");
		}
		else {
			assertPlace(refused(dump), "atlas.survey", 5L, "field_notes");
		}
	}

	@Test
	void nulIsKeptOrRefusedAsTheDatabaseAllows() {
		String dump = survey("field_notes", "'a\\u0000b'");
		if (this.engine == Engine.POSTGRESQL) {
			assertPlace(refused(dump), "atlas.survey", 5L, "field_notes");
			assertPlace(refused(survey("extra_data", "['a\\u0000b']")), "atlas.survey", 5L, "extra_data");
		}
		else {
			load(dump);
			assertRows("select field_notes from atlas_survey", "a\0b");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "title", "sort_order", "guide" })
	void nullIsRefusedForARequiredField(String field) {
		storeGuides();
		assertPlace(refused(dump(upsert("atlas.chapter"), object("atlas.chapter", 11, "'" + field + "': null"))),
				"atlas.chapter", 11L, field);
	}

	@Test
	void aNewRowThatLeavesOutARequiredFieldIsNamed() {
		assertPlace(refused(dump(upsert("atlas.topic"), topic(1, "a"), object("atlas.topic", 2, "'slug': 'b'"))),
				"atlas.topic", 2L, "name");
	}

	@Test
	void aTimeZoneSaysWhereInstantsWithoutAnOffsetAre() {
		String dump = survey("recorded_at", "'2024-07-01 12:00:00'");
		assertMentions(refused(dump), "datasets.load.time-zone");
		useProperties("datasets.load.time-zone=Europe/Zurich");
		load(dump);
		assertRows("select recorded_at from atlas_survey", "2024-07-01T10:00:00Z");
		load(dump, DEFAULTS.timeZone(ZoneId.of("Asia/Tokyo")));
		assertRows("select recorded_at from atlas_survey", "2024-07-01T03:00:00Z");
		assertPlace(refused(survey("recorded_at", "'2024-03-31T02:30:00'")), "atlas.survey", 5L, "recorded_at");
	}

	@Test
	void oneRunListsTheFirstTwentyBadValuesAndCountsThemAll(@TempDir Path folder) throws IOException {
		Path file = Files.writeString(folder.resolve("surveys.json"),
				dump(upsert("atlas.survey"),
						IntStream.range(7001, 7038)
							.mapToObj((key) -> object("atlas.survey", key, "'label': 'x', 'head_count': 'many'"))
							.toArray(String[]::new)));
		DatasetException failure = refused(() -> this.service.load(file));
		assertMentions(failure, "surveys.json", "atlas.survey", "7001", "7020", "head_count");
		assertThat(failure.getMessage()).doesNotContain("7021").containsPattern("\\b(37|17 more)\\b");
	}

	@Test
	void twoBadValuesOfOneObjectAreBothListed() {
		assertMentions(refused(survey("head_count", "'many', 'terrain': 'DESERT'")), "head_count", "terrain");
	}

	@Test
	void aLargeBinaryValueTravelsBothWays() {
		byte[] content = new byte[25 * 1024 * 1024];
		new Random(1).nextBytes(content);
		String encoded = Base64.getEncoder().encodeToString(content);
		load(survey("raw_data", "'" + encoded + "'"));
		byte[] stored = this.application.jdbc().queryForObject("select raw_data from atlas_survey", byte[].class);
		assertThat(Arrays.mismatch(stored, content)).isEqualTo(-1);
		String dump = dumpOf(DatasetSpec.of(Survey.class));
		assertThat(dump.contains('"' + encoded + '"')).isTrue();
	}

}
