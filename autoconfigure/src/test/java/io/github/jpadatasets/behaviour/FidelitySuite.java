package io.github.jpadatasets.behaviour;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.behaviour.shop.Measurement;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.json;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Rows arrive as dumped, whatever Hibernate would do to them.
 */
abstract class FidelitySuite extends ShopSuite {

	@Test
	void noCallbackOrGeneratedTimestampTouchesARow() {
		String query = "select version, sku, created_at, updated_at, edited_by from product";
		String fields = "'name': 'x', 'version': 7, 'sku': '%s', 'created_at': '%2$s-01-01T00:00:00Z', "
				+ "'updated_at': '%2$s-02-02T00:00:00Z', 'edited_by': null";
		load(dump(upsert("shop.product"), object("shop.product", 1, fields.formatted("A", 2001))));
		assertRows(query, "7|A|2001-01-01T00:00:00Z|2001-02-02T00:00:00Z|null");
		load(dump(upsert("shop.product"), object("shop.product", 1, fields.formatted("B", 2002))));
		assertRows(query, "8|B|2002-01-01T00:00:00Z|2002-02-02T00:00:00Z|null");
	}

	@Test
	void aNewRowTakesTheColumnsDefaultElseTheValueOfANewInstance() {
		load(dump(upsert("shop.product"), product(1),
				object("shop.product", 2, "'name': 'x', 'stock': 0, 'status': null"),
				object("shop.product", 3, "'name': 'x', 'stock': 1")));
		assertRows("select id, stock, status, sku, edited_by from product", "1|7|draft|null|null", "2|0|null|null|null",
				"3|1|draft|null|null");
	}

	@Test
	void aStoredRowTakesNoDefault() {
		sql("insert into product (id, name, stock, status) values (1, 'Old', 99, null)");
		load(dump(upsert("shop.product"), product(1), product(2)));
		assertRows("select id, stock, status from product", "1|99|null", "2|7|draft");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			'version': 9                     | 5 | unchanged 1
			'version': 2, 'name': 'Stored'   | 5 | unchanged 1
			'version': 9, 'name': 'Changed'  | 9 | updated 1
			'version': 5, 'name': 'Changed'  | 6 | updated 1
			'version': 2, 'name': 'Changed'  | 6 | updated 1
			'name': 'Changed'                | 6 | updated 1
			'version': 2, 'related': [1]     | 6 | updated 1
			'related': [1], 'name': 'Changed' | 6 | updated 1
			""")
	void aVersionIsNoChangeButRisesWithOne(String fields, String version, String counts) {
		sql("insert into product (id, version, name) values (1, 5, 'Stored')");
		assertCounts(load(dump(upsert("shop.product"), object("shop.product", 1, fields))), "shop.product", counts);
		assertRows("select version from product", version);
	}

	@Test
	void aNewRowKeepsItsVersionThoughItsLinksAreWrittenLater() {
		load(dump(upsert("shop.party", "shop.product"),
				object("shop.company", 1, "'version': 3, 'name': 'x', 'vat_number': 'C', 'owner': 2"),
				object("shop.person", 2, "'version': 4, 'name': 'y'"),
				object("shop.product", 1, "'version': 5, 'name': 'x', 'related': [1]")));
		assertRows("select version from party union all select version from product", "3", "4", "5");
	}

	@Test
	void aTimestampVersionBecomesTheLaterOfDumpedAndNow() {
		load(review("first", 2001));
		assertCounts(load(review("first", 2002)), "shop.review", "unchanged 1");
		assertRows("select revised from review", "2001-01-01T00:00:00Z");
		Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
		load(review("second", 2002));
		assertThat(Instant.parse(rows("select revised from review").get(0))).isBetween(start, Instant.now());
		load(review("third", 2999));
		assertRows("select revised from review", "2999-01-01T00:00:00Z");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			ratio    | 0.1                        | 0.1
			ratio    | 'NaN'                      | 'NaN'
			lasted   | 'PT1.5S'                   | 'PT1.500S'
			lasted   | '00:00:03.000005'          | 'PT3.000005S'
			lasted   | '-1 23:59:58'              | '-PT2S'
			lasted   | 'PT-1M-0.5S'               | '-PT1M0.500S'
			lasted   | 'P0DT00H00M04S'            | 'PT4S'
			noted_at | '2024-03-31 02:30:00.25'   | '2024-03-31T02:30:00.250'
			noted_at | '2024-03-31T02:30'         | '2024-03-31T02:30:00'
			weekday  | 'friday'                   | 'FRIDAY'
			""")
	void valuesOfOtherTypesHaveOneSpelling(String field, String given, String written) {
		String dump = dump(upsert("shop.measurement"), object("shop.measurement", 1, "'" + field + "': " + given));
		if (this.engine == Engine.MARIADB && given.equals("'NaN'")) {
			assertPlace(refused(dump), "shop.measurement", 1L, field);
			return;
		}
		load(dump);
		assertThat(dumpOf(DatasetSpec.of(Measurement.class))).contains(json("'" + field + "': " + written));
	}

	@Test
	void hibernateReadsWhatWasLoaded() {
		load(dump(upsert("shop.measurement"), object("shop.measurement", 1,
				"'ratio': 0.1, 'lasted': '1 02:03:04.000005', 'noted_at': '2024-01-02T03:04:05', 'weekday': 'FRIDAY'")));
		this.application.inTransaction((entityManager) -> assertThat(entityManager.find(Measurement.class, 1L))
			.extracting("ratio", "lasted", "notedAt", "weekday")
			.containsExactly(0.1f, Duration.parse("P1DT2H3M4.000005S"), LocalDateTime.of(2024, 1, 2, 3, 4, 5),
					DayOfWeek.FRIDAY));
	}

	private static String review(String verdict, int year) {
		return dump(upsert("shop.review"),
				object("shop.review", 1, "'verdict': '" + verdict + "', 'revised': '" + year + "-01-01T00:00:00Z'"));
	}

}
