package io.github.jpadatasets.behaviour;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.testsupport.JsonValues;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * What deletions take along where the mapping says so, and what they reach in tables
 * without an entity.
 */
abstract class MappedDeletionSuite extends ShopSuite {

	private static final String MANUAL = new UUID(0, 1).toString();

	@BeforeEach
	void storeRows() {
		storeProducts(17, 23);
		sql("""
				insert into handbook (id) values (%1$s);
				update product set manual_id = %1$s where id = 17;
				insert into variant (id, product_id, slot) values (171, 17, 1), (172, 17, 2), (231, 23, 1);
				insert into badge (code) values ('new');
				insert into product_badges (product_id, badges_code) values (17, 'new'), (23, 'new');
				insert into product_related (product_id, related_id) values (17, 23), (23, 17), (23, 23);
				insert into text_block (id, product_id) values (5, 17);
				insert into legacy_note values (1, 17), (2, 17), (3, 23);
				insert into legacy_remark values (1, 1), (2, 3);
				insert into legacy_bookmark values (1, 17), (2, 23)""".formatted(literal(UUID.fromString(MANUAL))));
	}

	@Test
	void aDeletionTakesAlongWhatTheMappingAndTheSchemaSay() {
		LoadReport report = load(dump(sync("shop.product"), product(23)));
		assertThat(this.tables.snapshot()).doesNotContainKeys("handbook", "text_block");
		assertRows("select id from product", "23");
		assertRows("select id from variant", "231");
		assertRows("select code from badge", "new");
		assertRows("select product_id from product_badges", "23");
		assertRows("select product_id, related_id from product_related", "23|23");
		assertRows("select * from legacy_bookmark", "1|null", "2|23");
		assertCounts(report, "shop.variant", "cascaded 2");
		assertCounts(report, "shop.manual", "cascaded 1");
		assertCounts(report, "shop.textblock", "cascaded 1");
		assertCounts(report, "legacy_note", "cascaded 2");
		assertCounts(report, "legacy_remark", "cascaded 1");
		assertCounts(report, "legacy_bookmark", "nulled 1");
		assertThat(report.counts("shop.product").deleted()).isOne();
	}

	@Test
	void joinRowsGoWithTheOtherEnd() {
		load(dump(sync("shop.badge")));
		assertThat(this.tables.snapshot()).doesNotContainKeys("badge", "product_badges");
		assertRows("select id from product", "17", "23");
	}

	@Test
	void aTreeGoesLevelByLevel() {
		sql("insert into category (id, parent_id) values (5, null), (4, 5), (6, 4), (3, 6), (9, null)");
		assertCounts(load(dump(sync("shop.category", Map.of("pk", 5)))), "shop.category", "deleted 1, cascaded 3");
		assertRows("select id from category", "9");
	}

	@Test
	void staleRowsThatReferToEachOtherGoTogether() {
		sql("insert into category (id, parent_id) values (1, null), (2, 1), (3, 3)");
		sql("update category set parent_id = 2 where id = 1");
		assertCounts(load(dump(sync("shop.category"))), "shop.category", "deleted 3");
		assertRows("select id from category");
	}

	@Test
	void aRowThatCannotBeDeletedSaysWhoHoldsIt() {
		sql("insert into review (id, product_id) values (88, 17)");
		assertMentions(refused(dump(sync("shop.product"), product(23))), "shop.product", "17", "shop.review", "88");
	}

	@Test
	void aHolderOfARowThatIsTakenAlongIsNamedToo() {
		sql("insert into category (id, parent_id) values (41, null), (42, 41)");
		sql("update product set category_id = 42 where id = 23");
		assertMentions(refused(dump(sync("shop.category", Map.of("pk", 41)))), "shop.category", "42", "shop.product",
				"23");
	}

	@Test
	void aHolderWithoutAnEntityIsNamedByItsTable() {
		sql("insert into legacy_hold values (88, 17)");
		assertMentions(refused(dump(sync("shop.product"), product(23))), "17", "legacy_hold", "88");
	}

	@Test
	void aHolderThatTheLoadMovesAwayHoldsNothing() {
		sql("insert into review (id, product_id) values (88, 17)");
		load(dump(all(sync("shop.product"), upsert("shop.review")), product(23),
				object("shop.review", 88, "'product': 23")));
		assertRows("select id, product_id from review", "88|23");
	}

	@Test
	void aHolderThatAnEarlierSpecDeletesHoldsNothing() {
		sql("insert into review (id, product_id) values (88, 17)");
		load(dump(sync("shop.review", "shop.product"), product(23)));
		assertRows("select id from product union all select id from review", "23");
	}

	@Test
	void theMappingNeverTakesADumpedRowAlong() {
		assertMentions(refused(dump(all(sync("shop.product"), upsert("shop.variant")), product(23),
				object("shop.variant", 171, "'product': 17"))), "shop.variant", "171", "shop.product");
		assertMentions(refused(
				dump(all(sync("shop.product"), upsert("shop.manual")), product(23), object("shop.manual", MANUAL, ""))),
				"shop.manual", MANUAL, "17");
	}

	@Test
	void anOwnedRowThatPassesToAnotherOwnerIsNotLost() {
		assertMentions(refused(dump(sync("shop.product"), object("shop.product", 23, "'manual': '" + MANUAL + "'"))),
				"23", "17");
	}

	@Test
	void theChangeListenerNamesRowsWithoutAnEntityByTheirColumns() {
		List<RowChange> changes = new ArrayList<>();
		load(dump(sync("shop.product"), product(23)), DEFAULTS.changeListener(changes::add));
		assertThat(changes).filteredOn((change) -> change.model().equalsIgnoreCase("legacy_remark"))
			.singleElement()
			.satisfies((change) -> {
				assertThat(change.kind()).isEqualTo(RowChange.Kind.CASCADED);
				assertThat(JsonValues.object(change.key())).containsValue(1L);
			});
	}

	@Test
	void guardsSeeTablesWithoutAnEntity() {
		String dump = dump(sync("shop.product"), product(23));
		assertMentions(refused(dump, DEFAULTS.allowedModels("shop.*")), "legacy_");
		assertMentions(refused(dump, DEFAULTS.allowedModels("shop.*", "legacy_note", "legacy_remark")),
				"legacy_bookmark");
		refused(dump, DEFAULTS.maxDeletes(7));
		load(dump, DEFAULTS.maxDeletes(8).allowedModels("shop.*", "legacy_note", "legacy_remark", "legacy_bookmark"));
		assertRows("select id from product", "23");
	}

}
