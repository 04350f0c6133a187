package io.github.jpadatasets.behaviour;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Rows take unique values that others give up in the same load.
 */
abstract class UniqueValueSuite extends ShopSuite {

	private static final String SEATS = "shop.seat";

	@ParameterizedTest
	@ValueSource(strings = { "letter", "aisle", "ticket", "price", "held_on", "checked_at", "token", "nickname" })
	void threeRowsRotateTheValuesOfAColumn(String field) {
		storeSeats(1, 2, 3, 4);
		List<String> values = rows("select " + field + " from seat order by id");
		LoadReport report = load(dump(upsert(SEATS), taking(1, field, 2), taking(2, field, 3), taking(3, field, 1)));
		assertThat(rows("select " + field + " from seat order by id")).containsExactly(values.get(1), values.get(2),
				values.get(0), values.get(3));
		assertCounts(report, SEATS, "updated 3");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "letter", "aisle", "ticket", "price", "held_on", "checked_at", "token", "nickname", "slug" })
	void aDeclaredDeferredValueFitsItsColumn(String field) {
		storeSeats(1, 2);
		List<String> values = rows("select " + field + " from seat order by id desc");
		load(dump(deferring(field), taking(1, field, 2), taking(2, field, 1), seat(3, 3)));
		assertThat(rows("select " + field + " from seat where id < 3 order by id")).isEqualTo(values);
		assertCounts(load(dump(upsert(SEATS), seat(3, 3))), SEATS, "unchanged 1");
	}

	@Test
	void newRowsTakeEveryValueOfStaleRows() {
		storeSeats(IntStream.rangeClosed(1, 20).toArray());
		String[] successors = IntStream.rangeClosed(1, 20).mapToObj((n) -> seat(100 + n, n)).toArray(String[]::new);
		assertCounts(load(dump(deferring("slug"), successors)), SEATS, "inserted 20, deleted 20");
		assertCounts(load(dump(sync(SEATS), successors)), SEATS, "unchanged 20");
	}

	@Test
	void aNewRowTakesAValueThatAnUpdateGivesUp() {
		storeSeats(1);
		String[] objects = { seat(2, 1), seat(1, 3) };
		assertCounts(load(dump(deferring("slug"), objects)), SEATS, "inserted 1, updated 1");
		assertCounts(load(dump(sync(SEATS), objects)), SEATS, "unchanged 2");
	}

	@Test
	void placeholdersFitBetweenValuesAtTheEndsOfTheirRange() {
		storeSeats(1, 2);
		sql("update seat set aisle = 32767, price = 99.9, ticket = 2147483647 where id = 1");
		sql("update seat set aisle = -32768, price = -99.9, ticket = 1 where id = 2");
		load(dump(upsert(SEATS), object(SEATS, 1, "'aisle': -32768, 'price': '-99.9', 'ticket': 1"),
				object(SEATS, 2, "'aisle': 32767, 'price': '99.9', 'ticket': 2147483647")));
		assertRows("select id, aisle, price, ticket from seat", "1|-32768|-99.9|1", "2|32767|99.9|2147483647");
	}

	@Test
	void deferredValuesOfSeveralSpecsAddUpForAnIndexOnAnExpression() {
		storeSeats(1, 2);
		load(dump(all(deferring("slug"), upsert(SEATS)), object(SEATS, 1, "'slug': 'SEAT2'"),
				object(SEATS, 2, "'slug': 'SEAT1'")));
		assertRows("select id, slug from seat", "1|SEAT2", "2|SEAT1");
	}

	@Test
	void aRealClashInAnIndexOnAnExpressionLeavesNoPlaceholder() {
		storeSeats(1, 2);
		Object stored = this.tables.snapshot();
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> load(dump(deferring("slug"), object(SEATS, 1, "'slug': 'SEAT2'"), object(SEATS, 2, ""))))
			.withMessageContaining(SEATS);
		assertThat(this.tables.snapshot()).isEqualTo(stored);
	}

	@Test
	void anUnchangedValueGetsNoPlaceholder() {
		storeSeats(1, 2);
		List<Object> marks = this.tables.writeMarks();
		assertCounts(load(dump(deferring("slug"), seat(1, 1), seat(2, 2))), SEATS, "unchanged 2");
		assertThat(this.tables.writeMarks()).isEqualTo(marks);
	}

	@Test
	void aValueThatAStayingRowHoldsNamesBothRows() {
		storeSeats(17, 23);
		DatasetException failure = refused(dump(upsert(SEATS), taking(17, "letter", 23)));
		assertPlace(failure, SEATS, 17L, "letter");
		assertMentions(failure, "17", "23", "letter");
	}

	@Test
	void aDumpedRowThatLeavesTheFieldOutStillHoldsItsValue() {
		storeSeats(17, 23);
		assertMentions(refused(dump(sync(SEATS), taking(17, "letter", 23), object(SEATS, 23, "'hall': 'x'"))), "17",
				"23");
	}

	@Test
	void twoDumpedRowsWithOneValueAreBothNamed() {
		storeSeats(17, 23);
		assertMentions(refused(dump(upsert(SEATS), taking(17, "letter", 1), taking(23, "letter", 1))), "17", "23",
				"letter");
	}

	@Test
	void nullsNeverClash() {
		storeSeats(1, 2);
		load(dump(upsert(SEATS), object(SEATS, 1, "'nickname': null"), object(SEATS, 2, "'nickname': null")));
		assertRows("select nickname from seat", "null", "null");
	}

	@Test
	void aStaleHolderStaysWhenDeletionsAreSkipped() {
		storeSeats(17, 23);
		assertMentions(refused(dump(sync(SEATS), taking(17, "letter", 23)), DEFAULTS.noDelete()), "17", "23");
	}

	@Test
	void aConstraintOverTwoColumnsCountsTheOneThatIsLeftOut() {
		storeProducts(1, 2);
		sql("insert into variant (id, product_id, slot) values (1, 1, 1), (2, 1, 2), (3, 2, 1)");
		load(dump(upsert("shop.variant"), object("shop.variant", 1, "'slot': 2"),
				object("shop.variant", 2, "'slot': 1")));
		assertRows("select id, product_id, slot from variant", "1|1|2", "2|1|1", "3|2|1");
		load(dump(upsert("shop.variant"), object("shop.variant", 2, "'product': 2"),
				object("shop.variant", 3, "'product': 1")));
		assertRows("select id, product_id, slot from variant", "1|1|2", "2|2|1", "3|1|1");
	}

	@Test
	void rowsSwapANullableUniqueLinkAndKeepWhatItOwns() {
		String one = new UUID(0, 1).toString();
		String two = new UUID(0, 2).toString();
		load(dump(upsert("shop.manual", "shop.product"), object("shop.manual", one, ""), object("shop.manual", two, ""),
				object("shop.product", 1, "'name': 'x', 'manual': '" + one + "'"),
				object("shop.product", 2, "'name': 'x', 'manual': '" + two + "'")));
		load(dump(upsert("shop.product"), object("shop.product", 1, "'manual': '" + two + "'"),
				object("shop.product", 2, "'manual': '" + one + "'")));
		assertRows("select id, manual_id, version from product", "1|" + two + "|1", "2|" + one + "|1");
	}

	@Test
	void theStaleHolderOfARequiredLinkIsDeletedFirst() {
		storeLicence();
		LoadReport report = load(dump(sync("shop.licence"), object("shop.licence", 23, "'product': 1")));
		assertRows("select id, product_id from licence", "23|1");
		assertCounts(report, "shop.licence", "inserted 1, deleted 1");
		assertCounts(report, "shop.activation", "cascaded 1");
	}

	@Test
	void theHolderOfARequiredLinkThatNoSpecDeletesStays() {
		storeLicence();
		assertMentions(refused(
				dump(sync("shop.licence", Map.of("holder", "Other")), object("shop.licence", 23, "'product': 1"))),
				"17", "23", "product");
	}

	@Test
	void deletingAHolderEarlyCountsAgainstTheGuards() {
		storeLicence();
		String dump = dump(sync("shop.licence"), object("shop.licence", 23, "'product': 1"));
		refused(dump, DEFAULTS.maxDeletes(1));
		assertMentions(refused(dump, DEFAULTS.noCascade()), "shop.activation");
		assertMentions(refused(dump, DEFAULTS.noDelete()), "17", "23");
	}

	@Test
	void deletingAHolderEarlyNeverTakesADumpedRowAlong() {
		storeLicence();
		assertMentions(refused(dump(sync("shop.licence", "shop.activation"), object("shop.licence", 23, "'product': 1"),
				object("shop.activation", 55, ""))), "17", "55");
	}

	@Test
	void requiredLinksShiftAlongAChain() {
		storeProducts(1, 2, 3, 4);
		sql("insert into licence (id, product_id) values (1, 1), (2, 2), (3, 3)");
		load(dump(upsert("shop.licence"), object("shop.licence", 9, "'product': 1"),
				object("shop.licence", 1, "'product': 2"), object("shop.licence", 2, "'product': 3"),
				object("shop.licence", 3, "'product': 4")));
		assertRows("select id, product_id from licence", "9|1", "1|2", "2|3", "3|4");
	}

	@Test
	void requiredLinksSwapWhereTheDatabaseAllowsItOrBothRowsAreNamed() {
		storeProducts(1, 2);
		sql("insert into licence (id, product_id) values (17, 1), (23, 2)");
		String swap = dump(upsert("shop.licence"), object("shop.licence", 17, "'product': 2"),
				object("shop.licence", 23, "'product': 1"));
		if (this.engine == Engine.H2) {
			load(swap);
			assertRows("select id, product_id from licence", "17|2", "23|1");
		}
		else {
			assertMentions(refused(swap), "17", "23", "product");
		}
	}

	@Test
	void aDeletionFilterOnTheUniqueFieldFindsTheStaleHolder() {
		storeSeats(1, 2, 3);
		load(dump(sync(SEATS, Map.of("letter__in", List.of("a", "b"))), taking(2, "letter", 1)));
		assertRows("select id, letter from seat", "2|a", "3|c");
	}

	@Test
	void aPlaceholderNeverChangesWhatAFilterMatchesThroughALink() {
		storeVariants();
		load(dump(all(sync("shop.variant", Map.of("product__variants__slot", 2, "product__variants__colour", "red"))),
				object("shop.variant", 1, "'slot': 2"), object("shop.variant", 2, "'slot': 1")));
		assertRows("select id, slot from variant", "1|2", "2|1", "4|1");
	}

	private void storeVariants() {
		storeProducts(1, 2);
		sql("insert into variant (id, product_id, slot, colour) "
				+ "values (1, 1, 1, 'red'), (2, 1, 2, 'blue'), (3, 1, 3, 'stale'), (4, 2, 1, 'red')");
	}

	private void storeLicence() {
		storeProducts(1);
		sql("insert into licence (id, holder, product_id) values (17, 'Stale', 1)");
		sql("insert into activation (id, licence_id) values (55, 17)");
	}

	private void storeSeats(int... numbers) {
		load(dump(upsert(SEATS), IntStream.of(numbers).mapToObj((n) -> seat(n, n)).toArray(String[]::new)));
	}

	private static String deferring(String field) {
		return "{'model': 'shop.seat', 'delete_missing': true, 'defer_values': ['" + field + "']}";
	}

	private static String seat(int key, int number) {
		return JsonValues.write(Map.of("model", SEATS, "pk", key, "fields", valuesOf(number)));
	}

	private static String taking(int key, String field, int from) {
		return object(SEATS, key, "'" + field + "': " + JsonValues.write(valuesOf(from).get(field)));
	}

	private static Map<String, Object> valuesOf(int number) {
		return Map.of("letter", Character.toString('a' + number - 1), "aisle", number, "ticket", number, "price",
				number + ".5", "held_on", LocalDate.EPOCH.plusDays(number).toString(), "checked_at",
				Instant.ofEpochSecond(number).toString(), "token", new UUID(0, number).toString(), "nickname",
				"Seat " + number, "slug", "seat" + number);
	}

}
